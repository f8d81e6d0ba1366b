using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EpiNotebooks.Tests;

/// <summary>The sampler against answers that are known without it.</summary>
public class PosteriorTests
{
    internal static readonly Model School = M(
        "param β = 2, γ = 0.5, N = 763; state S = N - 1, I = 1; infected I; S -> I : β*S*I/N; I -> : γ*I"
    );

    internal static readonly Observation InBed = Observation.Level(
        "I",
        Enumerable.Range(1, 14).Select(day => (double)day),
        [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]
    ) with
    {
        Noise = Noise.NegativeBinomial,
        Spread = "1/φ",
    };

    internal static readonly Uncertainty SchoolPriors = new Uncertainty()
        .With("β", PositiveNormal(2, 1))
        .With("γ", PositiveNormal(0.4, 0.5))
        .With("φ", new Exponential(5));

    private static readonly Lazy<Posterior> OfSchool = new(() => School.Posterior([InBed], SchoolPriors, draws: 8000));

    private static readonly Model Constant = M("param a = 1, b = 1; state x = 0; -> x : a");

    /// <summary>Each allowance is about four standard errors of 8,000 independent draws.</summary>
    [Theory]
    [InlineData("β", 1.73493, 0.05285, 1.635, 1.733, 1.845)]
    [InlineData("γ", 0.54197, 0.04537, 0.457, 0.540, 0.637)]
    [InlineData("φ", 0.13749, 0.07483, 0.043, 0.121, 0.328)]
    [InlineData("β/γ", 3.22242, 0.27597, 2.737, 3.203, 3.827)]
    public void The_boarding_school_matches_quadrature(
        string name,
        double mean,
        double deviation,
        double low,
        double median,
        double high
    )
    {
        var (posterior, samples) = (OfSchool.Value, OfSchool.Value.Samples);
        var isDerived = name == "β/γ";
        var draws = isDerived ? [.. samples["β"].Zip(samples["γ"], (β, γ) => β / γ)] : samples[name];
        var estimate = isDerived ? posterior.Of(name, model => model[name]) : posterior.Estimates[name];
        Near(mean, draws.Mean(), 0.05 * deviation);
        Close(deviation, draws.StandardDeviation(), 0.06);
        Near(median, estimate.Value, 0.07 * deviation);
        Near(low, estimate.Low, 0.15 * deviation);
        Near(high, estimate.High, 0.25 * deviation);
        Assert.Empty(posterior.Warnings);
    }

    [Fact]
    public void Poisson_counts_with_a_gamma_prior_have_the_conjugate_posterior_and_evidence()
    {
        const double Shape = 3;
        const double Rate = 0.5;
        double[] counts = [3, 9, 1, 7, 6, 4];
        var posterior = Constant.Posterior(
            [Observation.Count("-> x", counts) with { Noise = Noise.Poisson }],
            new Uncertainty().With("a", new Gamma(Shape, Rate))
        );

        // By Bayes's rule the evidence is prior times likelihood over posterior, at any one value.
        var exact = new Gamma(Shape + counts.Sum(), Rate + counts.Length);
        var logLikelihood = counts.Sum(count => Poisson.PMFLn(5, (int)count));
        Near(Gamma.PDFLn(Shape, Rate, 5) + logLikelihood - exact.DensityLn(5), posterior.LogEvidence, 0.02);
        Near(exact.Mean, posterior.Samples["a"].Mean(), 0.07 * exact.StdDev);
        Close(exact.StdDev, posterior.Samples["a"].StandardDeviation(), 0.05);
    }

    [Fact]
    public void Log_normal_noise_has_the_conjugate_posterior_and_evidence()
    {
        double[] values = [2.1, 3.4, 1.7, 2.9];
        var data = Observation.Level("a", [1, 2, 3, 4], values) with { Noise = Noise.LogNormal, Spread = "0.5" };
        var posterior = Constant.Posterior([data], new Uncertainty().With("a", new LogNormal(0, 1)));

        var precision = 1 + values.Length / 0.25;
        var exact = new LogNormal(values.Sum(Math.Log) / 0.25 / precision, Math.Sqrt(1 / precision));
        var logLikelihood = values.Sum(value => LogNormal.PDFLn(0, 0.5, value));
        Near(LogNormal.PDFLn(0, 1, 1) + logLikelihood - exact.DensityLn(1), posterior.LogEvidence, 0.02);
        Close(exact.Median, posterior.Estimates["a"].Value, 0.02);
    }

    [Fact]
    public void Two_far_modes_get_their_right_shares()
    {
        // a² = 4 to within 0.05, and the prior prefers 2 to -2 by the factor e.
        var data = Observation.Level("a^2", [1], [4]) with { Spread = "0.05" };
        var posterior = Constant.Posterior([data], new Uncertainty().With("a", new Normal(1, 2)));
        var draws = posterior.Samples["a"];
        Near(Math.E / (1 + Math.E), draws.Average(a => a > 0 ? 1 : 0), 0.03);
        Assert.All(draws, a => Near(2, Math.Abs(a), 0.07));
        Near(Math.Log((Normal.PDF(1, 2, 2) + Normal.PDF(1, 2, -2)) / 4), posterior.LogEvidence, 0.05);
    }

    /// <summary>If the truth is drawn from the prior, its rank among the posterior's draws is uniform.</summary>
    [Fact]
    public void Ranks_of_the_truth_are_uniform_in_simulation_based_calibration()
    {
        const int Trials = 120;
        var priors = new Uncertainty().With("β", 1, 3).With("γ", new LogNormal(-0.7, 0.3)).With("φ", 0.02, 0.3);
        var (truths, model) = (priors.LatinHypercube(Trials, seed: 5), School.Extend("param φ = 0.1"));
        var options = new WorkOptions { Tolerance = 1e-5, Threads = 1 };
        var posteriors = Enumerable
            .Range(0, Trials)
            .Select(trial => InBed.Simulated(model.With(truths.Row(trial)), seed: 1000 + trial))
            .Select((data, trial) => model.Posterior([data], priors, seed: trial, options, draws: 200).Samples)
            .ToArray();
        foreach (var name in priors.Names)
        {
            double[] ranks = [.. posteriors.Zip(truths[name], (draws, truth) => ShareBelow(draws[name], truth))];

            // Kolmogorov's distance passes 1.95/√n one time in a thousand. Too narrow or wide shows in the variance.
            var distance = ranks.Order().Select((rank, i) => Math.Abs(rank - (i + 0.5) / Trials)).Max();
            Assert.InRange(distance, 0, 1.95 / Math.Sqrt(Trials));
            Near(1 / 12.0, ranks.Variance(), 3.3 * Math.Sqrt(1 / 180.0 / Trials));
        }

        static double ShareBelow(IEnumerable<double> draws, double truth) => draws.Average(x => x < truth ? 1 : 0);
    }

    [Fact]
    public void A_seed_gives_the_same_draws_on_any_number_of_threads()
    {
        Posterior Run(int seed, int threads) =>
            School.Posterior([InBed], SchoolPriors, seed, new() { Threads = threads }, draws: 400);
        var alone = Run(seed: 3, threads: 1);
        foreach (var other in new[] { Run(3, threads: 3), Run(3, threads: 9) })
        {
            Assert.Equal(alone.Samples.Columns, other.Samples.Columns);
            Assert.Equal(alone.LogEvidence, other.LogEvidence);
            Assert.Equal(alone.Forecast(2).Quantile(0.9), other.Forecast(2).Quantile(0.9));
        }
        Assert.NotEqual(alone.Samples["β"], Run(seed: 4, threads: 1).Samples["β"]);
    }

    [Fact]
    public void Progress_rises_to_the_end_and_cancelling_stops_the_work()
    {
        var shares = new List<double>();
        var watched = new WorkOptions { Threads = 1, Progress = new Listener(shares.Add) };
        var posterior = School.Posterior([InBed], SchoolPriors, options: watched, draws: 400);
        _ = posterior.Of("β", model => model["β"]);
        Assert.Equal(shares.Order(), shares);
        Assert.InRange(shares.Count, 8, 400);
        Assert.Equal(1, shares[^1]);

        using var source = new CancellationTokenSource();
        shares.Clear();
        var cancelled = new WorkOptions
        {
            Threads = 2,
            Cancellation = source.Token,
            Progress = new Listener(Stop),
        };
        Assert.ThrowsAny<OperationCanceledException>(() => School.Posterior([InBed], SchoolPriors, 1, cancelled));
        Assert.InRange(shares.Count, 1, 2);

        void Stop(double share)
        {
            source.Cancel();
            lock (shares)
                shares.Add(share);
        }
    }

    /// <summary>In each model x(4) = 2a, so the posterior is that of a normal mean.</summary>
    [Theory]
    [InlineData("state x = 0, y = 0; y' = a; x' = y(t - 2)")]
    [InlineData("state x = 0; x' = 0; at 1 every 2 : x = x + a")]
    [InlineData("param on = 0; state x = 0, y = 0; y' = 1; x' = on*a; when y > 2 : on = 1")]
    [InlineData("input news; state x = 0; x' = a*news")]
    public void Delays_events_and_inputs_give_the_conjugate_posterior(string text)
    {
        var model = M($"param a = 1; {text}");
        model = text.Contains("news") ? model.With("news", [0, 4], [0, 1]) : model;
        var data = Observation.Level("x", [4], [11]) with { Spread = "2" };
        var posterior = model.Posterior([data], new Uncertainty().With("a", new Normal(5, 1)), draws: 1000);
        Near(5.25, posterior.Samples["a"].Mean(), 0.09);
        Close(Math.Sqrt(0.5), posterior.Samples["a"].StandardDeviation(), 0.09);
        Near(Normal.PDFLn(10, Math.Sqrt(8), 11), posterior.LogEvidence, 0.04);
    }

    [Fact]
    public void A_spread_that_is_left_out_gets_a_default_prior_and_a_note()
    {
        // With an even prior on log σ the mean has Student's distribution: 3 ± 2.776·√(2.5/5).
        var data = Observation.Level("a", [1, 2, 3, 4, 5], [2, 5, 1, 3, 4]);
        var posterior = Constant.Posterior([data], new Uncertainty().With("a", -30, 30), draws: 8000);
        Near(3 - 1.963, posterior.Estimates["a"].Low, 0.2);
        Near(3 + 1.963, posterior.Estimates["a"].High, 0.2);
        Mentions(Assert.Single(posterior.Estimates.Notes), "σ", "default prior");
    }

    [Fact]
    public void An_unknown_that_the_data_do_not_touch_is_named()
    {
        var data = Observation.Level("x", [1, 2], [1.1, 1.9]) with { Spread = "0.1" };
        var posterior = Constant.Posterior([data], new Uncertainty().With("a", 0, 3).With("b", 0, 3), draws: 1000);
        Mentions(Assert.Single(posterior.Warnings), "about b", "only its prior");
    }

    [Fact]
    public void Solves_that_fail_are_counted()
    {
        // x = 1/(1 - at) has a pole before t = 1 wherever a > 1.
        var data = Observation.Level("x", [1], [2]) with { Spread = "0.3" };
        var model = M("param a = 0.5; state x = 1; x' = a*x^2");
        var posterior = model.Posterior([data], new Uncertainty().With("a", 0, 1.2), draws: 200);
        Assert.Contains(posterior.Warnings, warning => warning.Contains("solves failed"));
        Assert.All(posterior.Samples["a"], a => Assert.InRange(a, 0, 0.75));
    }

    [Fact]
    public void Runs_that_disagree_say_so()
    {
        // Hundreds of narrow peaks of uneven height are too many for a few dozen particles.
        var peaks = Observation.Level("sin(40*a*t)*sin(37*b*t)", [1, 2.3, 3.7, 5.1], [0.5, -0.2, 0.8, 0.1]);
        var priors = new Uncertainty().With("a", 0, 10).With("b", 0, 10);
        var posterior = Constant.Posterior([peaks with { Spread = "0.01" }], priors, draws: 100);
        Assert.Contains(posterior.Warnings, warning => warning.Contains("independent runs disagree"));
    }

    [Fact]
    public void A_prior_that_excludes_the_data_is_named()
    {
        string Warnings(Uncertainty priors) =>
            string.Join('\n', School.Posterior([InBed], priors, draws: 400).Warnings);
        Mentions(Warnings(SchoolPriors.With("β", 0.5, 1.3)), "press β against the upper end", "1.3");
        Mentions(Warnings(SchoolPriors.With("γ", new LogNormal(-3, 0.1)).With("φ", 0.01, 0.02)), "pull γ", "tail");
        Rejected(
            () => School.With(("I", 0)).Posterior([InBed], SchoolPriors, draws: 100),
            "even the best draw gives 0",
            "priors exclude the data"
        );
    }

    [Fact]
    public void Bad_input_names_its_cause()
    {
        Posterior With(Observation data) => School.Posterior([data], SchoolPriors);
        Rejected(() => With(InBed with { Values = [-1, .. InBed.Values.Skip(1)] }), "negative at t = 1");
        Rejected(() => With(InBed with { Noise = Noise.LogNormal, Values = new double[14] }), "above 0");
        Rejected(() => With(InBed with { Noise = Noise.Poisson }), "Poisson noise has none");
        Rejected(() => With(InBed with { Spread = "φ*I" }), "must be constant");
        Rejected(() => With(InBed with { Spread = "φ*ψ" }), "ψ");
        Rejected(() => School.Posterior([InBed], SchoolPriors.With("gama", 0, 1)), "gama");
        Rejected(() => School.Posterior([InBed], SchoolPriors.With("beta", 0, 1)), "β has two priors");
        Rejected(() => School.Posterior([InBed], new Uncertainty()), "one prior");
        Rejected(() => School.Posterior([], SchoolPriors), "one observation");
        Rejected(() => School.Posterior([InBed], SchoolPriors, draws: 5), "from 100");
        var negative = Assert.Throws<AnalysisException>(() => With(InBed with { Spread = "-φ" }));
        Mentions(negative.Message, "every draw", "must be above 0");
    }

    [Fact]
    public void Compare_works_out_what_is_averted_draw_by_draw()
    {
        // Infections come at the rate a, so halving it from day 4 of 10 averts 3a, which is 30% whatever a is.
        var model = M("param a = 1; state S = 1e3, I = 0; infected I; S -> I : a");
        var draws = new Uncertainty().With("a", 1, 3).LatinHypercube(400);
        var halved = model.Compare("I", until: 10, draws, Scenario.Scale("a", 0.5, from: 4)).Results[1];
        Close([6, 3.15, 8.85], [halved.Averted.Value, halved.Averted.Low, halved.Averted.High], 0.01);
        Close([0.3, 0.3], [halved.ShareAverted.Low, halved.ShareAverted.High], 1e-6);
    }

    [Fact]
    public void Draws_feed_a_model_that_lacks_the_unknowns_of_the_noise()
    {
        var samples = School.Posterior([InBed], SchoolPriors, draws: 200).Samples;
        var first = School.With(("β", samples["β"][0]), ("γ", samples["γ"][0])).Simulate(14).Peak("I").Value;
        Close(first, School.Sweep(samples, 14, Measure.Peak("I"))[Measure.Peak("I")][0], 1e-6);
        Assert.Equal(200, School.Bands(samples, "I", 14).Count);
    }

    private static Func<double, double> PositiveNormal(double mean, double deviation)
    {
        var negative = Normal.CDF(mean, deviation, 0);
        return share => Normal.InvCDF(mean, deviation, negative + share * (1 - negative));
    }

    private sealed class Listener(Action<double> hear) : IProgress<double>
    {
        public void Report(double value) => hear(value);
    }
}
