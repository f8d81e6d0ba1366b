using static EpiNotebooks.LaneAlgebra;

namespace EpiNotebooks;

/// <summary>
/// The Taylor series of the solution in θ, the share of the step, by the recurrences of automatic differentiation.
/// Each order is one list of assignments, which reads from slots the lower terms that it needs.
/// </summary>
internal sealed class TaylorSeries
{
    private readonly Expr[] _rates;
    private readonly Expr[] _computed;
    private readonly Expr[] _kept;
    private readonly List<Expr>[] _states;

    // The terms so far of each node. Those of the order at hand are formulas, and lower ones of kept nodes are slots.
    private readonly Dictionary<Expr, List<Expr>> _terms = [];

    // For each quotient, one over its divisor's first term.
    private readonly Dictionary<Expr, Expr> _reciprocals = [];

    /// <param name="rates">In time, states and the slots of constants.</param>
    /// <param name="degree">The highest power.</param>
    /// <param name="firstSlot">The first that is free.</param>
    public TaylorSeries(Expr[] rates, int degree, int firstSlot)
    {
        (_rates, SlotCount) = (rates, firstSlot);
        _computed = [.. Varying(rates).Where(node => node.Op != Op.State)];
        _kept = [.. _computed.Intersect(_computed.SelectMany(NeededLater))];
        _states = [.. rates.Select((_, state) => new List<Expr> { Slot(LaneSlots.State(state)) })];
        foreach (var node in Varying(rates))
            _terms[node] = node.Op == Op.State ? _states[node.Index] : [];
        for (var order = 0; order < degree; order++)
            AddOrder(order);
    }

    public List<List<(int Slot, Expr Value)>> Orders { get; } = [];

    /// <summary>The first slot after its own.</summary>
    public int SlotCount { get; private set; }

    /// <summary>For each exponential, its exponent's size at the start, and a bound on how far that moves.</summary>
    public IEnumerable<(Expr Size, Expr Reach)> Exponents =>
        from node in _computed
        where node.Op == Op.Exp
        let exponent = Scaled.Of(node.A!)
        let sizes = _terms[exponent.Core].Select(Abs)
        select (Abs(exponent.Factor) * sizes.First(), Abs(exponent.Factor) * Graph.Sum(sizes.Skip(1)));

    private ExprGraph Graph => _rates[0].Graph;

    /// <summary>Whether the rates use only what has a recurrence here. A corner or a root may have no series.</summary>
    public static bool CanExpand(Expr[] rates) =>
        Varying(rates)
            .All(node =>
                node.Op switch
                {
                    Op.Time or Op.State or Op.Negate or Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Exp =>
                        true,
                    Op.Select => !Varies(node.A!),
                    _ => false,
                }
            );

    /// <summary>How many operations need all lower terms, and so cost the square of the degree.</summary>
    public static int Nonlinear(Expr[] rates) => Varying(rates).Count(node => NeededLater(node).Length > 0);

    public IReadOnlyList<Expr> TermsOf(int state) => _states[state];

    private static bool Varies(Expr node) => node.DependsOn(Uses.Varying);

    private static IEnumerable<Expr> Varying(Expr[] rates) => Expr.Walk(rates).Where(Varies);

    private static Expr[] NeededLater(Expr node) =>
        node.Op switch
        {
            Op.Multiply when Varies(node.A!) && Varies(node.B!) => [Scaled.Of(node.A!).Core, Scaled.Of(node.B!).Core],
            Op.Divide => [node, node.B!],
            Op.Exp => [node, Scaled.Of(node.A!).Core],
            _ => [],
        };

    private void AddOrder(int order)
    {
        Orders.Add([]);
        foreach (var node in _computed)
            _terms[node].Add(NewTerm(node, order));

        var share = Slot(LaneSlots.Length) * (1.0 / (order + 1));
        var stateTerms = Array.ConvertAll(_rates, rate => share * Term(rate, order));
        foreach (var node in _kept)
            _terms[node][order] = Stored(_terms[node][order]);
        foreach (var (state, term) in stateTerms.Index())
            _states[state].Add(Stored(term));
    }

    private Expr NewTerm(Expr node, int order) =>
        node.Op switch
        {
            Op.Time => order switch
            {
                0 => Slot(LaneSlots.Time),
                1 => Slot(LaneSlots.Length),
                _ => Graph.Zero,
            },
            Op.Negate => -Term(node.A!, order),
            Op.Add or Op.Subtract => Term(node.A!, order).Apply(node.Op, Term(node.B!, order)),
            Op.Select => If(node.A!, Term(node.B!, order), Term(node.C!, order)),
            Op.Multiply => ProductTerm(Scaled.Of(node.A!), Scaled.Of(node.B!), order),
            Op.Divide => QuotientTerm(node, order),
            Op.Exp => ExponentialTerm(node, order),
            _ => throw new InvalidOperationException($"{node.Op} has no recurrence."),
        };

    /// <summary>The terms of this order come last, since they may still be on their way.</summary>
    private Expr ProductTerm(Scaled left, Scaled right, int order)
    {
        var (a, b) = left.Core.Op == Op.Exp ? (right.Core, left.Core) : (left.Core, right.Core);
        var sum = order == 0 ? Graph.Zero : InnerProducts(a, b, order) + Term(a, order) * Term(b, 0);
        return left.Factor * (right.Factor * (sum + Term(a, 0) * Term(b, order)));
    }

    /// <summary>From q·b = a.</summary>
    private Expr QuotientTerm(Expr quotient, int order)
    {
        var (dividend, divisor) = (quotient.A!, quotient.B!);
        if (order == 0)
        {
            var reciprocal = 1 / Term(divisor, 0);
            _reciprocals[quotient] = Stored(reciprocal);
            return Term(dividend, 0) * reciprocal;
        }
        var known = InnerProducts(divisor, quotient, order) + Term(divisor, order) * Term(quotient, 0);
        return (Term(dividend, order) - known) * _reciprocals[quotient];
    }

    /// <summary>From w' = u'·w, the term is Σ k·u(k)·w(order − k)/order. Adding up the tails supplies each k.</summary>
    private Expr ExponentialTerm(Expr power, int order)
    {
        if (order == 0)
            return Term(power.A!, 0).Apply(Op.Exp);
        var exponent = Scaled.Of(power.A!);
        var (tail, sum) = (Graph.Zero, Graph.Zero);
        for (var k = order; k > 0; k--)
        {
            tail += Term(exponent.Core, k) * Term(power, order - k);
            sum = tail + sum;
        }
        return exponent.Factor * (1.0 / order) * sum;
    }

    /// <summary>Σ left(k)·right(order − k), without the two ends.</summary>
    private Expr InnerProducts(Expr left, Expr right, int order) =>
        Graph.Sum(Enumerable.Range(1, order - 1).Select(k => Term(left, order - k) * Term(right, k)));

    private Expr Term(Expr node, int order) =>
        Varies(node) ? _terms[node][order]
        : order == 0 ? node
        : Graph.Zero;

    /// <summary>What later orders read for a value of this one.</summary>
    private Expr Stored(Expr value)
    {
        if (value.A is null)
            return value;
        Orders[^1].Add((SlotCount, value));
        return Slot(SlotCount++);
    }

    private Expr Slot(int slot) => Graph.Input(Op.Extra, slot);

    /// <summary>A constant times the rest. So β·S needs no series but that of S.</summary>
    private readonly record struct Scaled(Expr Factor, Expr Core)
    {
        public static Scaled Of(Expr node) =>
            node switch
            {
                { Op: Op.Multiply, A: { } factor, B: { } core } when !Varies(factor) => new(factor, core),
                { Op: Op.Multiply, A: { } core, B: { } factor } when !Varies(factor) => new(factor, core),
                _ => new(node.Graph.One, node),
            };
    }
}
