namespace EpiNotebooks;

/// <summary>
/// Words for writing a kernel as its formula. Use it with <c>using static</c>. Its Min and Max may lose a NaN.
/// </summary>
internal static class LaneAlgebra
{
    public static Expr If(Expr condition, Expr then, Expr otherwise) => Expr.If(condition, then, otherwise);

    public static Expr If(Expr condition, Expr then, double otherwise) =>
        Expr.If(condition, then, then.Graph.Constant(otherwise));

    public static Expr Both(Expr first, Expr second) => If(first, second, 0);

    public static Expr Min(params IEnumerable<Expr> values) => values.Aggregate((a, b) => a.Apply(Op.QuickMin, b));

    public static Expr Max(params IEnumerable<Expr> values) => values.Aggregate((a, b) => a.Apply(Op.QuickMax, b));

    public static Expr Min(Expr value, double most) => Min(value, value.Graph.Constant(most));

    public static Expr Max(Expr value, double least) => Max(value, value.Graph.Constant(least));

    public static Expr Clamp(Expr value, double least, double most) => Min(Max(value, least), most);

    public static Expr Abs(Expr value) => value.Apply(Op.Abs);

    public static Expr Sqrt(Expr value) => value.Apply(Op.Sqrt);

    public static Expr Floor(Expr value) => value.Apply(Op.Floor);

    public static Expr Square(Expr value) => value * value;
}
