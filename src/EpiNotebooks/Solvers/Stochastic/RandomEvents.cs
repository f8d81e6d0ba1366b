namespace EpiNotebooks;

/// <summary>The events and inputs of one random run, among whole individuals.</summary>
internal sealed class RandomEvents(JumpProcess process, Random random)
{
    private const int SearchBudget = 3000;

    private readonly Timeline _timeline = new(process.Model, process.Model.Solving.Events, process.Times[^1]);
    private readonly double[] _conditions = new double[process.Conditions.Results.Length];

    // A moment is looked at once. From then on, conditions are read as they are just after it.
    private double _settled = double.NegativeInfinity;

    public double[] Parameters => _timeline.Values.Parameters;

    public double Next => _timeline.Next;

    /// <summary>Fires all that is due. True if the parameters may have changed.</summary>
    public bool Pass(double time, double[] state)
    {
        var hasChanged = _timeline.MoveTo(time);
        _timeline.ForgetTriggered();
        if (process.ConditionsInTime.Length > 0 && time > _settled)
            SeeInstant(time, state);
        while (NextDue(time, state) is { } rule)
        {
            _timeline.Fire(rule, [.. state], state);
            RoundStates(rule, time, state);
            hasChanged |= rule.SetsParameter;
        }
        return hasChanged;
    }

    /// <summary>Whether any condition is not as it was when last passed.</summary>
    public bool Changes(double time, double[] state)
    {
        if (!_timeline.HasConditions)
            return false;
        process.Conditions.Evaluate(Math.Max(time, _settled), state, Parameters, [], _conditions);
        return _timeline.Differs(_conditions);
    }

    /// <summary>
    /// The first time up to another at which a condition changes while the state stays as it is, or null.
    /// </summary>
    public double? FirstChange(double from, double to, double[] state)
    {
        if (process.ConditionsInTime.Length == 0)
            return null;
        var box = Array.ConvertAll(state, Interval.Point);
        return Crossings.First(time => Changes(time, state), IsSettled, from, to, SearchBudget);

        bool IsSettled(double start, double end) =>
            Array.TrueForAll(process.ConditionsInTime, condition =>
                Interval.Of(condition, new(start, end), box, Parameters, []) is var bounds && bounds.Low == bounds.High
            );
    }

    /// <summary>A condition may hold at this instant only, and then rounding must not decide.</summary>
    private void SeeInstant(double time, double[] state)
    {
        var rates = SwitchedRates.Of(process.Model.Solving);
        var signs = new double[rates.Surfaces.Length];
        foreach (var (k, surface) in rates.Surfaces.Index())
        {
            signs[k] = surface.DependsOnSolution
                ? Crossings.SideOf(surface.Routine.Evaluate(time, state, Parameters, signs)[0])
                : surface.SideAt(time, Parameters, signs);
        }
        _timeline.See(rates.Conditions.Evaluate(time, [], Parameters, signs));
        _settled = Crossings.JustAfter(time) + 1e-15;
    }

    private EventRule? NextDue(double time, double[] state)
    {
        if (Changes(time, state))
            _timeline.See(_conditions);
        return _timeline.TakeDue() is { } rule ? process.Model.Solving.Events[rule] : null;
    }

    /// <summary>
    /// Rounds each new count up or down at random, with its mean kept. One draw serves them all, along their running
    /// sum, so an event that only moves people loses and makes nobody.
    /// </summary>
    private void RoundStates(EventRule rule, double time, double[] state)
    {
        if (!rule.SetsState)
            return;
        var (sum, given) = (random.NextDouble(), 0.0);
        foreach (var assignment in rule.Assignments.Where(each => each.Kind == NameKind.State))
        {
            var value = state[assignment.Index];
            if (value < 0)
            {
                throw new SimulationException(
                    $"at t = {Numbers.Text(time)}, "
                        + $"the event {rule} makes {assignment.Name.Text} negative, which a count cannot be",
                    time
                );
            }

            sum += value - Math.Floor(value);
            var extra = Math.Floor(sum) - given;
            state[assignment.Index] = Math.Floor(value) + extra;
            given += extra;
        }
    }
}
