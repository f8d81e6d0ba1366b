namespace EpiNotebooks;

/// <summary>
/// Rates multiplied out into products of states and of opaque factors such as exp(−αT), with coefficients that are
/// constant. Terms that cancel between rates then show exactly, however the model was written or scaled.
/// </summary>
internal sealed class Expansion
{
    private const int LargestProduct = 256;
    private const int LargestSum = 4000;

    private readonly Dictionary<Expr, int> _factorIds = [];
    private readonly List<int[]> _factorStates = [];
    private readonly List<int[]> _products =
    [
        [],
    ];
    private readonly Dictionary<string, int> _productIds = new() { [""] = 0 };

    public Expansion(Equations resting)
    {
        var sums = new Dictionary<Expr, Dictionary<int, Expr>>();
        foreach (var node in Expr.Walk(resting.Rates))
            sums[node] = Expand(node, sums) is { Count: <= LargestSum } sum ? sum : Factor(node);

        var terms = resting
            .Rates.SelectMany(
                (rate, row) => sums[rate].Select(term => (Row: row, Product: term.Key, Coefficient: term.Value))
            )
            .ToArray();
        Coefficients = new Routine([.. terms.Select(term => term.Coefficient)]);
        Products =
        [
            .. terms
                .Index()
                .GroupBy(term => term.Item.Product)
                .Select(group =>
                    (
                        _products[group.Key].SelectMany(factor => _factorStates[factor]).Distinct().ToArray(),
                        group.Select(term => (term.Item.Row, term.Index)).ToArray()
                    )
                ),
        ];
    }

    public Routine Coefficients { get; }

    /// <summary>
    /// For each product, the states that it uses, and the rates that hold it with the place of each one's coefficient.
    /// </summary>
    public (int[] States, (int Row, int Coefficient)[] Uses)[] Products { get; }

    private Dictionary<int, Expr>? Expand(Expr node, Dictionary<Expr, Dictionary<int, Expr>> sums)
    {
        if (!node.DependsOn(Uses.State))
            return new() { [0] = node };
        return node.Op switch
        {
            Op.Negate => Negated(sums[node.A!]),
            Op.Add => Sum(sums[node.A!], sums[node.B!]),
            Op.Subtract => Sum(sums[node.A!], Negated(sums[node.B!])),
            Op.Multiply => Product(sums[node.A!], sums[node.B!]),
            Op.Divide => Product(sums[node.A!], Factor(node.Graph.One / node.B!)),
            Op.Select when Product(Factor(node.A!), Sum(sums[node.B!], Negated(sums[node.C!]))) is { } change => Sum(
                sums[node.C!],
                change
            ),
            _ => null,
        };
    }

    private Dictionary<int, Expr> Factor(Expr node)
    {
        if (!node.DependsOn(Uses.State))
            return new() { [0] = node };
        if (_factorIds.TryAdd(node, _factorIds.Count))
            _factorStates.Add([.. Expr.Walk([node]).Where(each => each.Op == Op.State).Select(each => each.Index)]);
        return new() { [ProductId([_factorIds[node]])] = node.Graph.One };
    }

    private Dictionary<int, Expr>? Product(Dictionary<int, Expr> left, Dictionary<int, Expr> right)
    {
        if (Math.Min(left.Count, right.Count) > 1 && left.Count * right.Count > LargestProduct)
            return null;
        var product = new Dictionary<int, Expr>();
        foreach (var (a, first) in left)
        {
            foreach (var (b, second) in right)
            {
                if (_products[a].Length + _products[b].Length > 32)
                    return null;
                Add(product, ProductId([.. _products[a].Concat(_products[b]).Order()]), first * second);
            }
        }
        return product;
    }

    private int ProductId(int[] factors)
    {
        var key = string.Join(' ', factors);
        if (_productIds.TryAdd(key, _products.Count))
            _products.Add(factors);
        return _productIds[key];
    }

    private static Dictionary<int, Expr> Negated(Dictionary<int, Expr> sum) =>
        sum.ToDictionary(term => term.Key, term => -term.Value);

    private static Dictionary<int, Expr> Sum(Dictionary<int, Expr> left, Dictionary<int, Expr> right)
    {
        var sum = new Dictionary<int, Expr>(left);
        foreach (var (product, coefficient) in right)
            Add(sum, product, coefficient);
        return sum;
    }

    private static void Add(Dictionary<int, Expr> sum, int product, Expr coefficient) =>
        sum[product] = sum.TryGetValue(product, out var earlier) ? earlier + coefficient : coefficient;
}
