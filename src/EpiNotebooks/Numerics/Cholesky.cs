namespace EpiNotebooks;

/// <summary>
/// L with L·Lᵀ = M, for a symmetric M. Both are the rows of their lower halves. MathNet's throws where M is not
/// positive definite, which both the optimiser and the sampler meet all the time.
/// </summary>
internal static class Cholesky
{
    // A direction that is thinner than this share of a coordinate's variance is lost in rounding.
    private const double Thinnest = 1e-12;
    private const double LeastPivot = 1e-40;

    /// <summary>Null if M is not positive definite.</summary>
    public static double[][]? Factor(double[][] lower) => Factor(lower, widens: false);

    /// <summary>A covariance that is flat in some direction is widened there, just enough.</summary>
    public static double[][] OfCovariance(double[][] lower) => Factor(lower, widens: true)!;

    private static double[][]? Factor(double[][] lower, bool widens)
    {
        var (factor, perDiagonal) = (new double[lower.Length][], new double[lower.Length]);
        for (var row = 0; row < lower.Length; row++)
        {
            var entries = factor[row] = new double[row + 1];
            for (var column = 0; column < row; column++)
            {
                var known = entries.AsSpan(0, column).Dot(factor[column]);
                entries[column] = (lower[row][column] - known) * perDiagonal[column];
            }
            var pivot = lower[row][row] - entries.Dot(entries);
            if (widens)
                pivot = Math.Max(pivot, Thinnest * lower[row][row]) + LeastPivot;
            else if (!(pivot > 0))
                return null;
            entries[row] = Math.Sqrt(pivot);
            perDiagonal[row] = 1 / entries[row];
        }
        return factor;
    }
}
