namespace EpiNotebooks;

/// <summary>
/// A model's equations with more states: a running total for each count, and then all states' derivatives along each of
/// some directions. The slopes of the parameters along those directions are more parameters, a whole set for each.
/// </summary>
internal sealed class ObservedSystem
{
    private const string TotalName = "an observed total";

    private static readonly Memo<ModelDefinition, string, ObservedSystem> Made = new();

    private readonly ModelDefinition _model;
    private readonly bool[][] _moves;

    private ObservedSystem(ModelDefinition model, Observation[] observations, bool[][] moves)
    {
        (_model, _moves) = (model, moves);
        var own = model.Equations;
        var quantities = Array.ConvertAll(observations, each => model.Quantity(each.Quantity));
        var counted = quantities.Where((_, i) => observations[i].Periods is not null).Distinct().ToArray();
        Block = own.Count + counted.Length;
        var added = Block * (1 + moves.Length) - own.Count;

        // Lags are numbered after the states.
        var renumber = Rewriter.ReplacingInputs(input =>
            input.Op == Op.Lag ? own.Graph.Input(Op.Lag, input.Index + added) : input
        );
        var rates = renumber.Rewrite(own.Rates.Concat(counted));
        string[] names = [.. own.States, .. Enumerable.Repeat(TotalName, added)];
        Equations = new Equations(
            own.Graph,
            names,
            WithSlopes(rates),
            own.Lags,
            [.. own.NonNegative, .. new bool[added]],
            own.Infected
        )
        {
            Events = Array.ConvertAll(own.Events, rule => WithCohorts(rule, counted, renumber)),
            Feeds = own.Feeds,
        };
        Readings = [.. observations.Select((each, i) => ReadingOf(Constant(each.Scale, "scale") * Observed(i), rates))];
        Lags = Array.ConvertAll(observations, each => new Routine(WithSlopes([Constant(each.Lag, "lag")])));

        Expr Constant(string text, string role) => Reporting.Constant(model, text, role);

        Expr Observed(int i) =>
            observations[i].Periods is null
                ? renumber.Rewrite(quantities[i])
                : own.Graph.Input(Op.State, own.Count + Array.IndexOf(counted, quantities[i]));
    }

    public Equations Equations { get; }

    /// <summary>The model's states and the totals.</summary>
    public int Block { get; }

    /// <summary>
    /// For each observation: its scaled value or total, and with directions the slope along each and then in time.
    /// </summary>
    public Routine[] Readings { get; }

    /// <summary>For each observation: its lag, and the lag's slope along each direction.</summary>
    public Routine[] Lags { get; }

    /// <param name="model">The model.</param>
    /// <param name="observations">What is read from it.</param>
    /// <param name="moves">For each direction, whether each parameter changes along it.</param>
    public static ObservedSystem Of(ModelDefinition model, Observation[] observations, bool[][] moves)
    {
        var read = observations.Select(each => $"{each.Quantity}\n{each.Periods is null}\n{each.Scale}\n{each.Lag}");
        var key = string.Join('\n', read.Concat(moves.Select(each => string.Concat(each))));
        return Made.Of(model, key, () => new(model, observations, moves));
    }

    /// <summary>
    /// A cohort leaves a fixed duration all at once, so the event that moves it must add to the totals.
    /// </summary>
    private EventRule WithCohorts(EventRule rule, Expr[] counted, Rewriter renumber)
    {
        var (own, renumbered) = (_model.Equations, rule.Rewritten(renumber.Rewrite));
        var additions =
            from total in counted.Index()
            from cohort in _model.Quantities.CohortsIn(total.Item)
            from moved in renumbered.Assignments
            where moved.Kind == NameKind.Parameter && moved.Index == cohort.Moved
            let state = own.Count + total.Index
            let leaving = moved.Value - own.Graph.Input(Op.Parameter, cohort.Moved)
            let after = own.Graph.Input(Op.State, state) + renumber.Rewrite(cohort.Weight) * leaving
            select new Assignment(NameKind.State, state, moved.Name.Renamed(TotalName), after);
        return new(rule.Syntax, renumbered.Condition, rule.Timing, [.. renumbered.Assignments, .. additions]);
    }

    private Routine ReadingOf(Expr value, Expr[] rates)
    {
        if (_moves.Length == 0)
            return new([value]);
        var speed = Derivatives.Along([value], input => input.Op switch
            {
                Op.State => rates[input.Index],
                Op.Time => input.Graph.One,
                _ => null,
            });
        return new([.. WithSlopes([value]), .. speed]);
    }

    private Expr[] WithSlopes(Expr[] roots) =>
        [.. roots, .. _moves.SelectMany((_, direction) => Along(roots, direction))];

    private Expr[] Along(Expr[] roots, int direction) => Derivatives.Along(roots, input => input.Op switch
            {
                Op.State => input.Graph.Input(Op.State, (direction + 1) * Block + input.Index),
                Op.Parameter when _moves[direction][input.Index] => input.Graph.Input(
                    Op.Parameter,
                    (direction + 1) * _model.Parameters.Length + input.Index
                ),
                _ => null,
            });
}
