namespace EpiNotebooks;

internal static class Upstream
{
    /// <summary>Whether each state can affect some expressions, through rates or events.</summary>
    /// <param name="equations">The system that the states are of.</param>
    /// <param name="roots">The expressions.</param>
    /// <param name="rates">That of each state.</param>
    /// <param name="jumps">What the events set. Any parameter among them is taken to matter.</param>
    public static bool[] Of(Equations equations, IEnumerable<Expr> roots, Expr[] rates, IEnumerable<Assignment> jumps)
    {
        var matters = new bool[equations.Count];
        var values = jumps.ToLookup(jump => jump.Kind == NameKind.State ? jump.Index : -1, jump => jump.Value);
        var pending = new Stack<Expr>(roots.Concat(values[-1]));
        var seen = new HashSet<Expr>();
        while (pending.TryPop(out var root))
        {
            var nodes = Expr.Walk([root], seen.Contains);
            seen.UnionWith(nodes);
            foreach (var input in nodes.Where(node => node.Op is Op.State or Op.Lag))
            {
                var state = equations.StateOf(input.Index);
                matters[state] = true;
                foreach (var cause in values[state].Append(rates[state]))
                    pending.Push(cause);
            }
        }
        return matters;
    }
}
