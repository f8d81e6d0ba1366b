namespace EpiNotebooks;

/// <summary>Refuses values with which no run can start.</summary>
internal static class ValueChecks
{
    private static readonly Memo<ModelDefinition, Routine> Conditions = new(definition =>
        new([.. definition.Requirements.Select(requirement => requirement.Holds)])
    );

    public static void Check(Model model)
    {
        CheckFinite(model);
        if (model.OpenParameters.Length > 0)
            return;
        CheckRequirements(model);
        var equations = model.Equations;
        for (var lag = 0; lag < equations.Lags.Length; lag++)
            CheckDelay(model, equations.Lags[lag].Delay, equations.Lags[lag].At, model.Delays[lag]);
        foreach (var feed in equations.Feeds)
            CheckDelay(model, feed.Delay, feed.At, model.ParameterValues[feed.DelayIndex]);
        if (equations.Events.Length == 0)
            return;
        foreach (var (rule, timing) in equations.Events.Where(rule => rule.Timing is not null).Zip(model.Timings))
            CheckTiming(rule, timing);
    }

    public static InputException StillOpen(string[] names)
    {
        var cure = Advice.Worded($"--set {names[0]}=0.5", $"With((\"{names[0]}\", 0.5))");
        var verb = names.Length == 1 ? "is" : "are";
        return new($"this needs numbers, but {string.Join(", ", names)} {verb} open. Give each a value, as in {cure}");
    }

    private static void CheckRequirements(Model model)
    {
        var requirements = model.Definition.Requirements;
        if (requirements.Length == 0)
            return;
        var failed = Array.IndexOf(Conditions.Of(model.Definition).Evaluate(0, [], model.ParameterValues, []), 0);
        if (failed >= 0)
            throw requirements[failed].Source.Condition.At.Error(requirements[failed].Source.Failure);
    }

    private static void CheckFinite(Model model)
    {
        var definition = model.Definition;
        var isOpen = model.OpenParameters.Length > 0;
        if (!isOpen && model.InitialValues.AllFinite() && model.ParameterValues.AllFinite())
            return;
        // A value that was set is the likelier cause, so it is named before those that follow from it.
        var faulty = Enumerable
            .Range(0, definition.SlotCount)
            .Where(slot => !double.IsFinite(model.ValueIfAny(slot)) && (!isOpen || model.IsSet(slot)))
            .OrderBy(slot => !model.IsSet(slot));
        foreach (var slot in faulty)
        {
            var name = definition.Find(definition.SlotName(slot))!.Name;
            var role = definition.IsParameter(slot) ? "parameter" : "the initial value of";
            var cause = $"{role} {name.Quoted} is {Numbers.Text(model.ValueIfAny(slot))}, but must be a finite number";
            throw model.IsSet(slot) ? new InputException(cause) : name.Error(cause);
        }
    }

    private static void CheckDelay(Model model, Expr formula, Token at, double delay)
    {
        if (delay >= 0 && double.IsFinite(delay))
            return;
        var names = Expr.Walk([formula])
            .Where(node => node.Op == Op.Parameter)
            .Select(node => model.Definition.Parameters[node.Index] + " ");
        throw at.Error(
            $"the delay {string.Join("and ", names)}of {at.Quoted} is {Numbers.Text(delay)}, "
                + "but must be finite and not negative"
        );
    }

    private static void CheckTiming(EventRule rule, Timing<double> timing)
    {
        var at = rule.Syntax.At;
        if (!(timing.First >= 0 && double.IsFinite(timing.First)))
        {
            throw at.Error(
                $"the time of the event is {Numbers.Text(timing.First)}, but must be finite and not negative"
            );
        }

        if (!(timing.Every > 0 && double.IsFinite(timing.Every)))
        {
            throw at.Error(
                $"the event repeats every {Numbers.Text(timing.Every)}, which must be a finite number above 0"
            );
        }

        if (double.IsNaN(timing.Until))
            throw at.Error("the last time of the event (until) is NaN");
    }
}
