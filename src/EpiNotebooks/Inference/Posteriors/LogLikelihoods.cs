using System.Runtime.CompilerServices;
using static MathNet.Numerics.SpecialFunctions;

namespace EpiNotebooks;

/// <summary>
/// Minus <see cref="Noises.Cost"/> for many draws at once. What depends on the value alone, or on the draw alone, is
/// worked out once, since the logarithms would otherwise take longer than the solves.
/// </summary>
internal static class LogLikelihoods
{
    private static readonly double LogRootTau = Math.Log(Math.Tau) / 2;

    /// <summary>Adds that of some rows of an observation to each draw's sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Observation observation, int[] rows, Expected expected, double[] sums)
    {
        if (rows.Length == 0)
            return;
        var (noise, spreads) = (observation.Noise, expected.Spreads);
        for (var draw = 0; draw < sums.Length; draw++)
            sums[draw] += rows.Length * OfSpread(noise, spreads[draw]);
        foreach (var row in rows)
        {
            var (value, means) = (observation.Values[row], expected.Means[row]);
            var own = OfValue(noise, value);
            var seen = noise == Noise.LogNormal ? Math.Log(value) : value;
            for (var draw = 0; draw < sums.Length; draw++)
                sums[draw] += own + OfBoth(noise, seen, means[draw], spreads[draw]);
        }
    }

    private static double OfSpread(Noise noise, double spread) =>
        noise switch
        {
            Noise.Poisson => 0,
            Noise.NegativeBinomial => -LogGamma(spread),
            _ => -Math.Log(spread) - LogRootTau,
        };

    private static double OfValue(Noise noise, double value) =>
        noise switch
        {
            Noise.LeastSquares => 0,
            Noise.LogNormal => -Math.Log(value),
            _ => -GammaLn(value + 1),
        };

    /// <summary>For log-normal noise, the value is given by its logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double OfBoth(Noise noise, double value, double mean, double spread)
    {
        if (noise == Noise.LeastSquares)
            return -Square((value - mean) / spread) / 2;
        mean = Noises.Positive(mean);
        if (noise == Noise.LogNormal)
            return -Square((value - Math.Log(mean)) / spread) / 2;
        if (noise == Noise.Poisson)
            return value * Math.Log(mean) - mean;
        var perTotal = 1 / (mean + spread);
        return LogGamma(value + spread) + spread * Math.Log(spread * perTotal) + value * Math.Log(mean * perTotal);
    }

    /// <summary>Stirling's series, where it is right to eleven decimals, takes a fraction of MathNet's time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LogGamma(double x)
    {
        const double StirlingFrom = 8;
        if (x < StirlingFrom)
            return GammaLn(x);
        var inverse = 1 / x;
        var square = inverse * inverse;
        var series = inverse * (1 / 12.0 - square * (1 / 360.0 - square * (1 / 1260.0 - square * (1 / 1680.0))));
        return (x - 0.5) * Math.Log(x) - x + LogRootTau + series;
    }

    private static double Square(double x) => x * x;
}
