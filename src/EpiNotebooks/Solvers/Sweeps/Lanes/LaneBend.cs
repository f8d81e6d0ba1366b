using static EpiNotebooks.LaneAlgebra;

namespace EpiNotebooks;

/// <summary>What <see cref="Bends"/> does, from a level's values and slopes at the two ends of a step.</summary>
internal static class LaneBend
{
    /// <summary>
    /// The share of the step to take instead, so as to end it where the level is zero or comes near that; otherwise 1.
    /// </summary>
    public static Expr ShareToRetry(Tangent before, Tangent after, Expr length, double nearEnd)
    {
        // Turned over if need be, so that it is below zero just after the start.
        var isAbove = before.Value + before.Slope * (length * Bends.NearEnd) > 0;
        (before, after) = (before.NegatedIf(isAbove), after.NegatedIf(isAbove));

        var cubic = LaneCubic.Through(before, after, length);
        var hasCrossed = after.Value > Max(cubic.Last * Bends.NearEnd, 0);
        var nearMiss = LaneHump.Of(cubic).ShareToRetry(length.Graph.Zero, nearEnd);
        return If(hasCrossed, Root(cubic), nearMiss);
    }

    /// <summary>An estimate inside the step. A poor one costs only another attempt.</summary>
    private static Expr Root(LaneCubic cubic)
    {
        // A level that sets out away from zero comes back late in the step.
        var chord = cubic.Start / (cubic.Start - cubic.End);
        var share = If(cubic.First > 0, chord, 1);
        for (var round = 0; round < 2; round++)
            share -= cubic.At(share) / cubic.SlopeAt(share);
        return If(Both(share > 0, share < 1), Clamp(share, Bends.NearEnd, 1 - Bends.NearEnd / 2), 0.5);
    }
}
