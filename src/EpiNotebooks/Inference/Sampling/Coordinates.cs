using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>
/// A ruler for each unknown, chosen to straighten a population. Data often fix only a product of unknowns, or a sum.
/// That ridge is curved in the scores, but straight in the logarithms or the values, where one jump goes its length.
/// </summary>
internal sealed class Coordinates(Ruler[] rulers)
{
    // Points farther out than this need room beyond the end of a table.
    private const double FarthestScore = Ruler.FarthestScore - 1.5;

    // The log-likelihood that a change of rulers must gain, so that chance alone makes few.
    private const double NotableGain = 1;

    /// <summary>Those in which one normal distribution fits the points best.</summary>
    /// <param name="choices">For each unknown, its rulers. All have as many, and the first is by score.</param>
    /// <param name="points">As scores.</param>
    /// <param name="counts">Their weights, which add up to the number of independent ones.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Coordinates Straightest(Ruler[][] choices, double[][] points, double[] counts)
    {
        var (size, kinds) = (choices.Length, choices[0].Length);
        var offered = new Ruler[size * kinds];
        for (var i = 0; i < size; i++)
        {
            var isFar = Array.Exists(points, point => Math.Abs(point[i]) > FarthestScore);
            for (var kind = 0; kind < kinds; kind++)
                offered[i * kinds + kind] = choices[i][isFar ? 0 : kind];
        }

        var (readings, logSlopes) = (new double[points.Length][], new double[offered.Length]);
        for (var n = 0; n < points.Length; n++)
        {
            readings[n] = new double[offered.Length];
            for (var column = 0; column < offered.Length; column++)
            {
                (readings[n][column], var logSlope) = offered[column].At(points[n][column / kinds]);
                logSlopes[column] += counts[n] * logSlope;
            }
        }
        var columns = BestColumns(Ellipsoid.Moments(readings, counts).Covariance, logSlopes, counts.Sum(), kinds);
        return new(Array.ConvertAll(columns, column => offered[column]));
    }

    /// <summary>Fills in the readings at some scores, and returns the logarithm of the Jacobian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Read(double[] scores, double[] readings)
    {
        var logJacobian = 0.0;
        for (var i = 0; i < rulers.Length; i++)
        {
            (readings[i], var logSlope) = rulers[i].At(scores[i]);
            logJacobian += logSlope;
        }
        return logJacobian;
    }

    public double[] Readings(double[] scores)
    {
        var readings = new double[scores.Length];
        Read(scores, readings);
        return readings;
    }

    /// <summary>Turns readings into scores, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ToScores(double[] readings)
    {
        for (var i = 0; i < rulers.Length; i++)
            readings[i] = rulers[i].ScoreAt(readings[i]);
        return readings;
    }

    /// <summary>
    /// A ridge may straighten only when several rulers change, so all change at once before each does.
    /// </summary>
    private static int[] BestColumns(double[][] covariance, double[] logSlopes, double count, int kinds)
    {
        var size = logSlopes.Length / kinds;
        var (best, bestFit) = (AllOf(kind: 0), double.NegativeInfinity);
        for (var kind = 0; kind < kinds; kind++)
            Try(AllOf(kind));
        for (var column = 0; column < logSlopes.Length; column++)
        {
            var unknown = column / kinds;
            if (best[unknown] != column)
                Try([.. best[..unknown], column, .. best[(unknown + 1)..]]);
        }
        return best;

        int[] AllOf(int kind) => [.. Enumerable.Range(0, size).Select(unknown => unknown * kinds + kind)];

        void Try(int[] columns)
        {
            var part = RowOperations.Triangle(size);
            for (var i = 0; i < size; i++)
            {
                for (var j = 0; j <= i; j++)
                    part[i][j] = covariance[columns[i]][columns[j]];
            }
            var (factor, fit) = (Cholesky.OfCovariance(part), 0.0);
            for (var i = 0; i < size; i++)
                fit += logSlopes[columns[i]] - count * Math.Log(factor[i][i]);
            if (fit > bestFit + NotableGain)
                (best, bestFit) = (columns, fit);
        }
    }
}
