using static EpiNotebooks.LaneAlgebra;

namespace EpiNotebooks;

/// <summary>The highest point of a <see cref="LaneCubic"/>.</summary>
/// <param name="Top">Its height.</param>
/// <param name="Share">How far into the step it lies.</param>
/// <param name="Ends">The higher of the two ends.</param>
internal sealed record LaneHump(Expr Top, Expr Share, Expr Ends)
{
    private const double Rounding = 1e-14;

    public static LaneHump Of(LaneCubic cubic)
    {
        var (first, last, square, cube) = (cubic.First, cubic.Last, cubic.Square, cubic.Cube);

        // In units of the change in slope, since the square of a huge or a tiny quantity is out of range.
        var unit = 1 / (first - last);
        var discriminant = Max(Square(square * unit) - cube * unit * (first * unit) * 3, 0);
        var turningPoint = first * unit / (Sqrt(discriminant) - square * unit);
        var turnsInside = Min(first, -last) > 0;
        var share = If(turnsInside, Clamp(turningPoint, 0, 1), cubic.Rise > 0);
        return new(cubic.At(share), share, Max(cubic.Start, cubic.End));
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
