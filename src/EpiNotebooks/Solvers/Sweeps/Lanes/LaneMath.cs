namespace EpiNotebooks;

/// <summary>
/// Functions as plain arithmetic that vectors can do. The runtime's own exp and sin choose their method by looking at
/// all lanes, so the last digit of a row would depend on its neighbours, and so on the number of threads.
/// </summary>
internal static class LaneMath
{
    private const double Ln2Rest = 2.3190468138462996e-17;
    private const double PiRest = 1.2246467991473532e-16;

    public static Expr[] Lower(IEnumerable<Expr> roots) =>
        new Rewriter(
            (_, node) =>
                node.Op switch
                {
                    Op.Exp => Exp(node.A!),
                    Op.Sin => Sine(node.A!, 0),
                    Op.Cos => -Sine(node.A!, 0.5),
                    Op.Power
                        when node.B is { Op: Op.Constant, Value: >= -64 and <= 64 } power
                            && double.IsInteger(power.Value) => WholePower(node.A!, (int)power.Value),
                    Op.Power => node.A!.Apply(
                        Op.Select,
                        Exp(node.B! * node.A.Apply(Op.Log)),
                        node.B!.Apply(Op.Above).Apply(Op.Select, node.Graph.Zero, node.Graph.Constant(double.NaN))
                    ),
                    Op.Chain => node.A!.Apply(Op.Select, node.A * node.B!, node.Graph.Zero),
                    _ => node,
                }
        ).Rewrite(roots);

    private static Expr Exp(Expr x)
    {
        var doublings = (x * (1 / Math.Log(2)) + 0.5).Apply(Op.Floor);
        var rest = doublings * -Ln2Rest + (doublings * -Math.Log(2) + x);
        return Polynomial(
                rest,
                [.. Enumerable.Range(0, 12).Select(k => 1 / MathNet.Numerics.SpecialFunctions.Factorial(k))]
            ) * doublings.Max(-1023).Min(1024).Apply(Op.PowerOfTwo);
    }

    /// <summary>sin(x − shift·π).</summary>
    private static Expr Sine(Expr x, double shift)
    {
        var halfTurns = (x * (1 / Math.PI) + (0.5 - shift)).Apply(Op.Floor);
        var rest = (halfTurns + shift) * -PiRest + ((halfTurns + shift) * -Math.PI + x);
        var sign = (halfTurns * 0.5).Apply(Op.Floor) * 4 + (halfTurns * -2 + 1);
        return sign
            * rest
            * Polynomial(
                rest * rest,
                [
                    .. Enumerable
                        .Range(0, 11)
                        .Select(k => (1 - 2 * (k % 2)) / MathNet.Numerics.SpecialFunctions.Factorial(2 * k + 1)),
                ]
            );
    }

    /// <summary>Even and odd terms are summed apart, which halves the wait for each result.</summary>
    private static Expr Polynomial(Expr x, double[] coefficients)
    {
        return Horner(1) * x + Horner(0);

        Expr Horner(int parity) =>
            coefficients
                .Where((_, k) => k % 2 == parity)
                .Reverse()
                .Aggregate(x.Graph.Zero, (sum, coefficient) => sum * (x * x) + coefficient);
    }

    private static Expr WholePower(Expr x, int power) =>
        power < 0 ? x.Graph.One / WholePower(x, -power)
        : power == 0 ? x.Graph.One
        : WholePower(x * x, power / 2) * (power % 2 == 1 ? x : x.Graph.One);
}
