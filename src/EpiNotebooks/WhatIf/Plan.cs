namespace EpiNotebooks;

/// <summary>A time over which a plan holds one control at one value. It includes its start but not its end.</summary>
public sealed record PlanStep(string Control, double From, double To, double Value);

/// <summary>
/// A value for each control at each time, and how it turns out. A notebook shows it as a chart and a summary.
/// </summary>
public sealed class Plan
{
    // The share of a limit by which the solver's error may pass it, at the usual tolerance.
    private const double Rounding = 1e-6;

    private readonly double[] _sizes;

    /// <param name="problem">What it is a plan for.</param>
    /// <param name="steps">The plan itself.</param>
    /// <param name="tolerance">That of its run.</param>
    /// <param name="sizes">For each limit, the size of its quantity.</param>
    /// <param name="doubts">More warnings, once it has been run.</param>
    internal Plan(
        ControlProblem problem,
        IEnumerable<PlanStep> steps,
        double tolerance,
        double[] sizes,
        Func<Plan, IEnumerable<string>> doubts
    )
    {
        (Problem, _sizes) = (problem, sizes);
        Steps = steps.ToArray().AsReadOnly();
        Run = ApplyTo(problem.Model).Simulate(problem.Until, tolerance);
        Cost = Run.Cumulative(problem.Cost);
        Spent = problem.Budget is { } budget ? Run.Cumulative(budget.Quantity) : double.NaN;
        Peak = problem.Cap is { } cap ? Run.Peak(cap.Quantity) : null;
        var slack = Math.Max(Rounding, 10 * tolerance);
        Broken = [.. problem.Limits.Where((limit, index) => Reached(limit) > limit.Most + slack * sizes[index])];
        Warnings =
        [
            .. Broken.Select(limit => $"the plan breaks {limit}: it reaches {Numbers.Text(Reached(limit), 7)}"),
            .. doubts(this),
            .. problem.Warnings,
            .. Run.Warnings,
        ];
    }

    /// <summary>The integral of the cost, along <see cref="Run"/>.</summary>
    public double Cost { get; }

    /// <summary>The integral of the budget's quantity, or NaN if there is no budget.</summary>
    public double Spent { get; }

    /// <summary>A fresh simulation of the model, with the plan as events in its text.</summary>
    public Trajectory Run { get; }

    /// <summary>For each control in turn, in order of time.</summary>
    public IReadOnlyList<PlanStep> Steps { get; }

    /// <summary>Limits that it breaks, reasons to doubt that it is the best plan, and the warnings of its run.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ControlProblem Problem { get; }

    /// <summary>The model left to itself, as far as it can be run.</summary>
    internal Trajectory Baseline => field ??= Problem.Model.TrySimulate(Problem.Until);

    /// <summary>That of the capped quantity.</summary>
    internal Extreme? Peak { get; }

    /// <summary>The limits that the run passes.</summary>
    internal Limit[] Broken { get; }

    /// <summary>
    /// A model with this plan as events, to try it with other values or in a sweep. After the plan's end, each control
    /// keeps its last value.
    /// </summary>
    public Model ApplyTo(Model model)
    {
        var definition = model.Definition;
        var names = Problem.Controls.ToDictionary(
            control => control.Name,
            control => ControlProblem.ParameterName(definition, control.Name)
        );
        var events =
            from step in Steps
            group $"{names[step.Control]} = {Numbers.Exact(step.Value)}" by step.From into moment
            orderby moment.Key
            select $"at {Numbers.Exact(moment.Key)} : {string.Join(", ", moment)}";
        return model.Extend(string.Join('\n', events));
    }

    /// <summary>
    /// The same plan, carried out so much later. Until then each control has the model's own value, and what falls
    /// after the end is lost.
    /// </summary>
    public Plan Late(double time)
    {
        var until = Problem.Until;
        if (!(time >= 0 && time < until))
        {
            throw new InputException(
                $"the plan is late by {Numbers.Text(time)}, but that must be at least 0 and below {Numbers.Text(until)}"
            );
        }
        var steps =
            from control in Problem.Controls
            let waiting = new PlanStep(control.Name, -time, 0, Problem.Model.ValueOf(control.Slot))
            from step in Steps.Where(step => step.Control == control.Name).Prepend(waiting)
            where step.From < step.To && step.From + time < until
            select step with
            {
                From = step.From + time,
                To = Math.Min(until, step.To + time),
            };
        return new Plan(Problem, steps, Run.Tolerance, _sizes, _ => []);
    }

    public override string ToString() =>
        $"Plan for {string.Join(", ", Problem.Controls.Select(control => control.Name))} "
        + $"to t = {Numbers.Text(Problem.Until)}, with cost {Numbers.Text(Cost)}";

    /// <summary>What the run makes of the budget's integral, or of the cap's quantity.</summary>
    internal double Reached(Limit limit) => limit == Problem.Budget ? Spent : Peak!.Value;
}
