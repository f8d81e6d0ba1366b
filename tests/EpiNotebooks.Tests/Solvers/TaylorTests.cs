namespace EpiNotebooks.Tests;

/// <summary>Sweeps of smooth models follow the Taylor series, which must not miss what lies inside a step.</summary>
public class TaylorTests
{
    private static readonly Measure Final = Measure.Final("x");

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [InlineData("x' = -a*x", "exp(-3*a)")]
    [InlineData("x' = a*x*(1 - x/5)", "5/(1 + 4*exp(-3*a))")]
    [InlineData("x' = a/x", "sqrt(1 + 6*a)")]
    [InlineData("x' = exp(-a*x)", "log(exp(a) + 3*a)/a")]
    [InlineData("x' = exp(-(x + x)*a)", "log(exp(2*a) + 6*a)/(2*a)")]
    [InlineData("x' = if(t < 1, -x*x, a*x)", "exp(2*a)/2")]
    [InlineData("x' = -(x*a)*(2*x); at 1 : x = 1", "1/(1 + 4*a)")]
    [InlineData("x' = a", "1 + 3*a")]
    public void Each_recurrence_gives_its_closed_form(string rate, string exact)
    {
        var model = M($"param a = 1; state x = 1; {rate}");
        double[] values = [0.3, 0.77, 1.9];
        Close(values.Select(a => model.With(("a", a))[exact]), InSeries(model, values, 3, Final)[0], 1e-8);
    }

    // Nothing else moves, so the steps would grow without limit. The pulse lies anywhere in one.
    [Theory]
    [InlineData("exp(-(y - a)^2)", "sqrt(pi)")]
    [InlineData("exp(-900*(y - a)^2)", "sqrt(pi)/30")]
    [InlineData("1/(1 + 1e4*(y - a)^2)", "(atan(100*a) + atan(100*(500 - a)))/100")]
    public void A_narrow_pulse_in_a_state_is_not_stepped_over(string pulse, string area)
    {
        var model = M($"param a = 1; state x = 1, y = 0; y' = 1; x' = {pulse}");
        double[] centres = [.. Enumerable.Range(0, 100).Select(k => 20 + 4.3 * k)];
        Close(centres.Select(a => 1 + model.With(("a", a))[area]), InSeries(model, centres, 500, Final)[0], 1e-7);
    }

    [Theory]
    [InlineData("x' = max(0, x - a)")]
    [InlineData("x' = sqrt(a*x)")]
    [InlineData("x' = (1 - t*t)^2")]
    [InlineData("x' = 1/(1 + exp(-2000*(x - a)))")]
    public void Corners_roots_forcing_and_steep_switches_take_the_other_method(string rate) =>
        Assert.IsType<LaneRungeKutta>(PlanOf(M($"param a = 1; state x = 1; {rate}"), 3, Final).Method);

    [Fact]
    public void A_row_that_blows_up_fails_alone()
    {
        var sweep = M("param a = 1; state x = 1; x' = a*x*x").Sweep(Samples.Of(("a", [0.1, 0.5, 0.2])), 3, Final);
        Assert.Equal([1 / 0.7, double.NaN, 1 / 0.4], sweep.Columns[0], (x, y) => x.Equals(y) || Math.Abs(x - y) < 1e-7);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_epidemic_agrees_with_single_runs(int seed)
    {
        const double End = 200;
        var model = RandomEpidemic(new Random(seed));
        double[] values = [0.15, 0.4, 0.9, 2.5];
        Measure[] measures = [Measure.Final("I"), Measure.Peak("I"), Measure.Peak("S -> E"), Measure.FinalSize];
        var runs = values.Select(a => model.With(("a", a)).Simulate(End, 1e-12)).ToArray();
        foreach (var (measure, found) in measures.Zip(InSeries(model, values, End, measures)))
            Close(runs.Select(measure.Take), found, 2e-7);
    }

    private static SweepPlan PlanOf(Model model, double until, params Measure[] measures) =>
        new(model, ["a"], until, measures, 1e-8, VectorType.Widest);

    private static double[][] InSeries(Model model, double[] values, double until, params Measure[] measures)
    {
        var plan = PlanOf(model, until, measures);
        Assert.IsType<LaneTaylor>(plan.Method);
        using var job = new Job("", null, null);
        var batch = plan.Solve([values], values.Length, threads: 1, job);
        Assert.Equal(0, batch.SolvedAlone);
        return batch.Results;
    }

    private static Model RandomEpidemic(Random random)
    {
        var text = $"""
            param a = 1, k = {Pick("3", "40")}
            input news{Pick("", " as steps")}
            state S = 0.999, E = 0, I = 0.001, R = 0, M = 0
            infected E, I
            S -> E : a*S*I*{Pick("exp(-k*M)", "1/(1 + k*M)", "(1 - M/(0.1 + M)/2)", "exp(-news)/(S + E + I + R)")}
            E -> I : E/{Pick("1", "5")}
            I -> R : {Pick("I/5", "I/7 + 0.01*I/(0.1 + I)", "if(t > 30, 0.3, 0.1)*I")}
            R -> S : {Pick("0", "R/40")}
            M' = {Pick("I - M/3", "k*I*I + news/50 - M", "I*(1 - M) - M/9")}
            {Pick("", "at 25 : a = a/2", "at 10 every 30 : S = 0.9*S, R = R + 0.1*S")}
            """;
        double[] days = [.. Enumerable.Range(0, 30).Select(week => 7.0 * week)];
        return M(text).With("news", days, days.Select(_ => random.NextDouble()));

        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
    }
}
