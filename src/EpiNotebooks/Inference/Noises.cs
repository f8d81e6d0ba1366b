using MathNet.Numerics.Distributions;
using static MathNet.Numerics.SpecialFunctions;

namespace EpiNotebooks;

/// <summary>
/// The kinds of noise. The spread is k for the negative binomial, and otherwise a standard deviation.
/// </summary>
internal static class Noises
{
    /// <summary>
    /// A count's mean is kept above zero, so that a case where the model has none is very unlikely and not impossible.
    /// </summary>
    public static double Positive(double mean) => Math.Max(mean, 0) + 1e-10;

    public static bool IsOfCounts(this Noise noise) => noise is Noise.Poisson or Noise.NegativeBinomial;

    /// <summary>
    /// Observed less expected. For log-normal noise, that of the logarithms in the units of the mean.
    /// </summary>
    public static double Residual(this Noise noise, double value, double mean) =>
        noise == Noise.LogNormal ? Positive(mean) * Math.Log(value / Positive(mean)) : value - mean;

    /// <summary>That of the <see cref="Residual"/>.</summary>
    public static double Variance(this Noise noise, double mean, double spread) =>
        noise switch
        {
            Noise.LeastSquares => spread * spread,
            Noise.LogNormal => Math.Pow(spread * Positive(mean), 2),
            Noise.Poisson => Positive(mean),
            _ => Positive(mean) * (1 + Positive(mean) / spread),
        };

    /// <summary>Minus the logarithm of the likelihood.</summary>
    public static double Cost(this Noise noise, double value, double mean, double spread) =>
        noise switch
        {
            Noise.LeastSquares => Math.Log(spread * Math.Sqrt(Math.Tau)) + Math.Pow((value - mean) / spread, 2) / 2,
            Noise.LogNormal => Math.Log(value)
                + Noise.LeastSquares.Cost(Math.Log(value), Math.Log(Positive(mean)), spread),
            Noise.Poisson => Positive(mean) - value * Math.Log(Positive(mean)) + GammaLn(value + 1),
            _ => GammaLn(spread)
                + GammaLn(value + 1)
                - GammaLn(value + spread)
                + spread * Math.Log(1 + Positive(mean) / spread)
                + value * Math.Log(1 + spread / Positive(mean)),
        };

    /// <summary>
    /// The negative binomial's cost of a whole series, less the terms without k, which would slow the search for it.
    /// </summary>
    public static double CostOfSize((int Place, double Value)[] data, double[] means, double size)
    {
        var sum = data.Length * GammaLn(size);
        var logSize = Math.Log(size);
        foreach (var (place, value) in data)
        {
            var logGrowth = Math.Log(1 + Positive(means[place]) / size);
            sum += (size + value) * logGrowth + value * logSize - GammaLn(value + size);
        }
        return sum;
    }

    public static double Draw(this Noise noise, Random random, double mean, double spread) =>
        noise switch
        {
            Noise.LeastSquares => Normal.Sample(random, mean, spread),
            Noise.LogNormal => Positive(mean) * Math.Exp(Normal.Sample(random, 0, spread)),
            Noise.Poisson => random.Poisson(Positive(mean)),
            _ => random.Poisson(MathNet.Numerics.Distributions.Gamma.Sample(random, spread, spread / Positive(mean))),
        };
}
