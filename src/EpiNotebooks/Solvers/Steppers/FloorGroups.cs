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

    public static FloorGroups Of(Equations equations) => Made.Of(equations);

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
