namespace EpiNotebooks;

/// <summary>
/// Where a prior reaches below 0 and turns a flow out of a compartment backwards. Such a model explodes, and one solve
/// can take as long as a whole posterior. So the runs keep above 0, until the posterior is found to reach below.
/// </summary>
/// <param name="Scores">For each unknown, the score of 0 if it is such a rate, and otherwise minus infinity.</param>
internal sealed record Floors(double[] Scores)
{
    public static readonly Floors None = new([]);

    // Hardly one particle in a posterior goes lower.
    private const double LowestScore = -4;
    private const double NotableShare = 0.01;
    private const double Small = 1e-3;

    /// <param name="model">With every unknown among its names.</param>
    /// <param name="names">Those of the unknowns.</param>
    /// <param name="priors">One for each.</param>
    public static Floors Of(Model model, string[] names, Marginal[] priors)
    {
        var medians = names
            .Zip(priors, (name, prior) => (Slot: model.Definition.Slot(name), Value: prior.AtScore(0)))
            .ToArray();
        var outflows = new Lazy<Routine>(() =>
            new([.. model.Definition.Terms.Where(term => term.From is not null).Select(term => term.Rate)])
        );
        return new([.. priors.Select(FloorOf)]);

        double FloorOf(Marginal prior, int unknown)
        {
            var crossesZero = prior.AtScore(LowestScore) < 0 && prior.AtScore(0) > 0;
            return crossesZero && Outflows(unknown, Small).Zip(Outflows(unknown, -Small)).Any(Reverses)
                ? Search.Bisect(score => prior.AtScore(score) > 0, LowestScore, 0)
                : double.NegativeInfinity;
        }

        static bool Reverses((double Above, double Below) flow) => flow.Above > 0 && flow.Below < 0;

        // An empty compartment gets a little, so that its flows show their signs.
        double[] Outflows(int unknown, double factor)
        {
            var trial = model.WithSlots(medians).WithSlots((medians[unknown].Slot, factor * medians[unknown].Value));
            var state = Array.ConvertAll(trial.InitialValues, value => value == 0 ? Small : value);
            return outflows.Value.Evaluate(0, model.Equations.AtRest(state), trial.ParameterValues, []);
        }
    }

    public bool Allow(double[] point)
    {
        for (var i = 0; i < Scores.Length; i++)
        {
            if (point[i] < Scores[i])
                return false;
        }
        return true;
    }

    public bool CutInto(Particle[] draws) => draws.Count(each => !Allow(each.Scores)) > NotableShare * draws.Length;

    public IEnumerable<string> Notes(string[] names) =>
        names
            .Where((_, unknown) => double.IsFinite(Scores[unknown]))
            .Select(name =>
                $"the prior of {name} reaches below 0, where a flow runs backwards. "
                + "Such values are searched only if the posterior reaches down to 0"
            );
}
