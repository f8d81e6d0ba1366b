namespace EpiNotebooks;

/// <summary>One term of a sum, as a factor that depends on parameters alone and one that varies.</summary>
internal readonly record struct WeightedTerm(Expr Weight, Expr Variable);

/// <summary>
/// Finds the long sums in some expressions, whether they come from a sum over an index or are written out.
/// </summary>
internal sealed class LongSums
{
    public const Uses Changing = Uses.Varying | Uses.Extra;

    private const int FewestTerms = 6;
    private const int DeepestProduct = 12;

    private readonly Dictionary<Expr, int> _uses;

    public LongSums(Expr[] roots)
    {
        _uses = Expr.Walk(roots).SelectMany(Operands).Concat(roots).CountBy(node => node).ToDictionary();
        var seen = new HashSet<Expr>();
        var pending = new Stack<(Expr Node, bool IsExpanded)>(roots.Reverse().Select(root => (root, false)));
        while (pending.TryPop(out var top))
        {
            if (top.IsExpanded)
            {
                Order.Add(top.Node);
            }
            else if (top.Node.DependsOn(Changing) && seen.Add(top.Node))
            {
                if (TermsOf(top.Node) is { Count: >= FewestTerms } terms)
                    Sums[top.Node] = [.. terms.Select(term => Factored(term.Sign * term.Term, DeepestProduct))];
                pending.Push((top.Node, true));
                foreach (var input in InputsOf(top.Node).Reverse())
                    pending.Push((input, false));
            }
        }
    }

    /// <summary>The nodes that vary, each after its inputs.</summary>
    public List<Expr> Order { get; } = [];

    public Dictionary<Expr, WeightedTerm[]> Sums { get; } = [];

    /// <summary>A node's operands, or for a long sum the factors of its terms that vary.</summary>
    public IEnumerable<Expr> InputsOf(Expr node) =>
        Sums.TryGetValue(node, out var terms) ? terms.Select(term => term.Variable) : Operands(node);

    private static IEnumerable<Expr> Operands(Expr node) => new[] { node.A, node.B, node.C }.OfType<Expr>();

    private static WeightedTerm Factored(Expr node, int depth)
    {
        var one = node.Graph.One;
        if (!node.DependsOn(Changing))
            return new(node, one);
        if (depth == 0 || node.Op is not (Op.Multiply or Op.Divide))
            return new(one, node);
        var (left, right) = (Factored(node.A!, depth - 1), Factored(node.B!, depth - 1));
        return new(left.Weight.Apply(node.Op, right.Weight), left.Variable.Apply(node.Op, right.Variable));
    }

    /// <summary>A partial sum that is used elsewhere too stays one term.</summary>
    private List<(double Sign, Expr Term)>? TermsOf(Expr sum)
    {
        if (sum.Op is not (Op.Add or Op.Subtract))
            return null;
        List<(double, Expr)> terms = [];
        var pending = new Stack<(double Sign, Expr Node)>([(1, sum)]);
        while (pending.TryPop(out var top))
        {
            var (sign, node) = top;
            var isOwn = node == sum || node.DependsOn(Changing) && _uses.GetValueOrDefault(node) == 1;
            if (!isOwn || node.Op is not (Op.Add or Op.Subtract))
            {
                terms.Add(top);
                continue;
            }
            pending.Push((node.Op == Op.Add ? sign : -sign, node.B!));
            pending.Push((sign, node.A!));
        }
        return terms;
    }
}
