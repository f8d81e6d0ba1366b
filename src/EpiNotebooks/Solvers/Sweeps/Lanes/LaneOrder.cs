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

/// <summary>Orders a kernel's work so that few values are alive at once, to leave registers for more lanes.</summary>
internal static class LaneOrder
{
    // A slot that is read several times within this many steps is read once, into a register.
    private const int LongestSharedRead = 8;

    public static List<LaneStep> Of(int[] slots, Expr[] results, Expr[] first)
    {
        var steps = WithStores(WithSharedReads(Computed([.. first, .. results])), slots, results);
        var computed = steps.Where(step => step.Slot is null).Select(step => step.Node).ToHashSet();
        foreach (var step in Enumerable.Reverse(steps))
            step.Frees.AddRange(step.Reads.Where(computed.Remove));
        return steps;
    }

    public static int MostAlive(List<LaneStep> steps)
    {
        var (alive, most) = (0, 0);
        foreach (var step in steps)
        {
            alive += (step.Slot is null ? 1 : 0) - step.Frees.Count;
            most = Math.Max(most, alive);
        }
        return most;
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

    /// <summary>The deepest operand comes first, so that the others do not wait for it in registers.</summary>
    private static List<Expr> Computed(Expr[] results)
    {
        var depths = new Dictionary<Expr, int>();
        foreach (var node in Expr.Walk(results))
            depths[node] = 1 + Operands(node).Select(operand => depths[operand]).DefaultIfEmpty().Max();

        List<Expr> order = [];
        HashSet<Expr> seen = [];
        var pending = new Stack<(Expr Node, bool IsExpanded)>(
            Enumerable.Reverse(results).Select(root => (root, false))
        );
        while (pending.TryPop(out var top))
        {
            if (top.IsExpanded)
            {
                order.Add(top.Node);
            }
            else if (seen.Add(top.Node))
            {
                pending.Push((top.Node, true));
                var computed = Operands(top.Node).Where(operand => operand.A is not null);
                foreach (var operand in computed.OrderBy(operand => depths[operand]))
                    pending.Push((operand, false));
            }
        }
        return order;
    }

    private static List<Expr> WithSharedReads(List<Expr> order)
    {
        var reads = order.SelectMany((node, place) => Operands(node).Select(operand => (Input: operand, Place: place)));
        var shared = reads
            .Where(read => read.Input.Op == Op.Extra)
            .GroupBy(read => read.Input, read => read.Place)
            .Where(places => places.Last() - places.First() is > 0 and <= LongestSharedRead)
            .ToLookup(places => places.First(), places => places.Key);
        return [.. order.SelectMany((node, place) => shared[place].Append(node)).Distinct()];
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
