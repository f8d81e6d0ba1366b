using MathNet.Numerics.Distributions;

namespace EpiNotebooks.Tests;

/// <summary>Distributions that are hard to invert. The quantiles are mpmath's.</summary>
public class QuantileTests
{
    [Fact]
    public void A_narrow_inverse_gaussian_has_its_quantiles()
    {
        var prior = Marginal.Of("a", new InverseGaussian(5, 2000));
        Close([4.68395662, 4.9937591, 5.32406136], new[] { 0.1, 0.5, 0.9 }.Select(prior.Quantile), 1e-6);
    }

    [Fact]
    public void A_vague_gamma_has_quantiles_of_every_magnitude()
    {
        var prior = Marginal.Of("a", new Gamma(0.001, 0.001));
        Close([5.24420641e-299, 9.82165964e-44, 264.77027], new[] { 0.5, 0.9, 0.999 }.Select(prior.Quantile), 1e-6);
        Close(prior.Quantile(0.999), prior.AtScore(Normal.InvCDF(0, 1, 0.999)), 1e-3);
    }

    [Fact]
    public void Values_that_round_to_an_end_are_kept()
    {
        var values = new Uncertainty().With("a", new Beta(0.05, 0.05)).LatinHypercube(500)["a"];
        Near(0.5, values.Average(), 0.002);
    }

    [Fact]
    public void Quantiles_that_the_distribution_function_does_not_bear_out_are_refused()
    {
        Rejected(
            () => new Uncertainty().With("a", new InverseGamma(0.001, 0.001)),
            "quantiles of a",
            "never takes the value"
        );
        Rejected(() => new Uncertainty().With("a", new Stable(1.5, 0, 1, 0)), "no distribution function");
    }
}
