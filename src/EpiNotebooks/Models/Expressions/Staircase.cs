namespace EpiNotebooks;

/// <summary>
/// floor(x) as one switch. A level changes its sign at every whole number, and its sign says whether floor(x) is even.
/// </summary>
internal static class Staircase
{
    /// <summary>
    /// A zigzag that is positive where floor(x) is even, negative where it is odd, and zero at whole numbers.
    /// </summary>
    public static Expr Parity(Expr x)
    {
        var pastEven = x - NearestStep(x, parity: x.Graph.Zero);
        return pastEven.Apply(Op.Min, 1 - pastEven);
    }

    /// <summary>
    /// floor(x) for a frozen sign of the parity. It keeps its value for half a unit past each jump. With no sign, x is
    /// a whole number but for rounding.
    /// </summary>
    public static Expr Frozen(Expr x, Expr sign) =>
        Expr.If(sign, NearestStep(x, parity: sign < 0), (x + 0.5).Apply(Op.Floor));

    private static Expr NearestStep(Expr x, Expr parity) => 2 * ((x - parity + 0.5) * 0.5).Apply(Op.Floor) + parity;
}
