namespace EpiNotebooks;

/// <summary>The states and parameters of a model's text. They have the first places among all of each.</summary>
internal sealed class ShownNames
{
    // For each hidden stage, its place among all states and that of its compartment.
    private readonly (int Stage, int Compartment)[] _laterStages;

    public ShownNames(LoweredModel lowered, Scope scope)
    {
        States = Declared(NameKind.State);
        Parameters = Declared(NameKind.Parameter);
        _laterStages =
        [
            .. from stages in lowered.Core.Stages.Values
            from stage in stages.Skip(1)
            select (PlaceOf(stage), PlaceOf(stages[0])),
        ];

        string[] Declared(NameKind kind) =>
            [.. lowered.Outline.Declarations.Where(each => each.Kind == kind).Select(each => each.Name.Text)];

        int PlaceOf(string state) => scope.IndexOf(scope.Find(state)!);
    }

    public string[] States { get; }

    public string[] Parameters { get; }

    /// <summary>The states, with each name that has an index once.</summary>
    public string[] Compartments => field ??= [.. States.Select(Names.Family).Distinct()];

    public bool IsHidden(int state) => state >= States.Length;

    public NamedValues OfState(double[] state) => new(States, WithStagesSummed(state));

    public NamedValues OfParameters(double[] values) => new(Parameters, values[..Parameters.Length]);

    private double[] WithStagesSummed(double[] state)
    {
        if (state.Length == States.Length)
            return state;
        var shown = state[..States.Length];
        foreach (var (stage, compartment) in _laterStages)
            shown[compartment] += state[stage];
        return shown;
    }
}
