namespace EpiNotebooks.Tests;

public class SwitchTests
{
    [Theory]
    [InlineData("X' = if(t >= 1 and t < 1.05, 20, 0)", 1)]
    [InlineData("X' = if(77 < t < 77.000001, 1e6, 0)", 1)]
    [InlineData("X' = if(abs(t - 61) < 0.001, 500, 0)", 1)]
    [InlineData("X' = if(t < 0.5 or t > 99.5, 1, 0)", 1)]
    [InlineData("X' = max(0, 1 - abs(t - 70)*100)*100", 1)]
    [InlineData("X' = exp(-((t - 50)/0.01)^2)/(0.01*sqrt(pi))", 1)]
    [InlineData("X' = if(sin(2*pi*t) > cos(pi/100), 1, 0)", 1)]
    [InlineData("X' = if(if(t < 50, t, t - 50) < 0.5, 1, 0)", 1)]
    [InlineData("X' = if(t > 0, 0.01, 7)", 1)]
    [InlineData("X' = if(t <= 100, 0.01, 7)", 1)]
    [InlineData("X' = if(sin(t)^2 + cos(t)^2 > 2, 7, 0.01)", 1)]
    [InlineData("state C = 0; C' = 1; X' = if(C >= 60 and C < 60.01, 100, 0)", 1)]
    [InlineData("state C = 0; C' = 1; X' = if(abs(C - 60) < 0.005, 100, 0)", 1)]
    [InlineData("state C = 0; C' = 1; X' = if(sin(2*pi*C) > cos(pi/100), 1, 0)", 1)]
    [InlineData("state C = 0; C' = 1; X' = if(C > 0, 0.01, 7)", 1)]
    [InlineData("state C = 0; X' = if(C >= 0, 0.01, 7)", 1)]
    [InlineData("X' = if(X < 1, 3, 0)", 1)]
    [InlineData("X' = if(X < t/100, 3, 0)", 1)]
    public void No_pulse_or_switch_is_stepped_over(string text, double total) =>
        Close(total, M("state X = 0;" + text).Simulate(100).Final["X"]);

    [Fact]
    public void A_threshold_on_a_state_is_located()
    {
        var run = M("state X = 1; X' = if(X < 2, X, 3*X)").Simulate(2);
        Close(2 * Math.Exp(3 * (2 - Math.Log(2))), run.Final["X"]);
    }

    [Fact]
    public void A_threshold_that_both_sides_push_towards_is_slid_along_and_left()
    {
        var run = M(AccuracyTests.Sir.Replace("β*S", "if(I > 100, 0.1, β)*S")).Simulate(300);
        var (entry, exit) = (
            MathNet.Numerics.FindRoots.OfFunction(s => 1000 - s + 400 * Math.Log(s / 999) - 100, 400, 999),
            400.0
        );
        Close(100, run.Peak("I").Value);
        Assert.InRange(entry, 700, 900);

        // On the threshold S falls at the rate γI; after it, S + I − 400·ln S is constant again.
        Close(20, run["S", 20] - run["S", 21]);
        Close(20, run["S -> I", 20]);
        Close(100 + exit - 400 * Math.Log(exit), run["S + I - 400*log(S)", 300]);
        Close(999 - run.Final["S"], run.Infections());
        Assert.InRange(run.Steps.Count, 1, 500);
    }

    [Fact]
    public void A_switch_that_acts_through_a_latent_state_spirals_into_its_threshold()
    {
        var run = M("state E = 10, I = 0; infected E, I; -> E : if(I > 100, 0.1, 0.6)*I; E -> I : E/3; I -> : 0.2*I")
            .Simulate(1000);
        Close([60, 100], run.Final.Values, 1e-6);
        Assert.InRange(run.Steps.Count, 1, 100_000);
    }

    [Fact]
    public void Vaccination_that_outruns_births_holds_the_susceptibles_at_zero_until_it_ends()
    {
        var run = M("state S = 10, V = 0; -> S : 1; S -> V : if(S > 0 and t < 50, 3, 0)").Simulate(60);
        Near(0, run["S", 30], 1e-10);
        Close([10, 60], run.Final.Values);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void A_flow_that_stops_when_its_source_is_empty_gives_no_warning()
    {
        var run = M("state S = 10, V = 0; S -> V : if(S > 0, 3, 0)").Simulate(60);
        Assert.Equal(0, run.Final["S"]);
        Close(10, run.Cumulative("S -> V"));
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void A_relay_oscillator_keeps_its_period()
    {
        var run = M("state x = 0, v = 1; x' = v; v' = if(x > 0, -1, 1)").Simulate(401);
        Near(0.5, run.Final["x"], 1e-8);
        Assert.Equal(100, run.Peaks("x", to: 400).Count);
    }
}
