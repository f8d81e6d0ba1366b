using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiNotebooks;

/// <summary>
/// The quantiles of any distribution, each checked against its distribution function. MathNet's interface has no
/// inverse, and some of its own are rough.
/// </summary>
internal sealed class InverseDistribution
{
    private const double ShareAllowed = 1e-4;
    private const double Rounding = 1e-11;
    private const double Subnormal = 1e-308;
    private const double Farthest = 1e300;

    private static readonly double[] TriedAtOnce = [0.001, 0.025, 0.25, 0.5, 0.75, 0.975, 0.999];

    private readonly string _name;
    private readonly IContinuousDistribution _distribution;

    /// <exception cref="InputException">Its quantiles cannot be found.</exception>
    public InverseDistribution(string name, IContinuousDistribution distribution)
    {
        (_name, _distribution) = (name, distribution);
        try
        {
            Array.ForEach(TriedAtOnce, share => Quantile(share));
        }
        catch (Exception error) when (error is NotSupportedException or NotImplementedException)
        {
            throw Unusable("MathNet has no distribution function for it");
        }
    }

    public double Quantile(double share)
    {
        var (least, most) = (_distribution.Minimum, _distribution.Maximum);
        var (hasFloor, hasCeiling) = (double.IsFinite(least), double.IsFinite(most));
        var (low, high) = (hasFloor ? least : -1, hasCeiling ? most : 1);
        for (var reach = 1.0; !hasCeiling && reach < Farthest && (high <= low || Below(high) < share); reach *= 2)
            high += reach;
        for (var reach = 1.0; !hasFloor && reach < Farthest && (low >= high || Below(low) > share); reach *= 2)
            low -= reach;
        var value = FirstToReach(share, low, high);

        // A share may lie closer to an end than any number does.
        var roundsToAnEnd = IsAt(least) || IsAt(most);
        var miss = Math.Abs(Below(value) - share);
        return miss <= ShareAllowed || roundsToAnEnd && double.IsFinite(miss)
            ? value
            : throw Unusable(
                $"its distribution function never takes the value {Numbers.Text(share, 3)}, "
                    + $"and is {Numbers.Text(Below(value), 3)} at {Numbers.Text(value, 3)}"
            );

        bool IsAt(double end) => Math.Abs(value - end) <= Rounding * Math.Abs(value) + Subnormal;
    }

    /// <summary>MathNet's multiplies a factor that overflows by one that underflows. Here they are joined.</summary>
    private static double BelowInInverseGaussian(double mean, double shape, double value)
    {
        const double SeriesFrom = 30;
        if (value <= 0)
            return 0;
        var root = Math.Sqrt(shape) / Math.Sqrt(value);
        var (near, far) = (root * (value / mean - 1), root * (value / mean + 1));
        var millsRatio =
            far < SeriesFrom
                ? Normal.CDF(0, 1, -far) / Normal.PDF(0, 1, far)
                : (1 - Math.Pow(far, -2) + 3 * Math.Pow(far, -4)) / far;
        return Normal.CDF(0, 1, near) + Normal.PDF(0, 1, near) * millsRatio;
    }

    /// <summary>MathNet's takes a small value for 0, though a small shape puts much of the mass there.</summary>
    private static double BelowInGamma(double shape, double rate, double value)
    {
        const double FirstTermUpTo = 1e-12;
        return value > 0 && rate * value < FirstTermUpTo
            ? Math.Exp(shape * (Math.Log(rate) + Math.Log(value)) - SpecialFunctions.GammaLn(shape + 1))
            : Gamma.CDF(shape, rate, value);
    }

    private static long PlaceOf(double value) => Math.Sign(value) * BitConverter.DoubleToInt64Bits(Math.Abs(value));

    private static double ValueAt(long place) => Math.Sign(place) * BitConverter.Int64BitsToDouble(Math.Abs(place));

    /// <summary>Bisects the doubles by their places in order, so that the result is exact at any magnitude.</summary>
    private double FirstToReach(double share, double low, double high)
    {
        var (before, after) = (PlaceOf(low), PlaceOf(high));
        while (before + 1 < after)
        {
            var middle = (long)(((Int128)before + after) / 2);
            (before, after) = Below(ValueAt(middle)) >= share ? (before, middle) : (middle, after);
        }
        return ValueAt(after);
    }

    private double Below(double value) =>
        _distribution switch
        {
            InverseGaussian wald => BelowInInverseGaussian(wald.Mu, wald.Lambda, value),
            Gamma gamma => BelowInGamma(gamma.Shape, gamma.Rate, value),
            ChiSquared chi => BelowInGamma(chi.DegreesOfFreedom / 2, 0.5, value),
            _ => _distribution.CumulativeDistribution(value),
        };

    private InputException Unusable(string reason) =>
        new(
            $"the quantiles of {_name}, from {_distribution}, cannot be found: {reason}. "
                + "Choose another distribution, or give its quantile function"
        );
}
