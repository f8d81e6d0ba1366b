using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace EpiNotebooks.Tests;

/// <summary>Corners and pulses that depend on a state, and conditions that hold for an instant.</summary>
public class BendTests
{
    private const string Clock = "param c = 137.3; state x = 0, age = 0; age' = 1;";
    private const string Sir = "param cap = 0.2; state S = 1 - I, I = 1e-4, x = 0; S -> I : 0.5*S*I; I -> : 0.2*I;";

    /// <summary>Rates, and their integrals to t = 365.</summary>
    public static TheoryData<string, double> Windows =>
        new()
        {
            { "max(0, 1 - abs(age - c)/7)", 7 },
            { "max(0, 1 - abs(age - c)*100)", 0.01 },
            { "max(0, 1 - (age - c)^2)", 4.0 / 3 },
            { "1 - min(1, abs(age - c))", 1 },
            { "2*exp(-(2*(age - c))^2)", Math.Sqrt(Math.PI) },
            { "1 + exp(-((age - c)/0.01)^2)*100", 365 + Math.Sqrt(Math.PI) },
            { "exp(-((age - c)/0.1)^4)", 0.2 * SpecialFunctions.Gamma(1.25) },
            { "exp(-20*abs(age - c))", 0.1 },
            { "erf(50*(age - c)) - erf(50*(age - c - 0.2))", 0.4 },
            { "1/(1 + exp(-90*(age - c))) - 1/(1 + exp(-90*(age - c - 0.3)))", 0.3 },
            // The level turns back just short of zero. With u = 2(age − c), the integral of exp(−(u² + 1)²) is K(1/4,
            // 1/2)/√(2e).
            { "exp(-(4*(age - c)^2 + 1)^2)", 0.5 * SpecialFunctions.BesselK(0.25, 0.5) / Math.Sqrt(2 * Math.E) },
        };

    /// <summary>Conditions, and how often they turn true by t = 29.95.</summary>
    public static TheoryData<string, int> Instants =>
        new()
        {
            { "t >= 10 and t <= 10", 1 },
            { "t <= 0", 1 },
            { "0.1*3 <= t <= 0.3", 1 },
            { "abs(t - 10.1) <= 0", 1 },
            { "mod(t, 7) <= 0", 5 },
            { "mod(t, 0.1) <= 0", 300 },
            { "mod(t - 0.3, 2.1) <= 0 and t > 9", 10 },
            { "mod(t, 7) < 1", 5 },
            { "t >= 0.1*3", 1 },
            { "t > 10 and t < 10", 0 },
        };

    [Theory]
    [MemberData(nameof(Windows))]
    public void A_short_window_in_a_state_is_seen(string rate, double area)
    {
        var model = M($"{Clock} x' = {rate}");
        Close(area, model.Simulate(365).Final["x"]);
        Close(area, model.Sample(365, every: 365).Last().State["x"]);

        var centres = Samples.Of(("c", Enumerable.Range(0, 40).Select(row => 20 + 8.13 * row)));
        Assert.All(model.Sweep(centres, 365, Measure.Final("x")).Columns[0], each => Close(area, each, 1e-6));

        // The same as a quantity, which no step has followed.
        Close(area, M(Clock).Simulate(365).Cumulative(rate));
        Assert.All(M(Clock).Sweep(centres, 365, Measure.Total(rate)).Columns[0], each => Close(area, each, 1e-6));
    }

    [Theory]
    [InlineData("exp(-((age - c)/0.01)^2)")]
    [InlineData("max(0, 1 - abs(age - c)*100)")]
    public void The_peak_of_such_a_quantity_is_found(string quantity)
    {
        Close(1, M(Clock).Simulate(365).Peak(quantity).Value);
        Close(1, M(Clock).Sweep(Samples.Of(("c", [77.7])), 365, Measure.Peak(quantity)).Columns[0][0], 1e-6);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.2295)]
    [InlineData(0.2334)]
    public void The_part_of_a_wave_above_a_cap_is_counted(double cap)
    {
        // Along the run I is a function of S, and dt = −dS/(0.5·S·I).
        static double Infected(double s) => 1 - s + 0.4 * Math.Log(s / 0.9999);
        var low = Brent.FindRoot(s => Infected(s) - cap, 0.11, 0.4, 1e-14);
        var high = Brent.FindRoot(s => Infected(s) - cap, 0.4, 0.99, 1e-14);
        var excess = Integrate.GaussLegendre(s => (Infected(s) - cap) / (0.5 * s * Infected(s)), low, high, 64);

        var model = M($"{Sir} x' = I - min(I, cap)");
        var plan = new SweepPlan(model, ["cap"], 200, [Measure.Final("x")], 1e-8, VectorType.Widest);
        Assert.True(plan.UsesLanes);
        Near(excess, model.With(("cap", cap)).Simulate(200).Final["x"], 3e-8);
        Near(excess, model.Sweep(Samples.Of(("cap", [cap])), 200, Measure.Final("x")).Columns[0][0], 3e-8);
        Near(excess, M(Sir).With(("cap", cap)).Simulate(200).Cumulative("max(0, I - cap)"), 3e-8);
    }

    [Fact]
    public void A_vaccination_window_by_age_moves_people()
    {
        var model = M("state S = 1e6, V = 0, age = 0; age' = 1; S -> V : 0.05*max(0, 1 - abs(age - 200)/7)*S");
        Close(1e6 * (1 - Math.Exp(-0.35)), model.Simulate(365).Final["V"]);
    }

    [Fact]
    public void A_level_that_is_zero_but_for_rounding_costs_no_steps()
    {
        var run = M("state a = 1, b = 1, x = 0; a' = -a/3; b' = -0.1*b/0.3; x' = 1 + abs(a - b)").Simulate(30);
        Close(30, run.Final["x"]);
        Assert.InRange(run.Steps.Count, 1, 100);
    }

    [Fact]
    public void A_state_may_settle_on_a_corner() =>
        Close(2, M("state x = 0; x' = 2 - x - 3*max(0, x - 2)").Simulate(1e4).Final["x"]);

    [Theory]
    [MemberData(nameof(Instants))]
    public void A_condition_that_holds_for_an_instant_fires(string condition, int times)
    {
        var model = M($"state n = 0, y = 30; y -> : 0.1*y; when {condition} : n = n + 1");
        Assert.Equal(times, model.Simulate(29.95).Final["n"]);
        Assert.All(model.Gillespie(29.95, 3).Final("n"), count => Assert.Equal(times, count));
    }

    [Theory]
    [InlineData("y >= 5 and y <= 5", 1)]
    [InlineData("mod(y, 7) <= 0", 4)]
    [InlineData("y(t - 1) >= 5 and y(t - 1) <= 5", 1)]
    public void So_does_one_on_a_state(string condition, int times) =>
        Assert.Equal(times, M($"state n = 0, y = 1; y' = 0.1*y; when {condition} : n = n + 1").Simulate(34).Final["n"]);

    [Theory]
    [InlineData("t <= 14", 200)]
    [InlineData("t < 14", 500)]
    [InlineData("mod(t, 7) <= 0", 200)]
    public void A_value_at_the_time_of_a_switch_is_as_written(string condition, double value)
    {
        var model = M($"let seen = if({condition}, 0.2, 0.5)*1000; state x = 0; x' = seen");
        Assert.Equal(value, model.Simulate(14)["seen", 14]);
        Assert.Equal(value, model.Simulate(20)["seen", 14]);
    }

    [Theory]
    [InlineData(1000, "1 + sin(2*pi*t)")]
    [InlineData(1e6, "1 + 0.05*cos(2*pi*t)")]
    [InlineData(1e4, "100*exp(-((t - 50.5)/0.1)^2)/(0.1*sqrt(pi))")]
    [InlineData(1e4, "2*mod(t, 1)")]
    public void Leaps_follow_rates_that_change_in_time(double start, string factor)
    {
        const int Runs = 60;
        var survivors = M($"state X = {start}; X -> : 0.01*({factor})*X").TauLeap(100, Runs).Final("X");
        var share = Math.Exp(-1);
        Near(start * share, survivors.Average(), 4 * Math.Sqrt(start * share * (1 - share) / Runs));
    }
}
