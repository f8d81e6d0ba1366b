using static EpiNotebooks.LaneAlgebra;

namespace EpiNotebooks;

/// <summary>
/// Steps along the solution's Taylor series. That takes fewer steps than a Runge–Kutta method, and less work in each.
/// But a series sees only the start of its step, so the rates at the end are checked against its slope there.
/// </summary>
internal sealed class LaneTaylor : LaneMethod
{
    private const int Degree = 12;
    private const double Safety = 0.9;

    // With this margin on the term left out, the errors are about those of the Runge–Kutta method.
    private const double LeftOutMargin = 2;

    // That term may be near zero by chance, so the one before it counts a little too.
    private const double LastTermShare = 0.05;

    // Each product costs the square of the degree, so with many for each state a series saves no work.
    private const int MostNonlinearPerState = 2;

    // An exponential that is negligible now may matter within the step. So an exponent may move only this far, plus a
    // share of its size.
    private const double FreeReach = 3;
    private const double ReachShare = 0.25;

    private readonly TaylorSeries _series;
    private readonly Kernel[] _kernels;

    public LaneTaylor(VectorType vector, LaneSlots slots, Expr[] rates, int firstSlot)
        : base(slots, rates)
    {
        _series = new TaylorSeries(rates, Degree, firstSlot);
        _kernels =
        [
            .. _series.Orders.Select(order => LaneCompiler.Compile(vector, order)),
            LaneCompiler.Compile(vector, [.. States.SelectMany(SumsOf)]),
            LaneCompiler.Compile(vector, Corrections()),
        ];
    }

    public override int SlotCount => LeftOut(Slots.Count);

    public override double NearEnd => 0.0003;

    public static bool Suits(Expr[] rates) =>
        TaylorSeries.CanExpand(rates)
        && TaylorSeries.Nonlinear(rates) <= MostNonlinearPerState * rates.Length
        && !DividesByExponential(rates);

    public override void Attempt(LaneMemory memory)
    {
        ref var block = ref memory[0, 0];
        foreach (var kernel in _kernels)
            kernel(ref block, ref block);
    }

    public override Expr SquaredError(Expr[] weights)
    {
        var leftOut = SumOfSquares(state => Slot(LeftOut(state)), weights) * (LeftOutMargin * LeftOutMargin);
        var last = SumOfSquares(state => _series.TermsOf(state)[Degree], weights) * (LastTermShare * LastTermShare);
        var reaches = _series.Exponents.Select(each => each.Reach / (each.Size * ReachShare + FreeReach));

        // A high power, so that these shrink with the step much as the errors do.
        return leftOut + last + Graph.Sum(reaches.Select(reach => Square(Square(Square(Square(reach))))));
    }

    /// <summary>The 32nd root is a little more cautious than the 26th, which the degree asks for.</summary>
    public override Expr Growth(Expr squaredError) => Safety * Sqrt(squaredError.Apply(Op.RoughInverseRoot));

    /// <summary>
    /// The exponential of a steep logistic switch overflows, which harms its series but not its value.
    /// </summary>
    private static bool DividesByExponential(Expr[] rates)
    {
        var divisors = Expr.Walk(rates).Where(node => node.Op == Op.Divide).Select(node => node.B!);
        return Expr.Walk(divisors).Exists(node => node.Op == Op.Exp);
    }

    /// <summary>The first term that the series leaves out. Until that is known, it holds a part of it.</summary>
    private int LeftOut(int state) => _series.SlotCount + state;

    /// <summary>The slope is Σ k·term(k), which is the sum of all the tails of the series.</summary>
    private (int, Expr)[] SumsOf(int state)
    {
        var terms = _series.TermsOf(state);
        var (tail, slope) = (Graph.Zero, Graph.Zero);
        foreach (var term in terms.Skip(1).Reverse())
        {
            tail += term;
            slope += tail * (-1.0 / (Degree + 1));
        }
        return [(LeftOut(state), slope), (Slots.Point(state), terms[0] + tail)];
    }

    /// <summary>What the rate at the end has over the series' slope is nearly the slope of the term left out.</summary>
    private List<(int, Expr)> Corrections()
    {
        List<(int, Expr)> assignments = [];
        foreach (var (state, rate) in RatesAtPoint(Slot(LaneSlots.Time) + Length).Index())
        {
            var leftOut = Slot(LeftOut(state)) + Length * (1.0 / (Degree + 1)) * rate;
            assignments.Add((LeftOut(state), leftOut));
            assignments.Add((Slots.Point(state), Slot(Slots.Point(state)) + leftOut));
        }
        return assignments;
    }
}
