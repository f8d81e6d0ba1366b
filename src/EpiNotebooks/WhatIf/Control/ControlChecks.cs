namespace EpiNotebooks;

/// <summary>Whether a model uses a parameter in a way that lets a plan change it during a run.</summary>
internal sealed class ControlChecks(ControlProblem problem, ParameterRange control)
{
    private readonly ModelDefinition _definition = problem.Model.Definition;
    private readonly Equations _equations = problem.Model.Equations;

    /// <summary>The control, and the parameters that are defined from it.</summary>
    private HashSet<int> Moved =>
        field ??= [.. Enumerable.Range(0, _definition.Parameters.Length).Where(Follows).Append(control.Slot)];

    /// <summary>All that a run works out.</summary>
    private Expr[] Used =>
        [
            .. _equations.Rates,
            .. problem.Quantities.Select(_definition.Quantity),
            .. _equations.Events.Select(rule => rule.Condition).OfType<Expr>(),
            .. _equations.Events.SelectMany(rule => rule.Assignments).Select(assignment => assignment.Value),
        ];

    /// <summary>
    /// Those of the parameters that are defined from the control. They read the <see cref="Settings"/>.
    /// </summary>
    private IEnumerable<Expr> Formulas =>
        Moved.Where(slot => slot != control.Slot).Select(slot => _definition.Values.Parameters[slot]);

    /// <summary>Whether the model takes a root of something that the control makes 0 at this value.</summary>
    public bool IsSteepAt(double value)
    {
        var there = problem.Model.WithSlots((control.Slot, value));
        var between = problem.Model.WithSlots((control.Slot, (control.Low + control.High) / 2));

        // Any states will do that are not 0 themselves.
        double[] inputs = [.. _equations.Inputs.Select((_, index) => 1 / (index + Math.PI))];
        double InRun(Expr part, Model model) =>
            new Routine([part]).Evaluate(problem.Until / Math.PI, inputs, model.ParameterValues, [])[0];
        double InFormula(Expr part, Model model) =>
            new Routine([part]).Evaluate(0, [], model.CopySettings().Given, model.CopySettings().IsGiven)[0];

        bool HasRoot(IEnumerable<Expr> expressions, Func<Expr, Model, double> valueOf) =>
            Expr.Walk(expressions)
                .Where(node => node.Op == Op.Sqrt || node.Op == Op.Power && valueOf(node.B!, there) < 1)
                .Any(root => valueOf(root.A!, there) == 0 && valueOf(root.A!, between) > 0);

        return HasRoot(Used, InRun) || HasRoot(Formulas, InFormula);
    }

    /// <exception cref="InputException">It cannot be a control.</exception>
    public string[] Warnings()
    {
        if (Reads(_equations.Lags.Select(lag => lag.Delay).Concat(_equations.Feeds.Select(feed => feed.Delay))))
            throw Refusal("it sets a delay. Compare constant delays with Sweep or Find");
        if (Reads(_equations.Events.Select(rule => rule.Timing).OfType<Timing<Expr>>().SelectMany(Times)))
            throw Refusal("it sets the time of an event. Compare such times with Sweep or Find");
        if (Array.Find(_equations.Events, Sets) is { } setter)
            throw Refusal($"the event {setter} sets it too. Give the plan a parameter of its own");

        if (Expr.Walk([.. Used, .. Formulas]).Any(JumpsWithControl))
        {
            throw Refusal(
                "a condition or a floor makes the model jump when it changes, so no slope leads to the best plan. "
                    + "Use min, max or a steep smooth function"
            );
        }

        var starts = StatesThatStartFromIt();
        if (!Reads(Used))
        {
            throw Refusal(
                starts == ""
                    ? "no rate, cost or limit uses it, so changing it does nothing"
                    : $"it only sets where {starts} starts. Compare starts with Sweep or Find"
            );
        }
        var usual = $"{control.Name} = {Numbers.Text(problem.Model.ValueOf(control.Slot))}";
        return starts == "" ? [] : [$"the plan begins at t = 0, so {starts} starts as it does with {usual}"];
    }

    private static Expr[] Times(Timing<Expr> timing) => [timing.First, timing.Every, timing.Until];

    private bool Follows(int slot)
    {
        // A value that was set no longer follows its formula.
        var withSettings = Rewriter.ReplacingInputs(input =>
            input.Op != Op.Extra ? input
            : input.Index == control.Slot || problem.Model.IsSet(input.Index) ? input.Graph.One
            : input.Graph.Zero
        );
        var values = _definition.Values;
        var formula = _definition.IsParameter(slot)
            ? values.Parameters[slot]
            : values.Initial[slot - _definition.Parameters.Length];
        return ValueFormulas.Follow([withSettings.Rewrite(formula)], [control.Slot]);
    }

    private bool Reads(IEnumerable<Expr> expressions)
    {
        var delayed = _equations.Feeds.Where(feed => !feed.IsInput && Moved.Contains(feed.Index));
        return ValueFormulas.Follow(expressions, [.. Moved, .. delayed.Select(feed => feed.Level)]);
    }

    private bool Sets(EventRule rule) =>
        rule.Assignments.Any(each => each.Kind == NameKind.Parameter && each.Index == control.Slot);

    /// <summary>
    /// A condition on the solution is crossed at a time that moves smoothly with the plan. No other is.
    /// </summary>
    private bool JumpsWithControl(Expr node) =>
        (node.IsTest || node.Op == Op.Floor) && !node.DependsOn(Uses.Solution) && Reads([node]);

    private string StatesThatStartFromIt() =>
        string.Join(
            " and ",
            _definition.States.Where(
                (_, state) =>
                    Follows(_definition.Parameters.Length + state)
                    || _definition.Histories[state] is { } history && Reads([history])
            )
        );

    private InputException Refusal(string reason) => new($"{control.Name} cannot be a control: {reason}");
}
