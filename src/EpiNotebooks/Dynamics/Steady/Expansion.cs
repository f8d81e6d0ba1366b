namespace EpiNotebooks;

/// <summary>A rate that holds a product, and the place of its coefficient there.</summary>
internal readonly record struct ProductUse(int Row, int Coefficient);

/// <summary>The states in a product, and the rates that hold it.</summary>
internal readonly record struct ExpandedProduct(int[] States, ProductUse[] Uses);

/// <summary>
/// Rates multiplied out into products of states and of opaque factors such as exp(−αT), with coefficients that are
/// constant. Terms that cancel between rates then show exactly, however the model was written or scaled.
/// </summary>
internal sealed class Expansion
{
    private const int LargestProduct = 256;
    private const int LargestSum = 4000;
    private const int MostFactors = 32;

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
                .Select(group => new ExpandedProduct(
                    StatesOf(group.Key),
                    [.. group.Select(term => new ProductUse(term.Item.Row, term.Index))]
                )),
        ];
    }

    public Routine Coefficients { get; }

    public ExpandedProduct[] Products { get; }

    private int[] StatesOf(int product) =>
        [.. _products[product].SelectMany(factor => _factorStates[factor]).Distinct()];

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
            Op.Select when !node.A!.DependsOn(Uses.State) => Either(node.A, sums[node.B!], sums[node.C!]),
            Op.Select => Choice(Factor(node.A!), sums[node.B!], sums[node.C!]),
            _ => null,
        };
    }

    /// <summary>A constant test chooses each coefficient, since the other may be a division by zero.</summary>
    private static Dictionary<int, Expr> Either(Expr test, Dictionary<int, Expr> then, Dictionary<int, Expr> otherwise)
    {
        var zero = test.Graph.Zero;
        return then
            .Keys.Union(otherwise.Keys)
            .ToDictionary(
                product => product,
                product =>
                    Expr.If(test, then.GetValueOrDefault(product, zero), otherwise.GetValueOrDefault(product, zero))
            );
    }

    /// <summary>A test is 0 or 1, so the choice is otherwise + test·(then − otherwise).</summary>
    private Dictionary<int, Expr>? Choice(
        Dictionary<int, Expr> test,
        Dictionary<int, Expr> then,
        Dictionary<int, Expr> otherwise
    )
    {
        var change = Product(test, Sum(then, Negated(otherwise)));
        return change is null ? null : Sum(otherwise, change);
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
                if (_products[a].Length + _products[b].Length > MostFactors)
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
