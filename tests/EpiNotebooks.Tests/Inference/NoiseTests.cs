using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EpiNotebooks.Tests;

/// <summary>Every kind of noise, against MathNet's distributions and on data simulated from known values.</summary>
public class NoiseTests
{
    private const int Tested = 400;

    private static readonly Model Sir = M(
        "param β = 0.5, γ = 0.2; state S = 0.99, I = 0.01; S -> I : β*S*I; I -> : γ*I"
    );

    public static TheoryData<Noise> Kinds => [.. Enum.GetValues<Noise>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_density_is_MathNets(Noise noise)
    {
        var (spread, logDensity) = Reference(noise);
        foreach (var mean in new[] { 0.3, 12, 350 })
        {
            foreach (var value in new[] { 1, 9, 40, 380 })
                Close(logDensity(value, mean), KindOf(noise).LogDensity(value, mean, spread), 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_slope_is_that_of_the_density(Noise noise)
    {
        const double Nudge = 1e-5;
        var (spread, logDensity) = Reference(noise);
        foreach (var (value, mean) in new[] { (1, 0.3), (9, 12), (380, 350) })
        {
            var slope = (logDensity(value, mean + Nudge) - logDensity(value, mean - Nudge)) / (2 * Nudge);
            Close(slope, KindOf(noise).Slope(value, mean, spread), 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Draws_have_the_moments_of_the_density(Noise noise)
    {
        const int Count = 20_000;
        const double Mean = 60;
        var (kind, random, (spread, logDensity)) = (KindOf(noise), new Random(1), Reference(noise));
        double[] draws = [.. Enumerable.Range(0, Count).Select(_ => kind.Draw(random, Mean, spread))];
        var mean = Expectation(value => value);
        var variance = Expectation(value => Math.Pow(value - mean, 2));
        Near(mean, draws.Mean(), 4 * Math.Sqrt(variance / Count));
        Close(variance, draws.Variance(), 0.05);
        Close(1, Expectation(value => Math.Pow(kind.StandardResidual(value, Mean, spread), 2)), 1e-4);

        // The continuous densities are so smooth that a sum over whole numbers is their integral.
        double Expectation(Func<int, double> of) =>
            Enumerable.Range(1, Tested).Sum(value => of(value) * Math.Exp(logDensity(value, Mean)));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_fit_and_a_posterior_recover_known_values(Noise noise)
    {
        var (spread, logDensity) = Reference(noise);
        var days = Enumerable.Range(1, 120).Select(half => half / 3.0);
        var design = Observation.Level("I", days, new double[120]).OutOf(Tested) with { Noise = noise };
        var data = design.Simulated(Sir, seed: 1, double.IsNaN(spread) ? 1 : spread);

        var fit = Sir.Fit([data], [("β", 0.1, 2), ("γ", 0.05, 1)], new() { Starts = 3 });
        var posterior = Sir.Posterior([data], new Uncertainty().With("β", 0.1, 2).With("γ", 0.05, 1), draws: 1000);
        foreach (var name in new[] { "β", "γ" })
        {
            var (profile, credible) = (fit.Estimates[name], posterior.Estimates[name]);
            var width = profile.High - profile.Low;
            Assert.InRange(width, 0, 0.2 * Sir[name]);
            Near(Sir[name], profile.Value, width);
            Near(profile.Low, credible.Low, 0.15 * width);
            Near(profile.High, credible.High, 0.15 * width);
        }
        var refits = fit.Bootstrap(40).Samples["β"];
        Close((fit.Estimates["β"].High - fit.Estimates["β"].Low) / 3.92, refits.StandardDeviation(), 0.35);
        Assert.InRange(fit.Predict().Band.Zip(data.Values).Count(each => each.First.Covers(each.Second)), 108, 120);
        if (double.IsNaN(spread))
        {
            Close(
                data.Values.Zip(data.Expected(fit.Model), (y, mean) => logDensity((int)y, mean)).Sum(),
                fit.LogLikelihood
            );
        }
        else
        {
            Close(spread, fit.Spreads[0], 0.4);
        }
    }

    private static NoiseKind KindOf(Noise noise) => NoiseKind.Of(noise).OutOf(Tested);

    /// <summary>A spread, and the log density of a value at a mean with that spread.</summary>
    private static (double Spread, Func<int, double, double> LogDensity) Reference(Noise noise) =>
        noise switch
        {
            Noise.LeastSquares => (5, (value, mean) => Normal.PDFLn(mean, 5, value)),
            Noise.LogNormal => (0.2, (value, mean) => LogNormal.PDFLn(Math.Log(mean), 0.2, value)),
            Noise.Poisson => (double.NaN, (value, mean) => Poisson.PMFLn(mean, value)),
            Noise.Binomial => (double.NaN, (value, mean) => Binomial.PMFLn(mean / Tested, Tested, value)),
            Noise.NegativeBinomial => (15, (value, mean) => NegativeBinomial.PMFLn(15, 15 / (15 + mean), value)),
            Noise.LinearNegativeBinomial => (3, (value, mean) => NegativeBinomial.PMFLn(mean / 3, 0.25, value)),
            _ => throw new ArgumentException($"{noise} has no reference", nameof(noise)),
        };
}
