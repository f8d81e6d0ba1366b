using MathNet.Numerics.Distributions;

namespace EpiNotebooks;

internal static class Draws
{
    private const double LargestExactMean = 1e8;

    /// <summary>A Poisson number. MathNet's is an int, so a huge mean takes the normal limit.</summary>
    public static double Poisson(this Random random, double mean) =>
        mean switch
        {
            <= 0 => 0,
            < LargestExactMean => MathNet.Numerics.Distributions.Poisson.Sample(random, mean),
            _ => Math.Round(Normal.Sample(random, mean, Math.Sqrt(mean))),
        };
}
