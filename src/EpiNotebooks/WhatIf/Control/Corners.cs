namespace EpiNotebooks;

/// <summary>
/// The best plan may hold a run on a corner, as on that of max(0, I − cap). Slopes mean little there, and a search that
/// follows them stalls while it zigzags across.
/// </summary>
internal static class Corners
{
    // A run rides on a corner if, for this share of the time, the level is within this share of its largest size.
    private const double LongEnough = 0.05;
    private const double Near = 0.02;

    public static bool AreRidden(ControlledSystem system, PlanGrid plan)
    {
        var corners = Expr.Walk(system.Equations.Rates).Where(node => !node.Shape.IsSmooth && !node.IsSwitch);
        Expr[] levels =
        [
            .. corners.Select(node => node.Shape.Landmark(node)!).Where(level => level.DependsOn(Uses.Solution)),
        ];
        if (levels.Length == 0)
            return false;
        var (run, routine) = (new ControlledRun(system, plan), new Routine(levels));
        var values = run.Steps.ConvertAll(step =>
        {
            var middle = run.At(step, (step.Start + step.End) / 2);
            return routine.Evaluate(middle.Time, middle.Inputs, middle.Parameters, []);
        });
        return Enumerable.Range(0, levels.Length).Any(level => IsRidden(run, values.ConvertAll(each => each[level])));
    }

    private static bool IsRidden(ControlledRun run, List<double> levels)
    {
        var reach = Near * levels.Max(Math.Abs);
        var near = run.Steps.Zip(levels).Where(each => Math.Abs(each.Second) < reach).ToArray();
        var isOnBothSides = near.Any(each => each.Second > 0) && near.Any(each => each.Second < 0);
        return isOnBothSides && near.Sum(each => each.First.End - each.First.Start) > LongEnough * run.Plan.Until;
    }
}
