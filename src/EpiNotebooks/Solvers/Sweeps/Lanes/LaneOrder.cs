namespace EpiNotebooks;

/// <summary>One step of a kernel: it computes a node, or else stores it in a slot.</summary>
/// <param name="Node">The value.</param>
/// <param name="Slot">Null if it is computed here.</param>
internal sealed record LaneStep(Expr Node, int? Slot = null)
{
    /// <summary>The values that no later step needs.</summary>
    public List<Expr> Frees { get; } = [];

    public Expr[] Reads => Slot is null ? LaneOrder.Operands(Node) : [Node];
}

/// <summary>Orders a kernel's work, and says when each value's register is free again.</summary>
internal static class LaneOrder
{
    public static List<LaneStep> Of(int[] slots, Expr[] results)
    {
        var steps = WithStores(Computed(results), slots, results);
        var computed = steps.Where(step => step.Slot is null).Select(step => step.Node).ToHashSet();
        foreach (var step in Enumerable.Reverse(steps))
            step.Frees.AddRange(step.Reads.Where(computed.Remove));
        return steps;
    }

    /// <summary>A sum takes in a product, and a choice its test, as one instruction.</summary>
    public static Expr[] Operands(Expr node) =>
        node switch
        {
            { Op: Op.Add or Op.Subtract, B.Op: Op.Multiply } => [node.B.A!, node.B.B!, node.A!],
            { Op: Op.Add, A.Op: Op.Multiply } => [node.A.A!, node.A.B!, node.B!],
            { Op: Op.Select, A.IsTest: true } => [node.A.A!, node.B!, node.C!],
            _ => [.. new[] { node.A, node.B, node.C }.OfType<Expr>()],
        };

    /// <summary>
    /// A product that every user takes in is not computed by itself, nor is an input that is no result.
    /// </summary>
    private static List<Expr> Computed(Expr[] results)
    {
        var order = Expr.Walk(results);
        var needed = results.ToHashSet();
        foreach (var node in Enumerable.Reverse(order).Where(needed.Contains))
            needed.UnionWith(Operands(node).Where(operand => operand.A is not null));
        return order.FindAll(needed.Contains);
    }

    /// <summary>
    /// A result is stored once it is known, and its slot's old value has been read for the last time.
    /// </summary>
    private static List<LaneStep> WithStores(List<Expr> order, int[] slots, Expr[] results)
    {
        var places = order.Index().ToDictionary(each => each.Item, each => each.Index);
        var lastReads = new Dictionary<int, int>();
        foreach (var (place, node) in order.Index())
        {
            foreach (var input in Operands(node).Append(node).Where(each => each.Op == Op.Extra))
                lastReads[input.Index] = place;
        }
        var stores = slots
            .Zip(results, (slot, result) => new LaneStep(result, slot))
            .ToLookup(store => Math.Max(places[store.Node], lastReads.GetValueOrDefault(store.Slot!.Value)));
        return [.. order.SelectMany((node, place) => stores[place].Prepend(new LaneStep(node)))];
    }
}
