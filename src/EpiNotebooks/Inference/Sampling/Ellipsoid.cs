using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>
/// The mean and covariance of some weighted points. It is used millions of times on a few numbers each, where MathNet's
/// matrices would spend most of the time on allocation.
/// </summary>
internal sealed class Ellipsoid
{
    /// <summary>The Cholesky factor of the covariance.</summary>
    private readonly double[][] _factor;
    private readonly double[] _perDiagonal;

    private Ellipsoid(double[] centre, double[][] covariance, double weight)
    {
        (Centre, Weight, _factor) = (centre, weight, Cholesky.OfCovariance(covariance));
        _perDiagonal = Array.ConvertAll(_factor, row => 1 / row[^1]);
        LogVolume = _factor.Sum(row => Math.Log(row[^1]));
    }

    public double[] Centre { get; }

    /// <summary>That of its points together.</summary>
    public double Weight { get; }

    /// <summary>Half the logarithm of the covariance's determinant.</summary>
    public double LogVolume { get; }

    public static Ellipsoid Of(double[][] points, double[] weights)
    {
        var (centre, covariance) = Moments(points, weights);
        return new(centre, covariance, weights.Sum());
    }

    /// <summary>The covariance is the rows of its lower half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double[] Centre, double[][] Covariance) Moments(double[][] points, double[] weights)
    {
        var (size, total) = (points[0].Length, weights.Sum());
        var (centre, offset, covariance) = (new double[size], new double[size], RowOperations.Triangle(size));
        for (var n = 0; n < points.Length; n++)
        {
            var (point, share) = (points[n], weights[n] / total);
            for (var i = 0; i < size; i++)
                centre[i] += share * point[i];
        }
        for (var n = 0; n < points.Length; n++)
        {
            var (point, share) = (points[n], weights[n] / total);
            for (var i = 0; i < size; i++)
            {
                offset[i] = point[i] - centre[i];
                var (row, weighted) = (covariance[i], share * offset[i]);
                for (var j = 0; j < row.Length; j++)
                    row[j] += weighted * offset[j];
            }
        }
        return (centre, covariance);
    }

    /// <summary>Mahalanobis's squared distance from the centre. The scratch space is as long as the point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SquaredDistance(double[] point, double[] scratch)
    {
        var (sum, centre, factor) = (0.0, Centre, _factor);
        for (var i = 0; i < point.Length; i++)
        {
            var (row, rest) = (factor[i], point[i] - centre[i]);
            for (var j = 0; j < i; j++)
                rest -= row[j] * scratch[j];
            scratch[i] = rest *= _perDiagonal[i];
            sum += rest * rest;
        }
        return sum;
    }

    /// <summary>Turns independent standard normal numbers into an offset with this covariance, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Stretch(double[] normals)
    {
        for (var i = normals.Length - 1; i >= 0; i--)
            normals[i] = _factor[i].Dot(normals);
    }

    /// <summary>The direction of the most variance, near enough, by the power method.</summary>
    public double[] LongestAxis()
    {
        const int Rounds = 8;
        var axis = new double[Centre.Length];
        axis[Enumerable.Range(0, axis.Length).MaxBy(i => _factor[i].Dot(_factor[i]))] = 1;
        for (var round = 0; round < Rounds; round++)
        {
            var (next, size) = (new double[axis.Length], axis.MaxNorm());
            for (var i = 0; i < axis.Length; i++)
            {
                for (var j = 0; j <= i; j++)
                    next[j] += _factor[i][j] * axis[i] / size;
            }
            Stretch(axis = next);
        }
        return axis;
    }
}
