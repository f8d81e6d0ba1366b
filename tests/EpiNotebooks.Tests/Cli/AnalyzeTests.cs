using System.Text.Json.Nodes;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

public sealed class AnalyzeTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task It_reports_pawelek_as_the_reference_has_it()
    {
        var report = await Analyze(Papers.Pawelek2014.Text, "--hopf", "beta=1e-6..1e-3");
        Close(8, (double)report["r0"], 1e-12);
        Close(-1, (double)report["elasticities"]["γ"], 1e-12);
        Assert.Equal([false, true], report["equilibria"].AsArray().Select(each => (bool)each["stable"]));
        Close(27421.207, (double)report["equilibria"][1]["state"]["E"], 1e-7);
        Close(1.01890165e-4, (double)Assert.Single(report["hopf"].AsArray())["value"], 1e-8);
        Close(0.27080128, (double)report["hopf"][0]["omega"], 1e-7);
    }

    [Fact]
    public async Task Orbits_are_found_for_each_hopf_point_even_beyond_its_range()
    {
        var orbits = (await Analyze(Papers.Song2018.Text, "--hopf", "tau=0..50", "--orbit-at", "80"))["orbits"]
            .AsArray();
        Close([175.751926, 56.562801], orbits.Select(orbit => (double)orbit["period"]), 1e-7);
        Close(
            [11.75748697, 0.00174131, 0.4949511, 0.213080],
            new[] { orbits[0]["hopf"], orbits[0]["min"]["I"], orbits[0]["max"]["I"], orbits[0]["multiplier"] }.Select(
                each => (double)each
            ),
            1e-5
        );
        Assert.Equal([true, false], orbits.Select(orbit => (bool)orbit["stable"]));
        (await Epi("analyze", _scratch.PathOf("m.epi"), "--orbit-at", "80")).Failed(2, "--orbit-at needs --hopf");
    }

    [Fact]
    public async Task R0_is_null_without_infected_states()
    {
        var report = await Analyze("state x = 1\nx' = 2 - x");
        Assert.True(report.AsObject().ContainsKey("r0") && report["r0"] is null);
        Assert.Equal(2, (double)report["equilibria"][0]["state"]["x"]);
    }

    [Theory]
    [InlineData(SeasonTests.Seasonal, 0.7345467, "frozen at t = 0")]
    [InlineData(SeasonTests.Pulsed, 0.8997897, "R0 follows the event")]
    [InlineData(OutbreakTests.Toggled, 1.2, "R0 follows the event")]
    [InlineData(SeasonTests.Pulsed + "; at 5 : β = 1", 0.5 / 0.21, "before any event")]
    [InlineData("state S = 1, I = 0; infected I; S -> I : 2*exp(-t)*S*I; I -> S : I", 2, "frozen as they are at t = 0")]
    public async Task It_says_what_it_did_with_time(string text, double r0, string warning)
    {
        var finished = await Epi("analyze", _scratch.Write("m.epi", text.Replace(';', '\n')));
        Close(r0, (double)JsonNode.Parse(finished.Output)["r0"], 1e-7);
        Mentions(Assert.Single(finished.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)), warning);
    }

    [Theory]
    [InlineData("β", "p=LO..HI")]
    [InlineData("β=2..1", "range of β")]
    [InlineData("b=1..2", "unknown parameter 'b'")]
    public async Task A_bad_range_exits_2(string range, string cause) =>
        (await Epi("analyze", _scratch.Write("m.epi", Papers.Pawelek2014.Text), "--hopf", range)).Failed(2, cause);

    private async Task<JsonNode> Analyze(string model, params string[] arguments) =>
        JsonNode.Parse((await Epi(["analyze", _scratch.Write("m.epi", model), .. arguments])).Succeeded().Output);
}
