namespace EpiNotebooks;

/// <summary>
/// Puts each result soon after the one that it shares work with. So the rates of one group are worked out together,
/// and their flows stay in registers, although the states are listed by compartment.
/// </summary>
internal static class ResultOrder
{
    public static List<Expr> Of(Expr[] results)
    {
        var followers = Leaders(results).Index().ToLookup(each => each.Item, each => each.Index);
        List<Expr> order = [];
        var pending = new Stack<int>(followers[null].Reverse());
        while (pending.TryPop(out var result))
        {
            order.Add(results[result]);
            foreach (var follower in followers[result].Reverse())
                pending.Push(follower);
        }
        return order;
    }

    /// <summary>For each result, the latest earlier one that is the first to compute a part of it.</summary>
    private static List<int?> Leaders(Expr[] results)
    {
        var owners = new Dictionary<Expr, int>();
        List<int?> leaders = [];
        foreach (var (place, result) in results.Index())
        {
            var own = Expr.Walk([result], node => node.A is null || owners.ContainsKey(node));
            var operands = own.SelectMany(node => new[] { node.A, node.B, node.C }).Append(result).OfType<Expr>();
            leaders.Add(operands.Where(owners.ContainsKey).Max(node => (int?)owners[node]));
            foreach (var node in own)
                owners[node] = place;
        }
        return leaders;
    }
}
