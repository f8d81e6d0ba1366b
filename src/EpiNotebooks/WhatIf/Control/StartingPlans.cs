namespace EpiNotebooks;

/// <summary>The plans that a search starts from, on an even grid of so many pieces for each control.</summary>
internal sealed class StartingPlans(ControlProblem problem, int pieces)
{
    private const int ScatteredPlans = 8;
    private const int Seed = 1;
    private const double Margin = 0.01;

    /// <summary>
    /// The model's own values, the middle of the bounds, and the upper bounds in each third of the time.
    /// </summary>
    public PlanGrid[] Plain() =>
        [
            Plan((control, _) => UsualShare(problem.Controls[control])),
            Plan((_, _) => 0.5),
            .. Enumerable.Range(0, 3).Select(third => Plan((_, time) => (int)(3 * time) == third ? 1 : 0)),
        ];

    /// <summary>For a problem with several optima: the upper bounds throughout, and then blocks at random.</summary>
    public IEnumerable<PlanGrid> Scattered()
    {
        yield return Plan((_, _) => 1);
        var random = Seeds.Generator(Seed);
        for (var blocks = 4; blocks < 3 + ScatteredPlans; blocks++)
        {
            var shares = Array.ConvertAll(problem.Controls, _ => random.GetItems([0, 0, 0.5, 1], 2 * blocks));
            yield return Plan((control, time) => shares[control][(int)(time * shares[control].Length)]);
        }
    }

    private double UsualShare(ParameterRange control) =>
        Math.Clamp((problem.Model.ValueOf(control.Slot) - control.Low) / (control.High - control.Low), 0, 1);

    private PlanGrid Plan(Func<int, double, double> share) =>
        PlanGrid.Even(problem.Controls.Length, pieces, problem.Until, (control, time) =>
            OffSteepBounds(share(control, time), problem.IsSteep[control])
        );

    private static double OffSteepBounds(double share, (bool AtLow, bool AtHigh) isSteep) =>
        Math.Clamp(share, isSteep.AtLow ? Margin : 0, isSteep.AtHigh ? 1 - Margin : 1);
}
