namespace EpiNotebooks;

/// <summary>
/// Steps follow the states and the rates. A quantity with its own wave or its own use of time, such as I·sin(t), can
/// rise and fall many times within one. So can one with a corner or a pulse of its own, such as max(0, I − cap).
/// </summary>
internal static class OwnMotion
{
    private const int MostCuts = 20_000;

    private static readonly Memo<Equations, HashSet<Expr>> Followed = new(equations =>
        [.. Expr.Walk(equations.Rates).Where(node => node.A is not null)]
    );

    private static readonly Memo<SwitchedRates, Expr, Routine[]> OwnBends = new();

    public static bool IsIn(IEnumerable<Expr> quantities, Equations equations) =>
        Expr.Walk(quantities, Followed.Of(equations).Contains)
            .Exists(node => node.Op == Op.Time || node.Shape.Period is not null && node.DependsOn(Uses.Varying));

    public static Routine[] BendsOf(Expr quantity, SwitchedRates rates) =>
        OwnBends.Of(rates, quantity, () =>
            [.. rates.BendsOf([quantity]).Except(rates.BendLevels).Select(level => new Routine([level]))]
        );

    /// <summary>Cuts a part of a step as a run would that had the quantity among its rates.</summary>
    /// <param name="step">The step.</param>
    /// <param name="part">The part.</param>
    /// <param name="levels">The quantity's landmarks in time; null if it has no wave or use of time.</param>
    /// <param name="bends">Those in the solution, if any.</param>
    /// <param name="end">That of the run.</param>
    public static IEnumerable<(double From, double To)> Cut(
        Step step,
        (double From, double To) part,
        Routine[]? levels,
        Bends? bends,
        double end
    )
    {
        var landmarks = new Landmarks(levels ?? []);
        var (from, cuts) = (part.From, 0);
        do
        {
            if (++cuts > MostCuts)
            {
                throw new AnalysisException(
                    $"the quantity turns over {MostCuts} times between t = {Numbers.Text(part.From)} and "
                        + $"{Numbers.Text(from)}, which is too fast to follow"
                );
            }
            var landmark = landmarks.Next(Crossings.JustAfter(from) + 1e-15 * end, part.To, step.Values.Parameters);
            var to = levels is null ? landmark : Math.Min(landmark, from + end / Integrator.FewestForcedSteps);
            to = bends?.First(step, from, to) ?? to;
            yield return (from, to);
            from = to;
        } while (from < part.To);
    }
}
