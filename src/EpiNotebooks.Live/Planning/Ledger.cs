namespace EpiNotebooks.Live;

/// <summary>What has run, and when. From that it tells what must run before a cell can.</summary>
internal sealed class Ledger
{
    private readonly Dictionary<string, (string Source, int Time)> _runs = [];
    private readonly Dictionary<string, string> _lastDeclarer = [];
    private int _time;

    public void Record(string id, Submission cell, bool succeeded)
    {
        foreach (var name in cell.Names.Declared)
            _lastDeclarer[name.Key] = id;
        if (succeeded)
            _runs[id] = (cell.Source, ++_time);
        else
            _runs.Remove(id);
    }

    /// <summary>The last cell, after those that it needs and that have not run as they now stand.</summary>
    public int[] Plan(string[] ids, string[] sources, Dependencies dependencies)
    {
        var target = ids.Length - 1;
        var needs = NeedsOf(target, dependencies);
        SortedSet<int> plan = [target];
        // To run one cell again may put another out of date.
        int count;
        do
        {
            count = plan.Count;
            plan.UnionWith([.. needs.Keys.Where(IsOutOfDate), .. Hidden(plan, ids, dependencies)]);
        } while (plan.Count > count);
        return [.. plan];

        bool IsOutOfDate(int cell) =>
            !_runs.TryGetValue(ids[cell], out var run)
            || run.Source != sources[cell]
            || needs[cell].Any(need => plan.Contains(need) || _runs.GetValueOrDefault(ids[need]).Time > run.Time);
    }

    /// <summary>The needs of a cell, and of each cell that it needs in turn.</summary>
    private static Dictionary<int, int[]> NeedsOf(int target, Dependencies dependencies)
    {
        Dictionary<int, int[]> needs = [];
        Stack<int> open = new([target]);
        while (open.TryPop(out var cell))
        {
            if (needs.ContainsKey(cell))
                continue;
            foreach (var need in needs[cell] = [.. dependencies.Needs(cell)])
                open.Push(need);
        }
        return needs;
    }

    /// <summary>The cells whose variables the plan would use after another cell has taken their names.</summary>
    private List<int> Hidden(SortedSet<int> plan, string[] ids, Dependencies dependencies)
    {
        var declarers = new Dictionary<string, string>(_lastDeclarer);
        List<int> hidden = [];
        foreach (var cell in plan)
        {
            var lost = dependencies.Used(cell).Where(used => declarers.GetValueOrDefault(used.Name) != ids[used.Cell]);
            hidden.AddRange(lost.Select(used => used.Cell));
            foreach (var name in dependencies.Declared(cell))
                declarers[name] = ids[cell];
        }
        return hidden;
    }
}
