using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>
/// Covers weighted points with ellipsoids, as a mixture of normal distributions. A cluster is cut in two for as long as
/// that fits clearly better, so separate modes and bent ridges get several, and a plain hump gets one.
/// </summary>
internal static class Clusters
{
    private const int MostDepth = 4;
    private const int RoundsOfACut = 4;
    private const int FinalRounds = 2;

    // The log-likelihood that a cut must gain for each number that it adds. Akaike's criterion has 1.
    private const double GainPerNumber = 1.2;

    public static Ellipsoid[] Of(double[][] points, double[] weights, Ellipsoid whole)
    {
        Ellipsoid[] clusters = [.. Divided(points, weights, whole, MostDepth)];
        for (var round = 0; round < FinalRounds && clusters.Length > 2; round++)
        {
            if (Refitted(points, Shares(points, weights, clusters).Weights) is not { } better)
                break;
            clusters = better;
        }
        return clusters;
    }

    /// <summary>The weights count points: they add up to the number of independent ones.</summary>
    private static IEnumerable<Ellipsoid> Divided(double[][] points, double[] weights, Ellipsoid whole, int depth)
    {
        if (depth == 0 || Halved(points, weights, whole) is not var (halves, shares))
            return [whole];
        return halves.SelectMany(
            (half, side) =>
            {
                var own = Enumerable.Range(0, points.Length).Where(n => shares[side][n] > 0.02 * weights[n]).ToArray();
                var ownWeights = Array.ConvertAll(own, n => shares[side][n]);
                return Divided(Array.ConvertAll(own, n => points[n]), ownWeights, half, depth - 1);
            }
        );
    }

    /// <summary>Null if two fit no better than one.</summary>
    private static (Ellipsoid[] Halves, double[][] Shares)? Halved(double[][] points, double[] weights, Ellipsoid whole)
    {
        var axis = whole.LongestAxis();
        var middle = axis.Dot(whole.Centre);
        double[][] shares = [new double[points.Length], new double[points.Length]];
        for (var n = 0; n < points.Length; n++)
            shares[axis.Dot(points[n]) > middle ? 1 : 0][n] = weights[n];

        var (halves, fit) = (Array.Empty<Ellipsoid>(), 0.0);
        for (var round = 0; round < RoundsOfACut; round++)
        {
            if (Refitted(points, shares) is not { } refitted)
                return null;
            halves = refitted;
            (shares, fit) = Shares(points, weights, halves);
        }
        var numbers = (axis.Length + 1) * (axis.Length + 2) / 2;
        return fit - Shares(points, weights, [whole]).Fit > GainPerNumber * numbers ? (halves, shares) : null;
    }

    /// <summary>Null if any cluster has too few points to tell its shape.</summary>
    private static Ellipsoid[]? Refitted(double[][] points, double[][] shares) =>
        shares.All(weights => weights.Sum() >= 2 * points[0].Length + 2)
            ? Array.ConvertAll(shares, weights => Ellipsoid.Of(points, weights))
            : null;

    /// <summary>
    /// Each point's weight, shared among the clusters by their densities there, and the log-likelihood but for a
    /// constant.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[][] Weights, double Fit) Shares(double[][] points, double[] weights, Ellipsoid[] clusters)
    {
        var total = clusters.Sum(cluster => cluster.Weight);
        var heights = Array.ConvertAll(clusters, cluster => Math.Log(cluster.Weight / total) - cluster.LogVolume);
        var shares = Array.ConvertAll(clusters, _ => new double[points.Length]);
        var (densities, scratch, fit) = (new double[clusters.Length], new double[points[0].Length], 0.0);
        for (var n = 0; n < points.Length; n++)
        {
            var (highest, sum) = (double.NegativeInfinity, 0.0);
            for (var k = 0; k < clusters.Length; k++)
            {
                densities[k] = heights[k] - clusters[k].SquaredDistance(points[n], scratch) / 2;
                highest = double.MaxNative(highest, densities[k]);
            }
            for (var k = 0; k < clusters.Length; k++)
                sum += densities[k] = densities[k] == highest ? 1 : Math.Exp(densities[k] - highest);
            for (var k = 0; k < clusters.Length; k++)
                shares[k][n] = weights[n] * densities[k] / sum;
            fit += weights[n] * (highest + Math.Log(sum));
        }
        return (shares, fit);
    }
}
