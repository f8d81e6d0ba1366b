namespace EpiNotebooks;

/// <summary>Where a problem changes within less than a piece of a plan. The solver's own steps show that.</summary>
internal static class ShortWindows
{
    // As a share of the whole time: the pieces that the search always tries.
    private const double ShortStep = 1.0 / 128;

    /// <summary>Times at which to cut a plan, the most urgent first. None if the problem is smooth.</summary>
    public static double[] Cuts(ControlledSystem system, PlanGrid plan)
    {
        var rates = system.Equations.Rates;
        if (!system.Problem.Model.Equations.HasTimeline && Landmarks.All(Expr.Walk(rates)).Length == 0)
            return [];

        // A control at its bound may hide the window, as 0 does any factor on it. So the middle is tried too.
        var middle = PlanGrid.Even(system.Problem.Controls.Length, 1, plan.Until, (_, _) => 0.5);
        var halfway = plan.With(Array.ConvertAll(plan.Shares, share => (share + 0.5) / 2));
        var known = plan.Starts.ToHashSet();
        return
        [
            .. Steps(system, middle)
                .Concat(Steps(system, halfway).Where(step => !known.Contains(step.Start) && !known.Contains(step.End)))
                .Where(step => step.End - step.Start < ShortStep * plan.Until)
                .OrderBy(step => step.End - step.Start)
                .SelectMany(step => new[] { step.Start, step.End })
                .Distinct(),
        ];
    }

    private static List<Step> Steps(ControlledSystem system, PlanGrid plan)
    {
        try
        {
            return new ControlledRun(system, plan).Steps;
        }
        catch (Exception error) when (error is SimulationException or InputException)
        {
            return [];
        }
    }
}
