namespace EpiNotebooks;

/// <summary>A quantity and its slope in time.</summary>
internal readonly record struct Tangent(Expr Value, Expr Slope)
{
    public Tangent NegatedIf(Expr condition) =>
        new(Expr.If(condition, -Value, Value), Expr.If(condition, -Slope, Slope));
}

/// <summary>
/// The cubic in θ, the share of a step, through a quantity's values and slopes at both ends:
/// Start + First·θ + Square·θ² + Cube·θ³.
/// </summary>
internal sealed record LaneCubic(Expr Start, Expr End, Expr First, Expr Last)
{
    public Expr Rise => End - Start;

    public Expr Square => Rise * 3 - First * 2 - Last;

    public Expr Cube => First + Last - Rise * 2;

    public static LaneCubic Through(Tangent before, Tangent after, Expr length) =>
        new(before.Value, after.Value, before.Slope * length, after.Slope * length);

    public Expr At(Expr share) => Start + share * (First + share * (Square + share * Cube));

    public Expr SlopeAt(Expr share) => First + share * (Square * 2 + share * (Cube * 3));
}
