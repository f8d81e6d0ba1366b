using System.Text.Json.Nodes;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

public sealed class DeriveTests : IDisposable
{
    private const string Sir =
        "param Λ, β, γ, μ, m, τ\nstate S = 9, I = 1\ninfected I\n-> S : Λ\nS -> : μ*S\nI -> : (γ + μ)*I\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Every_key_holds_text_in_the_model_language()
    {
        var path = _scratch.Write("sir.epi", Sir + "S -> I : β*S*I(t - τ)*exp(-m*I)");
        var report = JsonNode.Parse((await Epi("derive", path)).Succeeded().Output);
        var model = Model.Load(path).With(("Λ", 1), ("β", 0.2), ("γ", 0.3), ("μ", 0.1), ("m", 0.5), ("τ", 2));
        Close(10, model[(string)report["disease_free"]["S"]]);
        Close(5, model[(string)report["r0"]]);
        Close(-0.75, model[(string)report["elasticities"]["γ"]]);
        Assert.True(model[(string)report["backward"]] < 0);

        var endemic = Assert.Single(report["endemic"].AsArray());
        Assert.Equal("I", (string)endemic["unknown"]);
        Near(0, model.Endemic()[(string)endemic["equation"]], 1e-10);
        Close(model.Endemic()["S"], model.Endemic()[(string)endemic["state"]["S"]]);

        Assert.Equal("λ", (string)report["characteristic"]["variable"]);
        var factors = report["characteristic"]
            ["disease_free"]
            .AsArray()
            .Select(factor => model.Extend("param λ = 1")[(string)factor]);
        Close([1.1, 1.4 - 2 * Math.Exp(-2)], factors);
    }

    [Fact]
    public async Task A_part_with_no_formula_is_null_with_its_reason()
    {
        var result = (
            await Epi("derive", _scratch.Write("seasons.epi", Sir + "S -> I : β*(1 + sin(t))*S*I"))
        ).Succeeded();
        var report = JsonNode.Parse(result.Output);
        Assert.Equal("Λ/μ", (string)report["disease_free"]["S"]);
        Assert.Null(report["r0"]);
        Mentions(result.Errors, "depend on time");
    }

    [Fact]
    public async Task Other_verbs_name_the_open_parameters()
    {
        var result = await Epi(
            "analyze",
            _scratch.Write("open.epi", Sir + "S -> I : β*S*I"),
            "--set",
            "m=1",
            "--set",
            "tau=1"
        );
        Assert.Equal(2, result.Code);
        Mentions(result.Errors, "Λ, β, γ, μ are open", "--set Λ=0.5");
    }
}
