namespace EpiNotebooks;

/// <summary>Rebuilds expressions from the leaves up, visiting each shared node once.</summary>
/// <param name="rule">Given a node and its copy with rewritten operands, returns what stands in its place.</param>
internal sealed class Rewriter(Func<Expr, Expr, Expr> rule)
{
    private readonly Dictionary<Expr, Expr> _done = [];

    public static Rewriter ReplacingInputs(Func<Expr, Expr> replace) =>
        new((node, copy) => node.IsInput ? replace(node) : copy);

    /// <summary>Puts other expressions in place of time and the states.</summary>
    public static Rewriter At(Expr time, Expr[] state) =>
        ReplacingInputs(input =>
            input.Op switch
            {
                Op.Time => time,
                Op.State => state[input.Index],
                _ => input,
            }
        );

    public Expr[] Rewrite(IEnumerable<Expr> roots) => [.. roots.Select(Rewrite)];

    public Expr Rewrite(Expr root)
    {
        foreach (var node in Expr.Walk([root], _done.ContainsKey))
        {
            var copy = node.A is null ? node : _done[node.A].Apply(node.Op, Done(node.B), Done(node.C));
            _done[node] = rule(node, copy);
        }
        return _done[root];
    }

    private Expr? Done(Expr? operand) => operand is null ? null : _done[operand];
}
