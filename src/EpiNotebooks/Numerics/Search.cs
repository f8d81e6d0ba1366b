using MathNet.Numerics.RootFinding;

namespace EpiNotebooks;

/// <summary>Searches along one variable, inside a bracket.</summary>
internal static class Search
{
    /// <summary>
    /// Where a function with one hump is highest, by golden sections. Unlike MathNet's, it never leaves the bracket or
    /// throws.
    /// </summary>
    public static double Maximum(Func<double, double> function, double low, double high, int rounds = 44)
    {
        const double Golden = 0.6180339887498949;
        var left = high - Golden * (high - low);
        var right = low + Golden * (high - low);
        var atLeft = function(left);
        var atRight = function(right);
        for (var round = 0; round < rounds; round++)
        {
            if (atLeft >= atRight)
            {
                high = right;
                (right, atRight) = (left, atLeft);
                left = high - Golden * (high - low);
                atLeft = function(left);
            }
            else
            {
                low = left;
                (left, atLeft) = (right, atRight);
                right = low + Golden * (high - low);
                atRight = function(right);
            }
        }
        return atLeft >= atRight ? left : right;
    }

    /// <summary>
    /// Where a function changes sign between two points, to nearly full precision; null if it is undefined on the way.
    /// </summary>
    public static double? Root(Func<double, double> function, double a, double b)
    {
        // MathNet's accuracy is absolute, in the argument and in the value, so both are scaled to order one.
        var size = Math.Max(Math.Abs(function(a)), Math.Abs(function(b)));
        var defined = double.IsFinite(size);
        if (!defined || size == 0)
            return defined ? a : null;
        Brent.TryFindRoot(Scaled, 0, 1, accuracy: 1e-13, maxIterations: 60, out var share);
        return defined && double.IsFinite(share) ? a + share * (b - a) : null;

        double Scaled(double share)
        {
            var value = defined ? function(a + share * (b - a)) / size : 0;
            defined &= double.IsFinite(value);
            return defined ? value : 0;
        }
    }
}
