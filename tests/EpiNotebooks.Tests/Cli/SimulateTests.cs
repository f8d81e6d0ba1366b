using System.Globalization;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

public sealed class SimulateTests : IDisposable
{
    private const string Decay = "param β = 1; state x = 1, y = 0; x -> y : β*x";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task It_writes_csv_on_the_grid_and_at_the_end()
    {
        var run = (
            await Epi(
                "simulate",
                _scratch.Model(Decay),
                "--until",
                "15",
                "--every",
                "4",
                "--set",
                "beta=1/10",
                "--set",
                "x=2"
            )
        ).Succeeded();
        Assert.Equal(["t", "0", "4", "8", "12", "15"], run.Lines.Select(line => line.Split(',')[0]));
        Assert.Equal("t,x,y", run.Lines[0]);
        Close(2 * Math.Exp(-1.5), double.Parse(run.Lines[^1].Split(',')[1], CultureInfo.InvariantCulture), 1e-8);
    }

    [Fact]
    public async Task The_real_program_ignores_the_culture()
    {
        var start = Start(
            "dotnet",
            typeof(Program).Assembly.Location,
            "simulate",
            _scratch.Model(Decay),
            "--until",
            "0.3",
            "--every",
            "0.1"
        );
        start.Environment["LC_ALL"] = "de_DE.UTF-8";
        Assert.Equal(
            ["t", "0", "0.1", "0.2", "0.3"],
            (await start.Run()).Succeeded().Lines.Select(line => line.Split(',')[0])
        );
    }

    [Theory]
    [InlineData("", "--until")]
    [InlineData("--until NaN", "end time")]
    [InlineData("--until -1", "end time")]
    [InlineData("--until 1,5", "--until needs a finite number")]
    [InlineData("--until 1 --every 0", "every")]
    [InlineData("--until 1e9", "10 million")]
    [InlineData("--until 1 --tol 0", "tolerance")]
    [InlineData("--until 1 --set bta=1", "Did you mean 'β'")]
    [InlineData("--until 1 --set β", "name=value")]
    [InlineData("--until 1 --set β=Infinity", "'β' is infinity")]
    [InlineData("--until 1 --fast", "--fast")]
    public async Task Bad_input_exits_2_and_writes_no_result(string arguments, string cause)
    {
        var run = await Epi([
            "simulate",
            _scratch.Model(Decay),
            .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
        run.Failed(2, cause);
        Assert.Empty(run.Output);
    }

    [Fact]
    public async Task A_blow_up_exits_1_and_a_warning_does_not()
    {
        (await Epi("simulate", _scratch.Model("state X = 1; X' = X^2"), "--until", "2")).Failed(
            1,
            "X blows up near t = 1"
        );
        Mentions(
            (await Epi("simulate", _scratch.Model("state X = 1; X -> : 2"), "--until", "2")).Succeeded().Errors,
            "X goes negative at t = 0.5"
        );
    }

    [Fact]
    public async Task Help_lists_the_verbs_and_no_verb_is_bad_input()
    {
        Mentions((await Epi("--help")).Succeeded().Output, "run", "simulate", "analyze");
        (await Epi()).Failed(2, "--help");
    }
}
