using System.Collections.Concurrent;

namespace EpiNotebooks;

/// <summary>
/// Makes simplified expressions and shares equal ones, so a common subexpression is computed once. Thread-safe.
/// </summary>
internal sealed class ExprGraph
{
    private readonly ConcurrentDictionary<(Op Op, double Value, Expr? A, Expr? B, Expr? C), Expr> _nodes = new();

    public Expr Zero => field ??= Constant(0);
    public Expr One => field ??= Constant(1);
    public Expr Time => Input(Op.Time, 0);

    public Expr Constant(double value) => Intern(Op.Constant, value + 0.0, null, null, null);

    public Expr Input(Op kind, int index) => Intern(kind, index, null, null, null);

    public Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate(Zero, (sum, term) => sum + term);

    public Expr Make(Op op, Expr a, Expr? b = null, Expr? c = null)
    {
        var isConstant = a.Op == Op.Constant && b is null or { Op: Op.Constant } && c is null or { Op: Op.Constant };
        if (isConstant && Operations.Has(op))
            return Constant(Operations.Of(op).Apply(a.Value, b?.Value ?? 0, c?.Value ?? 0));

        return op switch
        {
            Op.Negate when a.Op == Op.Negate => a.A!,
            Op.Add when a.Is(0) => b!,
            Op.Add or Op.Subtract when b!.Is(0) => a,
            Op.Subtract when a.Is(0) => -b!,
            Op.Subtract when a == b => Zero,
            Op.Multiply or Op.Chain when a.Is(0) || b!.Is(0) => Zero,
            Op.Multiply or Op.Chain when a.Is(1) => b!,
            Op.Multiply or Op.Chain or Op.Divide or Op.Power when b!.Is(1) => a,
            Op.Divide when a.Is(0) => Zero,
            Op.Power when b!.Is(0) => One,
            Op.Power when b!.Is(2) => a * a,
            Op.Select when a.Op == Op.Constant => a.Is(0) ? c! : b!,
            Op.Select when b == c => b!,
            _ => Intern(op, 0, a, b, c),
        };
    }

    private Expr Intern(Op op, double value, Expr? a, Expr? b, Expr? c) =>
        _nodes.GetOrAdd(
            (op, value, a, b, c),
            static (key, graph) => new Expr(graph, key.Op, key.Value, key.A, key.B, key.C),
            this
        );
}
