namespace EpiNotebooks;

/// <summary>
/// Steps follow the states and the rates. A quantity with its own wave or its own use of time, such as I·sin(t), can
/// rise and fall many times within one.
/// </summary>
internal static class OwnMotion
{
    private const int MostCuts = 20_000;

    private static readonly Memo<Equations, HashSet<Expr>> Followed = new(equations =>
        [.. Expr.Walk(equations.Rates).Where(node => node.A is not null)]
    );

    public static bool IsIn(IEnumerable<Expr> quantities, Equations equations) =>
        Expr.Walk(quantities, Followed.Of(equations).Contains)
            .Exists(node => node.Op == Op.Time || node.Shape.Period is not null && node.DependsOn(Uses.Varying));

    /// <summary>Cuts a part of a step as a run would that had the quantity among its rates.</summary>
    public static IEnumerable<(double From, double To)> Cut(
        (double From, double To) part,
        Routine[] levels,
        double[] parameters,
        double end
    )
    {
        var landmarks = new Landmarks(levels);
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
            var landmark = landmarks.Next(Crossings.JustAfter(from) + 1e-15 * end, part.To, parameters);
            var to = Math.Min(landmark, from + end / Integrator.FewestForcedSteps);
            yield return (from, to);
            from = to;
        } while (from < part.To);
    }
}
