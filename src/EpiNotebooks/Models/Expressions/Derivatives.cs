namespace EpiNotebooks;

/// <summary>Symbolic differentiation. A switch is differentiated on the side where it stands.</summary>
internal static class Derivatives
{
    /// <summary>
    /// The rate of change of each root when every input changes at the rate that <paramref name="direction"/> gives
    /// (null for none).
    /// </summary>
    public static Expr[] Along(IReadOnlyList<Expr> roots, Func<Expr, Expr?> direction) =>
        Along(roots, Expr.Walk(roots), direction);

    public static Expr[] By(IReadOnlyList<Expr> roots, Expr input) =>
        Along(roots, other => other == input ? input.Graph.One : null);

    /// <summary>The entries of the Jacobian that are not identically zero.</summary>
    public static List<(int Row, int Column, Expr Value)> Jacobian(
        IReadOnlyList<Expr> roots,
        IReadOnlyList<Expr> inputs
    )
    {
        var order = Expr.Walk(roots);
        var places = order.Index().ToDictionary(node => node.Item, node => node.Index);
        var users = order
            .SelectMany(node => new[] { node.A, node.B, node.C }.OfType<Expr>().Select(operand => (operand, node)))
            .ToLookup(use => use.operand, use => use.node);
        var rows = roots.Index().ToLookup(root => root.Item, root => root.Index);
        var entries = new List<(int, int, Expr)>();
        foreach (var (column, input) in inputs.Index().Where(input => places.ContainsKey(input.Item)))
        {
            // Only what depends on this input is visited, which in a large model is a small part.
            List<Expr> reached = [input];
            HashSet<Expr> seen = [input];
            for (var next = 0; next < reached.Count; next++)
                reached.AddRange(users[reached[next]].Where(seen.Add));
            int[] changed = [.. reached.SelectMany(node => rows[node]).Order()];
            var slopes = Along(
                Array.ConvertAll(changed, row => roots[row]),
                [.. reached.OrderBy(node => places[node])],
                _ => input.Graph.One
            );
            entries.AddRange(
                changed.Zip(slopes, (row, slope) => (row, column, slope)).Where(entry => !entry.slope.Is(0))
            );
        }
        return entries;
    }

    private static Expr[] Along(IReadOnlyList<Expr> roots, List<Expr> order, Func<Expr, Expr?> direction)
    {
        if (roots.Count == 0)
            return [];
        var zero = roots[0].Graph.Zero;
        var changes = new Dictionary<Expr, Expr>();
        foreach (var node in order)
        {
            var (da, db, dc) = (Change(node.A), Change(node.B), Change(node.C));
            var change =
                node.IsInput ? direction(node)
                : da == zero && db == zero && dc == zero ? null
                : Operations.Of(node.Op).Slope(node, (da, db, dc));
            if (change is not null)
                changes[node] = change;
        }
        return [.. roots.Select(Change)];

        Expr Change(Expr? node) => node is null ? zero : changes.GetValueOrDefault(node, zero);
    }
}
