namespace EpiNotebooks;

/// <summary>
/// A model that can follow any plan without being read again, with the integrals of the cost and the budget as more
/// states. The plan arrives as inputs, and one event copies them to the controls whenever a clock ticks.
/// </summary>
internal sealed class ControlledSystem
{
    private readonly Model _model;
    private readonly string _clock;
    private readonly string[] _inputs;

    public ControlledSystem(ControlProblem problem, double tolerance)
    {
        (Problem, Tolerance) = (problem, Simulation.CheckedTolerance(tolerance));
        _clock = Unused("plan_clock");
        _inputs = [.. problem.Controls.Select((_, index) => Unused($"plan_value_{index}"))];
        var seen = Unused("plan_seen");
        var copies = problem.Controls.Zip(_inputs, (control, input) => $"{control.Name} = {input}");
        _model = problem.Model.Extend(
            $"""
            input {string.Join(", ", _inputs.Prepend(_clock).Select(name => $"{name} as steps"))}
            param {seen} = 0
            when {_clock} > {seen} : {seen} = {_clock}, {string.Join(", ", copies)}
            """
        );

        var own = _model.Solving;
        var added = problem.Integrands.Length;

        // Lags are numbered after the states.
        var renumber = Rewriter.ReplacingInputs(input =>
            input.Op == Op.Lag ? own.Graph.Input(Op.Lag, input.Index + added) : input
        );
        Equations = new Equations(
            own.Graph,
            [.. own.States, .. problem.Integrands.Select(text => $"the integral of {Names.Shortened(text)}")],
            [.. renumber.Rewrite(own.Rates), .. problem.Integrands.Select(Quantity)],
            own.Lags,
            [.. own.NonNegative, .. new bool[added]],
            own.Infected
        )
        {
            Events = Array.ConvertAll(own.Events, rule => CountingCohorts(rule).Rewritten(renumber.Rewrite)),
            Feeds = own.Feeds,
        };
        CostState = own.Count;
        PlanLevels = Array.ConvertAll(_inputs, name =>
            own.Feeds.First(feed => feed.IsInput && Definition.Inputs[feed.Index] == name).Level
        );

        var switched = SwitchedRates.Of(Equations);
        var signs = switched.Surfaces.Length;
        Rates = new SmoothMap(Array.ConvertAll(Equations.Rates, switched.Freeze), Varies, signs);
        Capped = problem.Cap is { } cap
            ? new SmoothMap([switched.Freeze(Quantity(cap.Quantity))], Varies, signs)
            : null;
        Surfaces = Array.ConvertAll(switched.Surfaces, surface =>
            surface.DependsOnSolution ? new SmoothMap([surface.Level], Varies, signs) : null
        );
        Conditions = new Routine([.. Equations.Events.Select(rule => rule.Condition).OfType<Expr>()]);
        NewValues = Array.ConvertAll(Equations.Events, rule => new SmoothMap(
            [.. rule.Assignments.Select(each => each.Value)],
            input => input.Op == Op.Time || Varies(input),
            extras: 0
        ));
        Changing =
        [
            .. Enumerable
                .Range(0, Definition.Parameters.Length)
                .Where(index => Varies(own.Graph.Input(Op.Parameter, index))),
        ];
        ChangingValues = new SmoothMap(
            Array.ConvertAll(Changing, index => Definition.Values.Parameters[index]),
            input => input.Op == Op.Parameter && Changing.Contains(input.Index),
            Definition.SlotCount
        );

        Expr Quantity(string text) => renumber.Rewrite(_model.WithoutZeroDelays(Definition.Quantity(text)));
    }

    public ControlProblem Problem { get; }
    public double Tolerance { get; }
    public Equations Equations { get; }
    public ModelDefinition Definition => _model.Definition;

    /// <summary>The integral of the cost. That of the budget comes next.</summary>
    public int CostState { get; }

    /// <summary>For each control, the hidden parameter that holds its planned value.</summary>
    public int[] PlanLevels { get; }

    public SmoothMap Rates { get; }
    public SmoothMap? Capped { get; }

    /// <summary>The level of each switching surface; null if time alone decides it.</summary>
    public SmoothMap?[] Surfaces { get; }

    /// <summary>That of each event that has one.</summary>
    public Routine Conditions { get; }

    /// <summary>What each event sets.</summary>
    public SmoothMap[] NewValues { get; }

    /// <summary>The parameters that events set, and those that are defined from them.</summary>
    public int[] Changing { get; }

    /// <summary>Their values, from the <see cref="Settings"/>.</summary>
    public SmoothMap ChangingValues { get; }

    public Model Following(PlanGrid plan)
    {
        // A piece that repeats the one before leaves no corner at its echo, but its derivative has one there.
        var echoes =
            from feed in Equations.Feeds.Where(feed => !feed.IsInput)
            from start in plan.Starts
            select start + _model.ParameterValues[feed.DelayIndex];
        double[] ticks = [.. plan.Starts.Union(echoes.Where(time => time < plan.Until)).Order()];
        var model = _model.With(_clock, ticks, ticks.Select((_, tick) => tick + 1.0));
        foreach (var (control, range) in Problem.Controls.Index())
        {
            var pieces = plan.Of(control);
            model = model.With(
                _inputs[control],
                pieces.Select(piece => piece.From),
                pieces.Select(piece => piece.ValueIn(range))
            );
        }
        return model;
    }

    /// <summary>The cohorts of a fixed duration move by an event, which must add them to each integral.</summary>
    private EventRule CountingCohorts(EventRule rule)
    {
        var gains =
            from integrand in Problem.Integrands.Index()
            let gain = Definition.Quantities.MovedBy(rule, Definition.Quantity(integrand.Item))
            where !gain.Is(0)
            let state = _model.Equations.Count + integrand.Index
            let total = gain.Graph.Input(Op.State, state) + _model.WithoutZeroDelays(gain)
            select new Assignment(NameKind.State, state, rule.Syntax.At, total);
        return new(rule.Syntax, rule.Condition, rule.Timing, [.. rule.Assignments, .. gains]);
    }

    private bool Varies(Expr input) =>
        input.Op is Op.State or Op.Lag
        || input.Op == Op.Parameter
            && (
                Definition.UsesChanging([input])
                || PlanLevels.Contains(input.Index)
                || Equations.Feeds.Any(feed => !feed.IsInput && feed.Level == input.Index)
            );

    private string Unused(string name) => Problem.Model.Definition.Find(name) is null ? name : Unused(name + "x");
}
