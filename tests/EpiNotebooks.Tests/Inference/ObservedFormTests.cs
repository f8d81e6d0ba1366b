using MathNet.Numerics.Distributions;

namespace EpiNotebooks.Tests;

/// <summary>Fits and posteriors of models with durations, stages and groups.</summary>
public class ObservedFormTests
{
    private const string Seir =
        "param β = 0.6, τ = 3.4, N = 1e4; state S = N, E = 40, I = 5; infected E, I; "
        + "S -> E : β*S*I/N; I -> : I/4; E -> I : after τ";

    private static readonly Model Ages = M(
        "index age = young, old; param β[age] = [0.7, 0.3], τ = 3; state S[age] = 5e3, E[age] = 10, I[age] = 2; "
            + "infected E, I; S[age] -> E[age] : β[age]*S[age]*sum(b in age, I[b])/1e4; "
            + "E[age] -> I[age] : after τ in 3 stages; I[age] -> : I[age]/4"
    );

    /// <summary>100 wait from time 0, and 2 more arrive each day.</summary>
    [Theory]
    [InlineData("", "E -> I", 2.5, new double[] { 0, 0, 101, 2, 2 })]
    [InlineData("", "E -> I", 2, new double[] { 0, 100, 2, 2, 2 })]
    [InlineData("", "E -> I", 5, new double[] { 0, 0, 0, 0, 100 })]
    [InlineData("", "E -> I", 0, new double[] { 102, 2, 2, 2, 2 })]
    [InlineData("", "t*(E -> I)", 2.5, new double[] { 0, 0, 252.75, 7, 9 })]
    [InlineData("at 1.2 : E = E + 30", "(E -> I)/2", 2.5, new double[] { 0, 0, 50.5, 16, 1 })]
    [InlineData("state R = 0; I -> R : after 1", "(E -> I) + (I -> R)", 2.5, new double[] { 0, 0, 101, 103, 4 })]
    public void A_count_includes_the_cohorts_that_leave_at_once(string more, string flow, double τ, double[] counts)
    {
        var model = M($"param τ = 1; state E = 100, I = 0; -> E : 2; E -> I : after τ; {more}").With(("τ", τ));
        var daily = Observation.Count(flow, new double[5]);
        Assert.All(counts.Zip(daily.Expected(model)), pair => Near(pair.First, pair.Second, 1e-6));
    }

    [Fact]
    public void A_cohort_that_has_only_entered_the_second_of_two_stays_has_not_left_it()
    {
        var run = M("state E = 100, I = 0, R = 0; -> E : 2; E -> I : after 2.5; I -> R : after 1").Simulate(5);
        Near(0, run.Cumulative("I -> R", to: 3), 1e-6);
        Close(103, run.Cumulative("I -> R"));
    }

    [Fact]
    public void A_cohort_is_thinned_by_other_flows_and_moved_by_a_reporting_lag()
    {
        var model = M("state E = 100, I = 0; E -> : 0.1*E; E -> I : after 2.5");
        var counts = (Observation.Count("E -> I", new double[5]) with { Lag = "1" }).Expected(model);
        Close(100 * Math.Exp(-0.25), counts[3]);
        Close(counts[3], counts.Sum());
    }

    [Theory]
    [InlineData("", "E -> I")]
    [InlineData(" in 4 stages", "E -> I")]
    [InlineData(" in 4 stages", "E")]
    public void A_duration_is_recovered(string stages, string quantity)
    {
        var truth = M(Seir + stages);
        var data = Exact(truth, quantity);
        var fit = truth.With(("β", 0.4), ("τ", 2)).Fit([data], [("β", 0.2, 1.5), ("τ", 1, 8)], new() { Starts = 4 });
        Close([0.6, 3.4], [fit["β"], fit["τ"]], 1e-3);

        var priors = new Uncertainty().With("τ", 2, 5);
        var options = new WorkOptions { Tolerance = 1e-5 };
        var τ = truth.With(("τ", 2)).Posterior([data], priors, options: options, draws: 100).Estimates["τ"];
        Assert.True(τ.Covers(3.4) && τ.High - τ.Low < 0.3, τ.ToString());
    }

    [Theory]
    [InlineData("I[young]")]
    [InlineData("E")]
    [InlineData("E -> I")]
    [InlineData("E[old] -> I[old]")]
    [InlineData("sum(a in age, β[a]*E[a])")]
    public void One_group_s_parameter_is_recovered_from_a_group_or_a_sum(string quantity)
    {
        var (data, guess) = (Exact(Ages, quantity) with { Scale = "2*c" }, Ages.With(("β[young]", 0.4)));
        var fit = guess.Fit([data], [("beta[young]", 0.1, 2), ("c", 0.1, 1)], new() { Starts = 4 });
        Close([0.7, 0.3, 0.5], [fit["β[young]"], fit["β[old]"], fit["c"]], 1e-3);

        var priors = new Uncertainty().With("β[young]", new LogNormal(-0.7, 0.5)).With("c", 0.1, 1);
        var β = guess.Posterior([data], priors, draws: 200).Estimates["β[young]"];
        Assert.True(β.Covers(0.7) && β.High - β.Low < 0.1, β.ToString());
    }

    [Fact]
    public void Exact_slopes_follow_groups_and_stages()
    {
        string[] names = ["β[old]", "τ", "E[young]"];
        var data = Exact(Ages, "E -> I");
        var predictor = new Predictor(Ages, [data], Array.ConvertAll(names, Ages.Definition.Slot), 1e-11);
        Assert.True(predictor.HasExactSlopes);
        foreach (var (name, slopes) in names.Zip(predictor.Slopes(Ages, [1, 1, 1])))
        {
            double[] At(double shift) => predictor.Means(Ages.With((name, Ages[name] + shift)));
            Assert.All(At(1e-4).Zip(At(-1e-4), slopes), each =>
                Near((each.First - each.Second) / 2e-4, each.Third, 1e-5 * slopes.MaxNorm())
            );
        }
    }

    [Fact]
    public void A_group_s_label_is_not_taken_for_an_unknown()
    {
        var data = Exact(Ages, "I[young]");
        Rejected(() => Ages.Fit(data, ("young", 0.1, 2)), "young");
        Rejected(() => Ages.Posterior([data], new Uncertainty().With("young", 0.1, 2)), "young");
        Rejected(() => Ages.Fit(data, ("β", 0.1, 2)), "a value for each group", "β[young]");
    }

    [Fact]
    public void A_fit_keeps_a_given_spread_and_takes_log_normal_noise()
    {
        double[] values = [2.1, 3.4, 1.7, 2.9];
        var data = Observation.Level("a", [1, 2, 3, 4], values) with { Noise = Noise.LogNormal, Spread = "0.5" };
        var fit = M("param a = 1; state x = 0; x' = a").Fit(data, ("a", 0.1, 10));
        var centre = values.Average(Math.Log);
        Close(Math.Exp(centre), fit["a"], 1e-4);
        Close(values.Sum(value => LogNormal.PDFLn(centre, 0.5, value)), fit.LogLikelihood, 1e-6);
        Close(Math.Exp(centre + 1.96 * 0.25), fit.Estimates["a"].High, 0.01);
        Mentions(DataViews.Of(fit).ToString(), "log-normal", "0.5");
    }

    /// <summary>Values without noise, read from a trajectory and not by the code that fits.</summary>
    private static Observation Exact(Model model, string quantity)
    {
        var run = model.Simulate(60);
        double[] ends = [.. Enumerable.Range(1, 20).Select(report => 3.0 * report)];
        var data = quantity.Contains("->")
            ? Observation.Count(quantity, ends.Select(end => run.Cumulative(quantity, end - 3, end)), every: 3)
            : Observation.Level(quantity, ends, run.Values(quantity, ends));
        return data with { Noise = Noise.Poisson };
    }
}
