namespace EpiNotebooks.Tests;

public class RtTests
{
    private const string Sir =
        "param β = 0.5, γ = 0.2, μ = 0.02, τ = 4; state S = 0.99, I = 0.01, R = 0; infected I; let N = S + I + R;"
        + "-> S : μ; S -> : μ*S; I -> : μ*I; R -> : μ*R;";

    private const string Recovery = "I -> R : γ*I;";

    [Theory]
    [InlineData("S -> I : β*S*I/N", "β*S/N/(γ + μ)")]
    [InlineData("S -> I : β*S*I*exp(-9*I)", "β*S*exp(-9*I)/(γ + μ)")]
    [InlineData("S -> I : S*(1 - exp(-β*I))", "S*(1 - exp(-β*I))/I/(γ + μ)")]
    [InlineData("S -> I : β*S*I^0.9", "β*S*I^(-0.1)/(γ + μ)")]
    [InlineData("S -> I : β*S*I; I -> R : min(I, 0.02)", "β*S/(γ + μ + min(I, 0.02)/I)")]
    [InlineData("S -> I : β*(1 + sin(t/9)/2)*S*I", "β*(1 + sin(t/9)/2)*S/(γ + μ)")]
    [InlineData("S -> I : β*S*I; S -> I : 0.001*S", "β*S/(γ + μ)")]
    [InlineData("S -> I : β*S*I; at 20 : β = β/2; when I > 0.05 : γ = 0.3", "β*S/(γ + μ)")]
    public void Rt_is_gain_over_loss_per_head(string text, string formula)
    {
        var run = M(Sir + Recovery + text).Simulate(60);
        Assert.All([0, 7.5, 20, 33, 60], time => Close(run[formula, time], run.Rt(time), 1e-10));
    }

    [Theory]
    [InlineData(Recovery + "S -> I : β*S*I/N")]
    [InlineData(Recovery + "S -> I : β*S*I*exp(-3*I(t - τ))")]
    [InlineData("let new = β*S*I/(1 + I); S -> I : new; I -> R : exp(-μ*τ)*new(t - τ); history I = 0")]
    [InlineData(Recovery + "state E = 0; infected E; S -> E : β*S*I; E -> I : E/9 + E*I; E -> : μ*E")]
    public void Rt_is_1_at_an_endemic_equilibrium(string text) => Close(1, M(Sir + text).Simulate(4000).Rt(4000), 1e-6);

    [Fact]
    public void A_fixed_duration_sees_the_same_input_season_and_parameter_at_both_ends()
    {
        var model = M(
            "param β = 0.4, τ = 4; input x; state S = 0.99, P = 0.01, I = 0; history P = 0; infected I, P;"
                + "let new = β*x*(2 + sin(t))*S*(I + P); S -> I : new; I -> : new(t - τ); P -> : P; at 6 : β = 0.1"
        );
        var run = model.With("x", [0, 20], [1, 0.5]).Simulate(20);
        Assert.All([0, 3, 6, 7, 20], time => Close(run["β*x*(2 + sin(t))*S*τ", time], run.Rt(time), 1e-10));
    }

    [Fact]
    public void A_switch_that_holds_the_infected_level_holds_Rt_at_1()
    {
        var run = M(Sir + Recovery + "S -> I : if(I > 0.03, β/10, β)*S*I").Simulate(12);
        Close(0.03, run["I", 10]);
        Close(1, run.Rt(10), 1e-6);
    }

    [Fact]
    public void The_chart_shows_Rt_and_a_time_outside_the_run_is_refused()
    {
        var run = M(Sir + Recovery + "S -> I : β*S*I").Simulate(60);
        Mentions(ChartOutput.Json(run.PlotRt()), "new cases per case", "2.25,");
        Rejected(() => run.Rt(61), "outside the run");
    }
}
