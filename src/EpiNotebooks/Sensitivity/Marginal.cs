using MathNet.Numerics.Distributions;
using MathNet.Numerics.Interpolation;

namespace EpiNotebooks;

/// <summary>The distribution of one uncertain input, by its inverse distribution function.</summary>
/// <param name="quantile">The value that a share of the distribution is below.</param>
/// <param name="atScore">
/// The same by the share's normal score, if there is a quicker way than through the share.
/// </param>
internal sealed class Marginal(Func<double, double> quantile, Func<double, double>? atScore = null)
{
    private const double LeastShare = 1e-15;
    private const double FarthestScore = 7.5;
    private const int TableIntervals = 600;

    /// <summary>The name is that of the input, for errors.</summary>
    public static Marginal Of(string name, IContinuousDistribution distribution) =>
        distribution switch
        {
            Normal normal => new(normal.InverseCumulativeDistribution, score => normal.Mean + normal.StdDev * score),
            LogNormal log => new(log.InverseCumulativeDistribution, score => Math.Exp(log.Mu + log.Sigma * score)),
            ContinuousUniform uniform => new(uniform.InverseCumulativeDistribution),
            Triangular triangular => new(triangular.InverseCumulativeDistribution),
            Exponential exponential => new(exponential.InverseCumulativeDistribution),
            _ => Tabulated(new InverseDistribution(name, distribution).Quantile),
        };

    public double Quantile(double share) => quantile(Math.Clamp(share, LeastShare, 1 - LeastShare));

    /// <summary>The value that is as far out in this distribution as the score is in the standard normal one.</summary>
    public double AtScore(double score) => atScore is null ? Quantile(Normal.CDF(0, 1, score)) : atScore(score);

    public Marginal Reciprocal() => new(share => 1 / quantile(1 - share), score => 1 / AtScore(-score));

    /// <summary>
    /// Bisection takes longer than solving a model, so values by score come from a monotone spline. Positive ones may
    /// span hundreds of powers of ten, so it is their logarithms that it joins.
    /// </summary>
    private static Marginal Tabulated(Func<double, double> quantile)
    {
        var table = new Lazy<Func<double, double>>(() =>
        {
            var scores = MathNet.Numerics.Generate.LinearSpaced(TableIntervals + 1, -FarthestScore, FarthestScore);
            var values = Array.ConvertAll(scores, score => quantile(Normal.CDF(0, 1, score)));
            if (values[0] <= 0)
                return CubicSpline.InterpolatePchipSorted(scores, values).Interpolate;
            var logarithms = CubicSpline.InterpolatePchipSorted(scores, Array.ConvertAll(values, Math.Log));
            return score => Math.Exp(logarithms.Interpolate(score));
        });
        return new(quantile, score => table.Value(Math.Clamp(score, -FarthestScore, FarthestScore)));
    }
}
