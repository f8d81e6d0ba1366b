using static EpiNotebooks.LaneAlgebra;
using static MathNet.Numerics.SpecialFunctions;

namespace EpiNotebooks;

/// <summary>
/// Functions as plain arithmetic that vectors can do. The runtime's own exp and sin choose their method by looking at
/// all lanes, so the last digit of a row would depend on its neighbours, and so on the number of threads. Where a
/// formula here does not reach, it gives NaN, and the row goes to the scalar solver.
/// </summary>
internal static class LaneMath
{
    // What a double leaves out of π.
    private const double PiRest = 1.2246467991473532e-16;
    private const int LargestWholePower = 64;

    private static readonly double[] ExpSeries = Series(12, k => 1 / Factorial(k));
    private static readonly double[] SineSeries = Series(11, k => Alternating(k) / Factorial(2 * k + 1));
    private static readonly double[] SinhSeries = Series(7, k => 1 / Factorial(2 * k + 1));
    private static readonly double[] AtanSeries = Series(11, k => Alternating(k) / (2 * k + 1));

    public static Expr[] Lower(IEnumerable<Expr> roots) =>
        new Rewriter(
            (_, node) =>
                Operations.Has(node.Op) && Operations.Of(node.Op).InLanes.Formula is { } formula ? formula(node) : node
        ).Rewrite(roots);

    public static Expr Exp(Expr x)
    {
        var doublings = Floor(x * (1 / Math.Log(2)) + 0.5);

        // The rounding of ln 2 moves the result less than that of x does.
        var rest = x + doublings * -Math.Log(2);
        return Polynomial(rest, ExpSeries) * Clamp(doublings, -1023, 1024).Apply(Op.PowerOfTwo);
    }

    /// <summary>sin(x − shift·π).</summary>
    public static Expr Sine(Expr x, double shift)
    {
        var halfTurns = Floor(x * (1 / Math.PI) + (0.5 - shift));
        var rest = (halfTurns + shift) * -PiRest + ((halfTurns + shift) * -Math.PI + x);
        var sign = Floor(halfTurns * 0.5) * 4 + (halfTurns * -2 + 1);
        return sign * rest * Polynomial(Square(rest), SineSeries);
    }

    /// <summary>Near zero the exponentials would cancel, so there it comes from the series of sinh.</summary>
    public static Expr Tanh(Expr x)
    {
        const double SeriesBelow = 0.3;
        const double OneFrom = 20;
        var sinh = x * Polynomial(Square(x), SinhSeries);
        var growth = Exp(2 * If(Abs(x) > OneFrom, If(x > 0, x.Graph.Constant(OneFrom), -OneFrom), x));
        return If(Abs(x) < SeriesBelow, sinh / Sqrt(Square(sinh) + 1), (growth - 1) / (growth + 1));
    }

    /// <summary>Three halvings of the angle bring any tangent below 0.2, where the series is quick.</summary>
    public static Expr Atan(Expr x)
    {
        // The square of a huge tangent overflows. That is left to the scalar solver.
        var eighth = HalfAngle(HalfAngle(HalfAngle(x))) + If(Abs(x) > 1e150, x.Graph.Constant(double.NaN), 0);
        return 8 * eighth * Polynomial(Square(eighth), AtanSeries);

        static Expr HalfAngle(Expr tangent) => tangent / (Sqrt(Square(tangent) + 1) + 1);
    }

    public static Expr Power(Expr x, Expr power)
    {
        if (IsSmallWhole(power))
            return WholePower(x, (int)power.Value);
        var atZero = If(power > 0, x.Graph.Zero, double.NaN);
        return If(x, Exp(power * x.Apply(Op.Log)), atZero);
    }

    private static Expr Polynomial(Expr x, double[] coefficients) =>
        Enumerable.Reverse(coefficients).Aggregate(x.Graph.Zero, (sum, coefficient) => sum * x + coefficient);

    private static Expr WholePower(Expr x, int power) =>
        power switch
        {
            < 0 => 1 / WholePower(x, -power),
            0 => x.Graph.One,
            _ => WholePower(Square(x), power / 2) * (power % 2 == 1 ? x : x.Graph.One),
        };

    private static bool IsSmallWhole(Expr power) =>
        power.Op == Op.Constant && double.IsInteger(power.Value) && Math.Abs(power.Value) <= LargestWholePower;

    private static double[] Series(int terms, Func<int, double> coefficient) =>
        [.. Enumerable.Range(0, terms).Select(coefficient)];

    private static double Alternating(int k) => k % 2 == 0 ? 1 : -1;
}
