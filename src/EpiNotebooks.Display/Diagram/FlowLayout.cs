namespace EpiNotebooks;

/// <summary>
/// Puts states on a grid. Flows run left to right, and each group of connected states has rows of its own.
/// </summary>
internal static class FlowLayout
{
    public static (int Column, int Row)[] Places(int count, IReadOnlyList<(int From, int To)> flows)
    {
        var forward = WithoutCycles(count, flows);
        var columns = new int[count];
        for (var round = 0; round < count; round++)
        {
            foreach (var (from, to) in forward)
                columns[to] = Math.Max(columns[to], columns[from] + 1);
        }

        var groups = Groups(count, flows);
        var places = new (int Column, int Row)[count];
        var top = 0;
        foreach (var group in Enumerable.Range(0, count).GroupBy(state => groups[state]))
        {
            var taken = new HashSet<(int, int)>();
            foreach (var state in group.OrderBy(state => columns[state]))
            {
                var row = forward
                    .Where(flow => flow.To == state)
                    .Select(flow => places[flow.From].Row)
                    .DefaultIfEmpty(top)
                    .Min();
                while (!taken.Add((columns[state], row)))
                    row++;
                places[state] = (columns[state], row);
            }
            top = group.Max(state => places[state].Row) + 1;
        }
        return places;
    }

    /// <summary>For each state, the first state that flows connect it with.</summary>
    public static int[] Groups(int count, IReadOnlyList<(int From, int To)> flows)
    {
        var groups = Enumerable.Range(0, count).ToArray();
        for (var round = 0; round < count; round++)
        {
            foreach (var (from, to) in flows)
                groups[from] = groups[to] = Math.Min(groups[from], groups[to]);
        }

        return groups;
    }

    /// <summary>
    /// Flows to a state that was declared later come first, since authors list states in the order of the disease.
    /// </summary>
    private static List<(int From, int To)> WithoutCycles(int count, IReadOnlyList<(int From, int To)> flows)
    {
        var reaches = Enumerable.Range(0, count).Select(state => new HashSet<int> { state }).ToArray();
        var kept = new List<(int, int)>();
        foreach (
            var (from, to) in flows
                .OrderBy(flow => flow.To < flow.From)
                .Where(flow => !reaches[flow.To].Contains(flow.From))
        )
        {
            kept.Add((from, to));
            foreach (var reached in reaches.Where(set => set.Contains(from)))
                reached.UnionWith(reaches[to]);
        }
        return kept;
    }
}
