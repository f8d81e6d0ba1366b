namespace EpiNotebooks;

/// <summary>What the states were before time 0. It replaces the <c>history</c> lines of a model's text.</summary>
public sealed class History
{
    private static readonly Memo<ModelDefinition, Compiled> Routines = new(definition => new(definition.Histories));

    private readonly Func<Model, BoundHistory> _bind;

    private History(Func<Model, BoundHistory> bind) => _bind = bind;

    /// <summary>
    /// Functions of the time t &lt; 0 for some states. The others keep the model's own history, and all keep their
    /// initial values.
    /// </summary>
    public static History Of(params (string State, Func<double, double> Value)[] functions) =>
        new(model =>
        {
            var written = Written(model);
            var chosen = new Func<double, double>?[model.Equations.Count];
            foreach (var (state, function) in functions)
                chosen[model.Definition.StateIndex(state)] = function;
            return written with
            {
                Value = (state, time) => chosen[state] is { } function ? function(time) : written.Value(state, time),
            };
        });

    /// <summary>A function of the time t &lt; 0 for one state.</summary>
    public static History Of(string state, Func<double, double> value) => Of((state, value));

    /// <summary>
    /// Goes on from an earlier run: its end is the new time 0, and its final state the new initial state.
    /// </summary>
    public static History From(Trajectory earlier) =>
        new(model =>
        {
            CheckDurations(model.Definition, earlier.Model.Definition);
            var places = Array.ConvertAll(model.Equations.States, earlier.Model.Definition.StateIndex);
            var final = earlier.StateAt(earlier.End);
            return new BoundHistory(
                [.. places.Select(place => final[place])],
                (state, time) => earlier.ValueAt(places[state], earlier.End + time),
                [.. earlier.Breaks.Select(each => each with { Time = each.Time - earlier.End })]
            );
        });

    public static implicit operator History(Trajectory earlier) => From(earlier);

    internal static BoundHistory Bind(History? history, Model model) =>
        history is null ? Written(model) : history._bind(model);

    private static void CheckDurations(ModelDefinition model, ModelDefinition earlier)
    {
        if (model.Lowered.Stays is [var stay, ..])
        {
            throw new InputException(
                $"a run cannot go on from another, which does not say how long each has been in {stay.State.Text}. "
                    + "Make one run with an event, or give the duration stages"
            );
        }
        foreach (
            var state in model.Shown.States.Where(each => model.StatesOf(each).Length != earlier.StatesOf(each).Length)
        )
        {
            throw new InputException($"{state} has another number of stages or groups in the earlier run");
        }
    }

    private static BoundHistory Written(Model model)
    {
        var (initial, parameters) = (model.InitialValues, model.ParameterValues);
        var compiled = Routines.Of(model.Definition);
        var breaks = new List<Break>();
        foreach (var landmark in model.Delays.Length == 0 ? [] : compiled.Landmarks)
        {
            for (
                var time = -model.Delays.Max();
                Crossings.NextZero(landmark, parameters, time, 0) is { } zero;
                time = zero
            )
            {
                breaks.Add(new Break(zero, Break.InState));
            }
        }
        return new BoundHistory(
            initial,
            (state, time) => compiled.States[state]?.Evaluate(time, [], parameters, [])[0] ?? initial[state],
            breaks
        );
    }

    private sealed class Compiled(Expr?[] histories)
    {
        public Routine?[] States { get; } =
            Array.ConvertAll(histories, each => each is null ? null : new Routine([each]));

        public Routine[] Landmarks { get; } = EpiNotebooks.Landmarks.Routines(Expr.Walk(histories.OfType<Expr>()));
    }
}
