namespace EpiNotebooks;

/// <summary>What sets the floor of each state's allowed error.</summary>
/// <param name="Leaders">
/// The state under which each is grouped. The infected share a floor, under the first of them.
/// </param>
/// <param name="Follows">
/// Whether the floor follows the group's present size: for the infected, and a state whose rate vanishes with it.
/// </param>
internal sealed record FloorGroups(int[] Leaders, bool[] Follows)
{
    private static readonly Memo<Equations, FloorGroups> Made = new(Find);
    private static readonly Memo<Equations, int, bool> Proportional = new();

    public static FloorGroups Of(Equations equations) => Made.Of(equations);

    /// <summary>
    /// Whether each term in a group's rates has one of its states as a factor, so that rounding shrinks with them.
    /// </summary>
    public static bool IsProportional(Equations equations, int leader) =>
        Proportional.Of(equations, leader, () => FindProportional(equations, leader));

    private static bool FindProportional(Equations equations, int leader)
    {
        var leaders = Of(equations).Leaders;
        var rates = equations.Rates.Where((_, state) => leaders[state] == leader).ToArray();
        var multiples = new HashSet<Expr>();
        foreach (var node in Expr.Walk(rates))
        {
            // In (1 − exp(−I))/I the noise is as large as the value.
            if (node.Op == Op.Divide && Has(node.B))
                return false;
            var isMultiple = node.Op switch
            {
                Op.Constant => node.Is(0),
                Op.State or Op.Lag => leaders[equations.StateOf(node.Index)] == leader,
                Op.Negate or Op.Divide or Op.Abs => Has(node.A),
                Op.Add or Op.Subtract => Has(node.A) && Has(node.B),
                // A corner adds no rounding: it takes the multiple, or else something far from zero.
                Op.Multiply or Op.Min or Op.Max => Has(node.A) || Has(node.B),
                Op.Select => Has(node.B) && Has(node.C),
                _ => false,
            };
            if (isMultiple)
                multiples.Add(node);
        }
        return Array.TrueForAll(rates, Has);

        bool Has(Expr? node) => multiples.Contains(node!);
    }

    private static FloorGroups Find(Equations equations)
    {
        var states = Enumerable.Range(0, equations.Count).ToArray();
        var infected = equations.Infected.ToHashSet();
        return new(
            Array.ConvertAll(states, state => infected.Contains(state) ? equations.Infected[0] : state),
            Array.ConvertAll(states, state => infected.Contains(state) || Vanishes(state))
        );

        bool Vanishes(int state) =>
            Rewriter
                .ReplacingInputs(input =>
                    input.DependsOn(Uses.Solution) && equations.StateOf(input.Index) == state
                        ? equations.Graph.Zero
                        : input
                )
                .Rewrite(equations.Rates[state])
                .Is(0);
    }
}
