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
    public static double? Root(Func<double, double> function, double a, double b) =>
        Root(function, (a, function(a)), (b, function(b)), accuracy: 1e-13);

    /// <summary>
    /// The same for a costly function, whose values at the ends are known. It stops when the bracket, or the value, has
    /// shrunk to the share <paramref name="accuracy"/> of what it was.
    /// </summary>
    public static double? Root(
        Func<double, double> function,
        (double Place, double Value) a,
        (double Place, double Value) b,
        double accuracy
    )
    {
        // MathNet's accuracy is absolute, in the argument and in the value, so both are scaled to order one.
        var size = Math.Max(Math.Abs(a.Value), Math.Abs(b.Value));
        var defined = double.IsFinite(size);
        if (!defined || size == 0)
            return defined ? a.Place : null;
        Brent.TryFindRoot(Scaled, 0, 1, accuracy, maxIterations: 60, out var share);
        return defined && double.IsFinite(share) ? PlaceAt(share) : null;

        double PlaceAt(double share) => a.Place + share * (b.Place - a.Place);

        double Scaled(double share)
        {
            if (!defined)
                return 0;
            var value = share switch
            {
                0 => a.Value,
                1 => b.Value,
                _ => function(PlaceAt(share)),
            };
            defined = double.IsFinite(value);
            return defined ? value / size : 0;
        }
    }

    /// <summary>
    /// The first point at which the change has happened, given that it has not at one point and has at a later one.
    /// </summary>
    public static double Bisect(Func<double, bool> changed, double before, double after)
    {
        const int MostHalvings = 70;
        for (var round = 0; round < MostHalvings; round++)
        {
            var middle = (before + after) / 2;
            if (middle <= before || middle >= after)
                break;
            if (changed(middle))
                after = middle;
            else
                before = middle;
        }
        return after;
    }
}
