using MathNet.Numerics.Distributions;

namespace EpiNotebooks.Tests;

public class FitTests
{
    private static readonly Model Sir = M(
        "param β = 0.5, γ = 0.2, N = 1e4; state S = N - I, I = 5; infected I; S -> I : β*S*I/N; I -> : γ*I"
    );

    private static readonly Observation Weekly = Observation.Count("S -> I", new double[30], every: 3) with
    {
        Noise = Noise.Poisson,
    };

    [Fact]
    public void A_straight_line_has_the_textbook_estimates_intervals_and_aic()
    {
        // Slope 1.99 and intercept 1.04, with a residual sum of squares of 0.107 on 3 degrees of freedom.
        var fit = M("param a = 0; state x = 0; x' = a")
            .Fit(
                Observation.Level("x", [0, 1, 2, 2.5, 3, 4], [1.1, 2.9, 5.2, double.NaN, 6.8, 9.1]),
                ("a", -10, 10),
                ("x", -10, 10)
            );
        Close([1.99, 1.04], [fit["a"], fit["x"]], 1e-5);
        var reach = 3.182446 * Math.Sqrt(0.107 / 3 / 10);
        Close([reach, reach], [fit.Estimates["a"].High - 1.99, 1.99 - fit.Estimates["a"].Low], 0.01);
        Close(5 * Math.Log(Math.Tau * 0.107 / 5) + 5 + 2 * 3, fit.Aic, 1e-6);
    }

    [Fact]
    public void Counts_at_a_constant_rate_have_the_textbook_likelihoods()
    {
        double[] counts = [3, 9, 1, 14, 6, 0, 11, 4];
        Fit With(Noise noise) =>
            M("param r = 1; state x = 0; -> x : r")
                .Fit(Observation.Count("-> x", counts, every: 2) with { Noise = noise }, ("r", 0.1, 50));
        var (poisson, wide) = (With(Noise.Poisson), With(Noise.NegativeBinomial));
        Close([3, 3], [poisson["r"], wide["r"]], 1e-4);
        Close(counts.Sum(count => Poisson.PMFLn(6, (int)count)), poisson.LogLikelihood, 1e-8);
        Close(
            Enumerable
                .Range(50, 400)
                .Max(k => counts.Sum(count => NegativeBinomial.PMFLn(k / 100.0, k / (k + 600.0), (int)count))),
            wide.LogLikelihood,
            1e-5
        );
        Assert.Contains(poisson.Warnings, warning => warning.Contains("negative binomial"));
    }

    [Fact]
    public void Exact_slopes_match_differences()
    {
        var model = Sir.Extend("param c = 0.3, σ = 2.2, half = β/2\nS -> : if(t > 9, 0.02*half*S, 0)");
        Observation[] observations =
        [
            Weekly with
            {
                Scale = "c",
                Lag = "σ",
            },
            Observation.Level("I/N", [1, 20], [0, 0]) with
            {
                Lag = "σ",
            },
        ];
        var space = new FitSpace(
            model,
            [
                .. "β N I c σ"
                    .Split(' ')
                    .Select(name => ParameterRange.Of(model, (name, model[name] / 2, model[name] * 3))),
            ]
        );
        var predictor = new Predictor(model, observations, [.. space.Ranges.Select(range => range.Slot)], 1e-11);
        var differences = space.Differences(
            point => predictor.Means(space.At(point)),
            space.Start,
            predictor.Means(model),
            central: true
        );
        foreach (
            var (exact, rough) in predictor
                .Slopes(model, [.. space.Start.Select((place, i) => space.Stretch(i, place))])
                .Zip(differences)
        )
        {
            Assert.InRange(exact.Plus(-1, rough).MaxNorm() / rough.MaxNorm(), 0, 1e-6);
        }
    }

    [Fact]
    public void Two_series_give_back_a_delay_an_initial_value_a_scale_and_a_lag()
    {
        var truth = Papers.Song2018.Extend("param c = 300, σ = 2.5").With(("τ", 17), ("S", 0.7));
        var times = Enumerable.Range(0, 50).Select(i => 3.0 * i).ToArray();
        Observation[] data =
        [
            Observation.Level("S", times, new double[50]),
            Observation.Count("S -> I", new double[50], 3) with
            {
                Scale = "c",
                Lag = "σ",
            },
        ];
        var fit = Papers.Song2018.Fit(
            data.Select(each => each with { Values = each.Expected(truth) }),
            [("τ", 1, 60), ("α", 0.5, 10), ("S", 0.1, 1), ("c", 1, 1e4), ("sigma", 0, 7)]
        );
        Close([17, 3, 0.7, 300, 2.5], "τ α S c σ".Split(' ').Select(name => fit[name]), 1e-5);
    }

    [Fact]
    public void Dated_series_share_one_origin_and_counts_fill_their_weeks()
    {
        var (early, late) = (
            Series.Of("a", [0, 7, 14], new(2020, 1, 6), 7),
            Series.Of("b", [122.5, 171.5], new(2020, 1, 20), 7)
        );
        var fit = M("param a = 3; state x = 0; x' = a")
            .Fit([Observation.Level("x", early), Observation.Count("x", late)], [("a", 0, 5)]);
        Close([122.5, 171.5], fit.Predict(1).Expected, 1e-6);
    }

    [Fact]
    public void Unknowns_seventeen_orders_apart_converge()
    {
        var truth = M("param β = 3e-11, k = 2e4; state S = 1e6, I = 10; S -> I : k*β*S*I; I -> : 0.2*I");
        var data = Observation.Count("S -> I", new double[60]);
        foreach (var low in new[] { 1e-13, 0 })
        {
            var fit = truth
                .With(("β", 9e-11), ("S", 2e5))
                .Fit(data with { Values = data.Expected(truth) }, ("β", low, 1e-9), ("S", 1e4, 1e8));
            Close([3e-11, 1e6], [fit["β"], fit["S"]], 1e-5);
        }
    }

    [Fact]
    public void A_trial_that_blows_up_is_rejected_and_the_fit_goes_on()
    {
        var (model, times) = (M("param a = 0.01; state X = 1; X' = a*X^2"), new[] { 0.5, 1, 1.5, 2 });
        var data = Observation.Level("X", times, times.Select(t => 1 / (1 - 0.49 * t)));
        Close(0.49, model.Fit([data], [("a", 0, 20)], new() { Starts = 1 })["a"], 1e-6);
        Mentions(Assert.Throws<AnalysisException>(() => model.Fit(data, ("a", 1, 2))).Message, "blows up");
    }

    [Theory]
    [InlineData("I")]
    [InlineData("I(t - 0.5)")]
    public void A_product_is_named_and_only_the_product_gets_an_interval(string infectious)
    {
        var model = M(
            "param a = 2, b = 0.25, γ = 0.2, idle = 1; state S = 1e4, I = 5; "
                + $"S -> I : a*b*S*{infectious}/1e4; I -> : γ*I"
        );
        var fit = model.Fit(
            [Weekly.Simulated(model, 1)],
            [("a", 0.1, 10), ("b", 0.01, 2), ("γ", 0.05, 1), ("idle", 0, 2)],
            new() { Starts = 6 }
        );
        Mentions(fit.Warnings[0], "cannot identify a, b, idle:");
        var bootstrap = fit.Bootstrap(30);
        Assert.All(
            [fit.Estimates["a"], fit.Estimates["b"], bootstrap.Estimates["a"], bootstrap.Of("a/b", m => m["a/b"])],
            each => Assert.True(double.IsNaN(each.Low))
        );
        Assert.All([fit.Profile("ab", m => m["a*b"]), bootstrap.Of("ab", m => m["a*b"])], each =>
            Assert.InRange(each.High - each.Low, 0.005, 0.1)
        );
    }

    [Theory]
    [InlineData(Noise.Poisson, 1)]
    [InlineData(Noise.NegativeBinomial, 10)]
    [InlineData(Noise.LeastSquares, 20)]
    public void Intervals_and_bands_cover_about_95_times_in_100(Noise noise, double spread)
    {
        var (design, hits, inBand) = (Weekly with { Noise = noise }, new List<bool[]>(), 0);
        for (var seed = 0; seed < 100; seed++)
        {
            var fit = Sir.Fit(
                [design.Simulated(Sir, seed, spread)],
                [("β", 0.1, 2), ("γ", 0.02, 1)],
                new() { Starts = 1 }
            );
            hits.Add([
                fit.Estimates["β"].Covers(0.5),
                fit.Profile("R0", m => m["β/γ"]).Covers(2.5),
                fit.Bootstrap(60, seed).Of("R0", m => m["β/γ"]).Covers(2.5),
            ]);
            inBand += fit.Predict()
                .Band.Zip(design.Simulated(Sir, 1000 + seed, spread).Values)
                .Count(each => each.First.Covers(each.Second));
        }
        // Three binomial standard deviations below 95.
        Assert.All(Enumerable.Range(0, 3), kind => Assert.InRange(hits.Count(hit => hit[kind]), 88, 100));
        Assert.InRange(hits.Sum(hit => hit.Count(covered => !covered)), 4, 30);
        Assert.InRange(inBand / 3000.0, 0.93, 0.98);
    }

    [Fact]
    public void The_result_does_not_depend_on_the_threads()
    {
        double Aic(int threads) =>
            Sir.Fit(
                [Weekly.Simulated(Sir, 1)],
                [("β", 0.1, 2), ("I", 1, 50)],
                new()
                {
                    Starts = 6,
                    Work = new() { Threads = threads },
                }
            ).Aic;
        Assert.Equal(Aic(1), Aic(3));
    }

    [Fact]
    public void Bad_input_is_named()
    {
        Rejected(() => Sir.Fit(Weekly, ("bta", 0, 1)), "Did you mean 'β'");
        Rejected(() => Sir.Fit(Weekly, ("β", 2, 1)), "range of β");
        Rejected(() => Sir.Fit(Weekly with { Scale = "c" }, ("β", 0, 1)), "unknown name 'c'");
        Rejected(
            () => Sir.Fit(Observation.Count("S -> I", [1, -2, 3]) with { Noise = Noise.Poisson }, ("β", 0, 1)),
            "negative at t = 1"
        );
        Rejected(() => Sir.Fit(Observation.Level("I", [1], [double.NaN]), ("β", 0, 1)), "missing");
        Rejected(() => Observation.Level("I", [1, 2], [1]), "1 values for 2 times");
    }
}
