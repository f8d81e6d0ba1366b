namespace EpiNotebooks;

/// <summary>Questions of the form: what is the best use of limited means?</summary>
public static class Campaigns
{
    // Enough to keep a limit, and few enough to read.
    private const int Digits = 10;

    // The share of the cost by which the search's own runs may differ from the fresh one.
    private const double Agreement = 1e-5;

    /// <summary>The course of a parameter over time that gives the least cost.</summary>
    /// <param name="model">The model, with its values.</param>
    /// <param name="control">The parameter, and its bounds. One with an index is planned for each group.</param>
    /// <param name="until">The end time.</param>
    /// <param name="cost">A quantity, whose integral is minimised.</param>
    /// <param name="budget">A quantity, and the most that its integral may be.</param>
    /// <param name="cap">A quantity, and the most that it may be at any time.</param>
    /// <param name="options">Threads, cancellation, and the solver's tolerance. A looser one gives a coarser plan.</param>
    /// <exception cref="AnalysisException">
    /// No plan was found that meets the budget and the cap. The message says how near it gets.
    /// </exception>
    public static Plan OptimalControl(
        this Model model,
        (string Name, double From, double To) control,
        double until,
        string cost,
        (string Quantity, double Most)? budget = null,
        (string Quantity, double Most)? cap = null,
        WorkOptions? options = null
    ) => model.OptimalControl([control], until, cost, budget, cap, options);

    /// <summary>The same for several parameters at once.</summary>
    public static Plan OptimalControl(
        this Model model,
        IEnumerable<(string Name, double From, double To)> controls,
        double until,
        string cost,
        (string Quantity, double Most)? budget = null,
        (string Quantity, double Most)? cap = null,
        WorkOptions? options = null
    )
    {
        options ??= new();
        var problem = new ControlProblem(
            model,
            controls,
            until,
            cost,
            Limit.Of("budget", budget),
            Limit.Of("cap", cap)
        );
        var found = PlanSearch.Run(problem, options);
        var steps = Steps(problem, found.Plan.WithoutRepeats());
        var plan = new Plan(problem, steps, options.Tolerance, found.Sizes, fresh => Doubts(fresh, found, options));
        return !found.IsFeasible && plan.Broken is [var limit, ..] ? throw Unmet(plan, limit) : plan;
    }

    private static IEnumerable<string> Doubts(Plan fresh, SearchResult found, WorkOptions options)
    {
        var size = fresh.Run.Cumulative($"abs({fresh.Problem.Cost})");
        return Math.Abs(fresh.Cost - found.Cost) <= Math.Max(Agreement, 100 * options.Tolerance) * size
            ? found.Warnings
            : found.Warnings.Append(
                $"the search saw a cost of {Numbers.Text(found.Cost)}, but a fresh run of its plan gives "
                    + $"{Numbers.Text(fresh.Cost)}. Lower the tolerance"
            );
    }

    private static IEnumerable<PlanStep> Steps(ControlProblem problem, PlanGrid grid)
    {
        double Time(double time) => time == problem.Until ? time : Numbers.Round(time, Digits);

        return from control in problem.Controls.Index()
            let range = control.Item
            from piece in grid.Of(control.Index)
            let value = piece.IsAtBound ? piece.ValueIn(range) : Numbers.Round(piece.ValueIn(range), Digits)
            select new PlanStep(range.Name, Time(piece.From), Time(piece.To), Math.Clamp(value, range.Low, range.High));
    }

    private static AnalysisException Unmet(Plan nearest, Limit limit)
    {
        var isBudget = limit == nearest.Problem.Budget;
        var means = isBudget || nearest.Problem.Budget is null ? "the bounds" : "the bounds and the budget";
        var reached = isBudget ? $"needs {Numbers.Text(nearest.Spent)}" : $"peaks at {nearest.Peak}";
        return new($"{limit} cannot be met within {means}: the nearest plan that was found {reached}");
    }
}
