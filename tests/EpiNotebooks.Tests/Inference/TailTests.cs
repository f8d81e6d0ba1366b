using MathNet.Numerics.Distributions;

namespace EpiNotebooks.Tests;

/// <summary>Posteriors whose tails a sampler tends to lose, against shares that are known without it.</summary>
public class TailTests
{
    private const int Draws = 4000;

    private static readonly Model Constants = M("param a = 1, b = 1, c = 1, d = 1; state x = 0; -> x : 1");

    private static readonly Model Sir = M(
        "param β = 0.5, γ = 0.25, N = 1e5, ρ = 0.5; state S = N - I, I = 10; S -> I : β*S*I/N; I -> : γ*I"
    );

    private static readonly Observation Cases = Observation.Count(
        "S -> I",
        [51, 273, 1495, 6365, 14263, 10994, 4219, 1418, 511, 183, 62, 19],
        every: 7
    ) with
    {
        Noise = Noise.Poisson,
        Scale = "ρ",
    };

    /// <summary>
    /// The data fix only ρN and I/N. Their Jacobians cancel, so N is even from ρN = 50,000 to a million.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_ridge_is_followed_to_both_ends(int seed)
    {
        var priors = new Uncertainty().With("β", 0.1, 2).With("N", 1e4, 1e6).With("ρ", 0.001, 1).With("I", 0.1, 1000);
        var posterior = Sir.Posterior([Cases], priors, seed);
        HasQuantiles(posterior, "N", share => 5e4 + share * 95e4);
    }

    /// <summary>A long run of importance sampling gave 0.0247 ± 0.0007.</summary>
    [Fact]
    public void A_thin_tail_has_its_share()
    {
        var model = M(
            "param N = 1e6, R0 = 1.8, γ = 1/4, σ = 1/2, β = R0*γ, I0 = 20, m = 1e-4, a = 1/14, ρ = 0.1;"
                + "state S = N - I0, E = 0, I = I0, M = 0;"
                + "S -> E : β*exp(-m*M)*S*I/N; E -> I : σ*E; I -> : γ*I; M' = a*(I - M)"
        );
        double[] weeks =
        [
            6,
            10,
            26,
            70,
            136,
            317,
            373,
            817,
            1622,
            867,
            1404,
            1057,
            996,
            494,
            733,
            689,
            842,
            607,
            848,
            708,
        ];
        var cases = Observation.Count("E -> I", weeks, every: 7) with { Noise = Noise.NegativeBinomial, Scale = "ρ" };
        var priors = new Uncertainty()
            .With("R0", 1.1, 4)
            .With("I0", new LogNormal(3, 1.5))
            .With("m", new LogNormal(-9, 1.5))
            .With("ρ", new Beta(2, 18))
            .With("a", new LogNormal(-2.5, 1));
        var shares = Enumerable
            .Range(1, 3)
            .Select(seed => model.Posterior([cases], priors, seed).Samples["ρ"].Average(ρ => ρ > 0.25 ? 1 : 0));
        Near(0.0247, shares.Average(), 0.005);
    }

    /// <summary>Whatever a is, b can match it, so a keeps its prior. No ruler straightens this ridge.</summary>
    [Fact]
    public void A_parabola_is_followed_to_both_ends()
    {
        var priors = new Uncertainty().With("a", new Normal(0, 1)).With("b", -1, 30);
        var posterior = Constants.Posterior([Zero("b - a^2", "0.01")], priors);
        HasQuantiles(posterior, "a", share => Normal.InvCDF(0, 1, share));
        Near(-Math.Log(31), posterior.LogEvidence, 0.03);
    }

    /// <summary>The room for b and c grows as exp(3a), which moves the normal prior of a up by 3.</summary>
    [Fact]
    public void A_funnel_has_its_neck_and_its_mouth()
    {
        var priors = new Uncertainty().With("a", new Normal(-3, 1)).With("b", -3000, 3000).With("c", -3000, 3000);
        var posterior = Constants.Posterior([Zero("b/exp(1.5*a)", "1"), Zero("c/exp(1.5*a)", "1")], priors);
        HasQuantiles(posterior, "a", share => Normal.InvCDF(0, 1, share));
    }

    [Fact]
    public void A_shape_that_no_mixture_fits_gets_a_warning()
    {
        var priors = new Uncertainty().With("a", -3, 3).With("b", -3, 3).With("c", -3, 3);
        var shell = Constants.Posterior([Zero("a^2 + b^2 + c^2 - 4", "0.02")], priors, draws: 400);
        Assert.Contains(shell.Warnings, warning => warning.Contains("tails of the posterior could not be checked"));
    }

    [Fact]
    public void Priors_that_reach_negative_rates_cost_the_evidence_only_their_share()
    {
        Posterior With(Uncertainty priors) => Sir.Posterior([Cases], priors, draws: 1000);
        var wide = With(new Uncertainty().With("β", -1, 3).With("γ", -1, 1.5));
        var cut = With(new Uncertainty().With("β", 0, 3).With("γ", 0, 1.5));
        Near(cut.LogEvidence + Math.Log(0.75 * 0.6), wide.LogEvidence, 0.08);
        Mentions(string.Join('\n', wide.Estimates.Notes), "prior of β reaches below 0", "prior of γ reaches below 0");
        Assert.Empty(cut.Estimates.Notes);
    }

    /// <summary>The logarithm of x(1) is -a, so the posterior is that of a normal mean.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(-2)]
    public void A_rate_that_the_data_take_below_zero_goes_there(double rate)
    {
        var data = Observation.Level("x", [1], [Math.Exp(-rate)]) with { Noise = Noise.LogNormal, Spread = "0.5" };
        var posterior = M("param a = 1; state x = 1; x -> : a*x")
            .Posterior([data], new Uncertainty().With("a", new Normal(1, 1)));
        HasQuantiles(posterior, "a", share => Normal.InvCDF((1 + 4 * rate) / 5, Math.Sqrt(0.2), share));
    }

    private static Observation Zero(string quantity, string spread) =>
        Observation.Level(quantity, [1], [0]) with
        {
            Spread = spread,
        };

    /// <summary>To four standard errors of independent draws, and with no doubt about the sampling.</summary>
    private static void HasQuantiles(Posterior posterior, string name, Func<double, double> exact)
    {
        foreach (var share in new[] { 0.005, 0.025, 0.5, 0.975, 0.995 })
        {
            var found = posterior.Samples[name].Average(value => value < exact(share) ? 1 : 0);
            Near(share, found, 4 * Math.Sqrt(share * (1 - share) / Draws));
        }
        Assert.True(posterior is { RunsAgree: true, HasCheckedTails: true });
    }
}
