namespace EpiNotebooks;

/// <summary>Where a <see cref="SequentialQuadratic"/> search ended.</summary>
/// <param name="Best">The point.</param>
/// <param name="Penalties">The price of each limit's violation.</param>
/// <param name="Promise">What the last long step was expected to gain. Nearly 0 at a smooth optimum.</param>
internal sealed record LocalOptimum(Candidate Best, double[] Penalties, double Promise);

/// <summary>The share of the cost that is too small to gain, and the most steps to try.</summary>
internal sealed record Effort(double Tolerance, int Iterations);

/// <summary>
/// Newton's method under constraints: Fletcher's sequential quadratic programming in a trust region, with an exact
/// penalty and a second-order correction. MathNet's optimisers take bounds only. If the limits cannot be met, it ends
/// as near to them as it can, and an earlier limit counts for more than a later one.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="typicalCost">The size of a cost, for where the cost itself is near 0.</param>
/// <param name="job">Stops the search when it is cancelled.</param>
internal sealed class SequentialQuadratic(ConstrainedProblem problem, double typicalCost, Job job)
{
    /// <summary>A violation that counts as none.</summary>
    public const double Negligible = 2e-8;

    private const double SmallestRadius = 1e-9;
    private const double PenaltyGrowth = 6;
    private const double PenaltyOverMultiplier = 3;
    private const double HighestPenalty = 1e6;
    private const double Precedence = 1e4;

    // The share of the expected gain that a step must bring.
    private const double Poor = 0.2;
    private const double Good = 0.7;

    private double[] _penalties = [];

    /// <summary>
    /// What a change in a cost is compared with. Its floor ignores a huge typical cost, which may come from starts that
    /// nearly blow up.
    /// </summary>
    public static double SizeOf(double cost, double typical) => Math.Max(Math.Abs(cost), 1e-10 * Math.Min(typical, 1));

    /// <summary>The cost with each violation at its price.</summary>
    private static double Merit(Candidate point, double[] penalties) => point.Cost + penalties.Dot(point.Violations);

    /// <param name="start">The first point.</param>
    /// <param name="penalties">The first price of each limit's violation.</param>
    /// <param name="effort">When to stop.</param>
    public LocalOptimum Minimise(Candidate start, double[] penalties, Effort effort)
    {
        _penalties = [.. penalties];
        var (here, radius, promise) = (start, 0.5, 0.0);
        var expansion = here.Expand();
        var step = new ProposedStep([], 0, here.Violations, new double[here.Excesses.Length]);
        ConvexModel? model = null;
        for (var iteration = 0; iteration < effort.Iterations && radius > SmallestRadius; iteration++)
        {
            job.Advance(0);
            model ??= new ConvexModel(problem, here.X, expansion, step);
            step = model.Step(here.Excesses, _penalties, radius);
            if (RaisePenalties(here, step))
                step = model.Step(here.Excesses, _penalties, radius);
            LowerPenalties(step);

            var expected = _penalties.Dot(here.Violations) - _penalties.Dot(step.Violations) - step.CostChange;
            var tooSmall = effort.Tolerance * (SizeOf(here.Cost, typicalCost) + LimitScale(here, step));
            var next = Try(here, step);
            if (Gain(here, next) < Good * expected && next is not null && step.Multipliers.MaxNorm() > 0)
            {
                var corrected = model.Step(model.Unforeseen(next.Excesses, step.Change), _penalties, radius);
                next = Better(next, Try(here, corrected));
            }

            var (gain, length) = (Gain(here, next), step.Change.MaxNorm());
            promise = length < radius || radius > 1e-3 ? expected : Math.Max(promise, expected);
            var isHeldBack = length >= radius && gain > Good * expected && expected > tooSmall / 100;
            radius =
                gain < Poor * expected ? length / 4
                : gain > Good * expected ? Math.Min(1, Math.Max(radius, 3 * length))
                : radius;
            if (gain > 0)
                here = next!;
            if (expected <= tooSmall && IsSettled(here) && !isHeldBack)
                break;
            if (gain > 0)
                expansion = here.Expand();

            // The first model knew no multipliers.
            if (gain > 0 || iteration == 0)
                model = null;
        }
        return new LocalOptimum(here, _penalties, promise);
    }

    private Candidate? Try(Candidate here, ProposedStep step) =>
        problem.Evaluate([.. here.X.Select((value, i) => WithinBounds(value + step.Change[i]))]);

    private static double WithinBounds(double value) =>
        value < 1e-14 ? 0
        : value > 1 - 1e-14 ? 1
        : value;

    private double Gain(Candidate here, Candidate? next) =>
        next is null ? double.NegativeInfinity : Merit(here, _penalties) - Merit(next, _penalties);

    private Candidate Better(Candidate first, Candidate? second) => Gain(first, second) > 0 ? second! : first;

    /// <summary>How much the limits add to the size of the merit, and so to its rounding error.</summary>
    private double LimitScale(Candidate here, ProposedStep step) =>
        step.Multipliers.Select((multiplier, row) => multiplier * (1 + here.Violations[problem.LimitOfRow[row]])).Sum();

    private bool IsSettled(Candidate here) =>
        here.Violations.Index().All(each => each.Item <= Negligible || IsHighest(here, each.Index));

    private bool IsHighest(Candidate here, int limit) => _penalties[limit] >= Highest(here, limit) / 2;

    private double Highest(Candidate here, int limit) =>
        HighestPenalty
        * Math.Max(Math.Abs(here.Cost), typicalCost)
        * Math.Pow(Precedence, _penalties.Length - 1 - limit);

    /// <summary>Raises the price of each limit that the step does too little about. False if there is none.</summary>
    private bool RaisePenalties(Candidate here, ProposedStep step)
    {
        var hasRaised = false;
        for (var limit = 0; limit < _penalties.Length; limit++)
        {
            if (step.Violations[limit] <= Math.Max(Negligible, here.Violations[limit]) / 2 || IsHighest(here, limit))
                continue;
            _penalties[limit] = Math.Min(PenaltyGrowth * _penalties[limit], Highest(here, limit));
            hasRaised = true;
        }
        return hasRaised;
    }

    /// <summary>A price far above the multipliers would refuse every step along a limit that bends.</summary>
    private void LowerPenalties(ProposedStep step)
    {
        for (var limit = 0; limit < _penalties.Length; limit++)
        {
            var total = step.Multipliers.Where((_, row) => problem.LimitOfRow[row] == limit).Sum();
            if (step.Violations[limit] == 0 && total > 0)
                _penalties[limit] = Math.Max(PenaltyOverMultiplier * total, _penalties[limit] / 10);
        }
    }
}
