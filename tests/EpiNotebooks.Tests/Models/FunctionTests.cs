using static EpiNotebooks.Tests.EachFunction;

namespace EpiNotebooks.Tests;

/// <summary>Each function of the table works in each analysis, as the response of contact to infections.</summary>
public class FunctionTests
{
    private const double End = 12;

    public static TheoryData<string> Each => [.. Functions.All.Select(function => function.Name)];

    [Theory]
    [MemberData(nameof(Each))]
    public void Runs_sweeps_and_fits_follow_a_plain_solver(string name)
    {
        var model = Sis(name);
        var expected = ByRungeKutta(name);
        Close(expected, model.Simulate(End).Final["I"]);
        Close(expected, model.Sweep(Samples.Of(("k", [0.5])), End, Measure.Final("I")).Columns[0][0]);
        Close(expected, model.Gillespie(End, 20).Final("I").Average(), 0.05);

        var levels = model.Simulate(End).Values("I", Enumerable.Range(0, 13).Select(day => (double)day));
        var seen = Observation.Level("I", Series.Of("I", levels, new(2021, 3, 1)));
        Close(0.9, model.With(("β", 0.7)).Fit(seen, ("β", 0.5, 2)).Model.Parameters["β"], 1e-5);
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void R0_and_the_endemic_state_follow_their_formulas(string name)
    {
        var model = Sis(name);
        Close(Growth(name, 0) / 0.3 + 1, model.R0());

        var endemic = model.Endemic();
        var infected = endemic.State["I"];
        Near(0, Growth(name, infected), 1e-9);
        var slope = (Growth(name, infected + 1e-2) - Growth(name, infected - 1e-2)) / 2e-2;
        Close(infected * slope, endemic.Eigenvalues.Min(root => root.Real), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void The_best_plan_tracks_it(string name)
    {
        var model = M($"param u = 0; state x = 0.3; x' = 0.5");
        var target = Call(name, "0.3 + x/9", "0.7");
        var plan = model.OptimalControl(("u", -3, 3), until: 1, cost: $"1 + (u - {target})^2");
        Close(1, plan.Cost, 1e-6);
    }

    [Fact]
    public void The_jumps_of_sign_are_located()
    {
        Close(2 * Math.PI - 4, M("state x = 0; x' = sign(sin(t))").Simulate(4).Final["x"], 1e-10);
        Near(0, M("state x = 1; x' = -sign(x)").Simulate(3).Final["x"], 1e-10);
    }

    [Fact]
    public void The_poles_of_tan_end_a_step_or_the_run()
    {
        var sawtooth = M("state x = 0; x' = atan(tan(t))");

        // Each of the 32 jumps may cost one tolerance.
        Near(Math.Pow(100 - 32 * Math.PI, 2) / 2, sawtooth.Simulate(100).Final["x"], 32 * 1e-8);
        Assert.Throws<SimulationException>(() => M("state x = 0; x' = tan(t)").Simulate(2));
    }

    [Fact]
    public void A_season_in_tan_has_its_period()
    {
        // The square of a sawtooth between ±π/2 has the mean π²/12.
        var model = M("state S = 1 - I, I = 1e-3; infected I; S -> I : atan(tan(t))^2*S*I; I -> S : 0.5*I");
        Close(Math.PI * Math.PI / 6, model.R0(), 1e-5);
    }

    private static Model Sis(string name) =>
        M(
            "param β = 0.9, k = 0.5; state S = 9000, I = 1000; infected I; I -> S : 0.3*I;"
                + $"S -> I : β*(1 - {Call(name, "0.3 + k*I/1e4", "0.9")}/9)*S*I/1e4"
        );

    /// <summary>The growth of the infected, per head.</summary>
    private static double Growth(string name, double infected)
    {
        var (function, graph) = (Functions.Find(name), new ExprGraph());
        Expr[] arguments = [graph.Constant(0.3 + 0.5 * infected / 1e4), graph.Constant(0.9)];
        var response = function.Of(arguments[..function.Arity]).Value;
        return 0.9 * (1 - response / 9) * (1 - infected / 1e4) - 0.3;
    }

    private static double ByRungeKutta(string name)
    {
        const int Steps = 600;
        const double Length = End / Steps;
        var infected = 1000.0;
        for (var step = 0; step < Steps; step++)
        {
            var first = Rate(infected);
            var second = Rate(infected + Length / 2 * first);
            var third = Rate(infected + Length / 2 * second);
            infected += Length / 6 * (first + 2 * second + 2 * third + Rate(infected + Length * third));
        }
        return infected;

        double Rate(double at) => at * Growth(name, at);
    }
}
