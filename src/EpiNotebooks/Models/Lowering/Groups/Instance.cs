namespace EpiNotebooks;

/// <summary>One value of one variable, with those of the statement and the sums around it.</summary>
/// <param name="Variable">An index's own name, or the b of "b in age".</param>
/// <param name="Index">What it runs over.</param>
/// <param name="Place">That of its value there.</param>
/// <param name="Outer">The variables that were bound before it.</param>
internal sealed record Instance(string Variable, GroupIndex Index, int Place, Instance? Outer)
{
    public string Value => Index.Values[Place];

    public Instance? Find(string variable) => Variable == variable ? this : Outer?.Find(variable);

    /// <summary>Each combination of the variables' values. With no variables there is one, the outer.</summary>
    public static IEnumerable<Instance?> All(IEnumerable<(string Name, GroupIndex Index)> variables, Instance? outer) =>
        variables.Aggregate((IEnumerable<Instance?>)[outer], (heads, variable) =>
            heads.SelectMany(head =>
                Enumerable
                    .Range(0, variable.Index.Count)
                    .Select(place => new Instance(variable.Name, variable.Index, place, head))
            )
        );
}
