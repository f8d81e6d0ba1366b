using static EpiNotebooks.LaneAlgebra;

namespace EpiNotebooks;

/// <summary>A quantity and its slope in time.</summary>
internal readonly record struct Tangent(Expr Value, Expr Slope);

/// <summary>The highest point of the cubic through a quantity's values and slopes at both ends of a step.</summary>
/// <param name="Top">Its height.</param>
/// <param name="Share">How far into the step it lies.</param>
/// <param name="Ends">The higher of the two ends.</param>
internal sealed record LaneHump(Expr Top, Expr Share, Expr Ends)
{
    private const double Rounding = 1e-14;

    public static LaneHump Of(Tangent before, Tangent after, Expr length)
    {
        // The cubic is before + first·θ + square·θ² + cube·θ³.
        var rise = after.Value - before.Value;
        var first = before.Slope * length;
        var last = after.Slope * length;
        var square = rise * 3 - first * 2 - last;
        var cube = first + last - rise * 2;

        // In units of the change in slope, since the square of a huge or a tiny quantity is out of range.
        var unit = 1 / (first - last);
        var discriminant = Max(Square(square * unit) - cube * unit * (first * unit) * 3, 0);
        var turningPoint = first * unit / (Sqrt(discriminant) - square * unit);
        var turnsInside = Min(first, -last) > 0;
        var share = If(turnsInside, Clamp(turningPoint, 0, 1), rise > 0);
        var top = before.Value + share * (first + share * (square + share * cube));
        return new(top, share, Max(before.Value, after.Value));
    }

    /// <summary>
    /// The share of the step to take instead, so as to end it at a peak that may be the highest so far; otherwise 1.
    /// </summary>
    public Expr ShareToRetry(Expr highestSoFar, double nearEnd)
    {
        var bulge = Top - Ends;
        var insideBy = Min(Share, 1 - Share) - nearEnd;
        var mayLeadBy = Top + bulge - highestSoFar;
        var aboveRoundingBy = bulge - Abs(Top) * Rounding;
        return If(Min(insideBy, mayLeadBy, aboveRoundingBy) > 0, Share, 1);
    }
}
