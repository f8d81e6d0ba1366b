namespace EpiNotebooks;

/// <summary>Plans as tables.</summary>
internal static class PlanViews
{
    private const int MostStepsInWords = 5;
    private const int Digits = 6;

    /// <summary>The cost and each limit, with and without the plan.</summary>
    public static Table Of(Plan plan)
    {
        var problem = plan.Problem;
        List<object[]> rows = [Row($"cost: total of {problem.Cost}", run => run.Cumulative(problem.Cost), null)];
        if (problem.Budget is { } budget)
            rows.Add(Row($"budget: total of {budget.Quantity}", run => run.Cumulative(budget.Quantity), budget));
        if (problem.Cap is { } cap)
            rows.Add(Row($"cap: peak of {cap.Quantity}", run => run.Peak(cap.Quantity).Value, cap));

        string[] headings = ["", "with no plan", "with the plan", "limit"];
        var columns = problem.Limits.Length == 0 ? headings.Length - 1 : headings.Length;
        string[] failure = plan.Baseline.Failure is { } cause ? [$"With no plan, the run stops early: {cause}."] : [];
        return new Table(headings.Take(columns), rows.Select(row => row.Take(columns)))
        {
            Notes = [.. plan.Steps.GroupBy(step => step.Control).SelectMany(InWords), .. failure, .. Caveats.Of(plan)],
        };

        object[] Row(string label, Func<Trajectory, double> measure, Limit? limit) =>
            [
                label,
                plan.Baseline.Failure is null ? Numbers.Round(measure(plan.Baseline), Digits) : "–",
                Numbers.Round(measure(plan.Run), Digits),
                limit is null ? "" : limit.Most,
            ];
    }

    public static Table Of(IEnumerable<PlanStep> steps) =>
        new(
            ["control", "from", "to", "value"],
            steps.Select(step => new object[] { step.Control, step.From, step.To, step.Value })
        );

    /// <summary>A sentence for a control that has few steps. Any other is best read from the chart.</summary>
    private static IEnumerable<string> InWords(IGrouping<string, PlanStep> steps)
    {
        if (steps.Count() > MostStepsInWords)
            return [];
        var parts = steps.Select(step => $"{Numbers.Text(step.Value, 4)} until t = {Numbers.Text(step.To, 4)}");
        return [$"{steps.Key} is {string.Join(", then ", parts)}."];
    }
}
