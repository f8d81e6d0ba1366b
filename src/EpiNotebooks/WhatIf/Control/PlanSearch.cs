namespace EpiNotebooks;

/// <summary>What a <see cref="PlanSearch"/> found, by its own runs.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Cost">Its cost.</param>
/// <param name="IsFeasible">Whether it keeps the limits.</param>
/// <param name="Sizes">For each limit, the size of its quantity.</param>
/// <param name="Warnings">Reasons to doubt that it is the best.</param>
internal sealed record SearchResult(PlanGrid Plan, double Cost, bool IsFeasible, double[] Sizes, List<string> Warnings);

/// <summary>
/// Finds the best plan: from several starts on a coarse grid, and then on finer grids until halving every piece gains
/// next to nothing.
/// </summary>
internal sealed class PlanSearch
{
    private const int CoarsePieces = 32;
    private const int MostRounds = 12;
    private const int MostChecks = 3;

    // The least gap between two different optima, as a share of the cost.
    private const double Distinct = 2e-3;

    private readonly ControlledSystem _system;
    private readonly ControlProblem _problem;
    private readonly WorkOptions _options;
    private readonly Job _job;
    private readonly List<string> _warnings = [];
    private double[] _units;
    private double _typicalCost;
    private double _highestCost;

    private PlanSearch(ControlProblem problem, WorkOptions options, Job job)
    {
        (_problem, _options, _job) = (problem, options, job);
        _system = new ControlledSystem(problem, options.Tolerance);
        _units = Array.ConvertAll(problem.Limits, limit => limit.Most == 0 ? 1 : Math.Abs(limit.Most));
    }

    /// <summary>
    /// The share of the cost that a finer grid must gain to be worth another. It stays well above the solver's error.
    /// </summary>
    private double Aim => Math.Clamp(1000 * _options.Tolerance, 1e-5, 1e-3);

    /// <summary>The share that it may gain without a warning.</summary>
    private double Tolerable => Math.Max(3e-4, Aim);

    // On the coarse grid, on the others, and where only switches move.
    private Effort Coarse => new(Tolerance: Math.Max(1e-5, Aim / 10), Iterations: 100);
    private Effort Fine => new(Tolerance: Aim / 20, Iterations: 40);
    private Effort Switches => Fine with { Tolerance = Aim / 1e5 };

    /// <summary>The largest <see cref="PlanGrid.Load"/> before the last halving.</summary>
    private int MostLoad => Math.Min(80 + 48 * _problem.Controls.Length, 320);

    /// <summary>The best plan, or else the one that comes nearest to the limits.</summary>
    public static SearchResult Run(ControlProblem problem, WorkOptions options)
    {
        using var job = new Job("Plans improved", total: null, options);
        var search = new PlanSearch(problem, options, job);
        var best = search.Sharpened(search.WithWindows(search.Refined(search.BestOfStarts())));
        options.Progress?.Report(1);
        return new(best.Plan, best.Point.Cost, best.IsFeasible, search._units, [.. search._warnings.Distinct()]);
    }

    private Found BestOfStarts()
    {
        var pieces = Math.Clamp(MostLoad / 2 / _problem.Controls.Length, 6, CoarsePieces);
        var starts = new StartingPlans(_problem, pieces);
        var plain = Measured(starts.Plain());
        var found = Improved(plain);
        if (!found.All(each => AreAlike(each, found[0])))
            found = Improved([.. starts.Scattered()], found);

        if (found.Count(each => AreAlike(each, found[0])) == 1 && found.Length > 1)
        {
            _warnings.Add(
                $"only 1 of {found.Length} starts led to this plan, and the others to worse ones. "
                    + "A better one may exist"
            );
        }
        return found[0];
    }

    /// <summary>
    /// Takes the sizes of the cost and the limits from the starts that can be run, and returns those.
    /// </summary>
    private PlanGrid[] Measured(PlanGrid[] starts)
    {
        var problem = new GridProblem(_system, starts[0], _units);
        var points = Array.ConvertAll(starts, start => problem.Evaluate(start.Shares));
        Candidate[] valid = [.. points.OfType<Candidate>()];
        if (valid.Length == 0)
            throw new AnalysisException($"no plan that was tried can be run to the end: {problem.LastFailure}");
        _typicalCost = valid.Select(point => Math.Abs(point.Cost)).Where(cost => cost > 0).DefaultIfEmpty(1).Min();
        _highestCost = valid.Max(point => point.Cost);
        _units = [.. _problem.Limits.Select((limit, index) => limit.Most == 0 ? SizeOf(index) : _units[index])];
        return [.. starts.Where((_, index) => points[index] is not null)];

        double SizeOf(int limit) =>
            valid
                .Select(point => point.Excesses.Where((_, row) => problem.LimitOfRow[row] == limit).Max(Math.Abs))
                .Where(size => size > 0)
                .DefaultIfEmpty(1)
                .Min();
    }

    /// <summary>Where these starts lead, with what was found before, the best first.</summary>
    private Found[] Improved(PlanGrid[] starts, params Found[] earlier)
    {
        var found = Parallelism.Map(starts, start => Improve(start, null, Coarse), _options.Threads);
        Found[] all = [.. earlier, .. found.OfType<Found>()];
        var best = all.MinBy(each => each.Standing)!;

        // The first start is the model's own values, so a control that does nothing stays there.
        return [.. all.OrderBy(each => IsAsGood(each, best) ? best.Standing : each.Standing)];

        bool IsAsGood(Found each, Found best) =>
            each.IsFeasible && each.Point.Cost <= best.Point.Cost + Coarse.Tolerance * SizeOfCost(best);
    }

    private Found? Improve(PlanGrid plan, double[]? penalties, Effort effort)
    {
        var problem = new GridProblem(_system, plan, _units);
        if (problem.Evaluate(plan.Shares) is not { } start)
            return null;
        penalties ??= Array.ConvertAll(_units, _ => Math.Max(Math.Abs(start.Cost), _typicalCost));
        var optimum = new SequentialQuadratic(problem, _typicalCost, _job).Minimise(start, penalties, effort);
        _job.Advance(1);
        return new Found(plan.With(optimum.Best.X), optimum);
    }

    /// <summary>Refines where the plan changes, and then checks that by halving every piece.</summary>
    private Found Refined(Found coarse)
    {
        var found = Finer(coarse, coarse.Plan.Halved());
        for (var check = 1; ; check++)
        {
            var adapted = Adapted(found);
            var halved = Finer(adapted, adapted.Plan.Merged().Halved());
            var gain = RelativeGain(adapted, halved);
            var plan = halved.Plan.Merged();
            var hasRoom = plan.Load <= MostLoad;
            if (check == MostChecks || gain <= (hasRoom ? Aim : Tolerable))
            {
                WarnIfUnfinished(halved, gain);
                return halved;
            }

            // The halving found something new, such as a short pulse, which needs pieces more than the rest does.
            found = hasRoom ? halved : Finer(halved, plan.CoarsenedTo(2 * MostLoad / 3));
        }
    }

    /// <summary>
    /// A window in which a control pays may be too short to show in the mean over a piece, or over half of one. So the
    /// plan gets pieces around each corner, switch and pulse of the problem.
    /// </summary>
    private Found WithWindows(Found found)
    {
        var cuts = ShortWindows.Cuts(_system, found.Plan);
        var most = MostLoad / _problem.Controls.Length;
        if (cuts.Length == 0)
            return found;
        var cut = Finer(found, found.Plan.Merged().CutAt(cuts.Take(most)));
        if (RelativeGain(found, cut) <= Aim)
            return found;
        if (cuts.Length > most)
            _warnings.Add("the problem has more short windows than a plan has pieces for, so a better plan may exist");
        return Refined(cut);
    }

    private Found Adapted(Found found)
    {
        for (var round = 0; round < MostRounds; round++)
        {
            var merged = found.Plan.Merged();
            var finer = merged.RefinedBy(MostLoad - merged.Load);
            if (merged.Load > 0.95 * MostLoad || finer.Pieces.Length == merged.Pieces.Length)
                break;
            var next = Finer(found, finer);
            (var gain, found) = (RelativeGain(found, next), next);

            // The time of a switch matters little to the cost, but much to the reader, and takes few pieces.
            if (gain <= Aim && !(found.Plan.OnlySwitches && found.IsFeasible))
                break;
        }
        return found;
    }

    /// <summary>
    /// The best on another grid. If the search there loses the limits, what was found stands, in doubt.
    /// </summary>
    private Found Finer(Found found, PlanGrid plan) =>
        Improve(plan, found.Optimum.Penalties, plan.OnlySwitches ? Switches : Fine) is { } next
        && (next.IsFeasible || !found.IsFeasible)
            ? next
            : found with
            {
                Optimum = found.Optimum with { Promise = double.PositiveInfinity },
            };

    private void WarnIfUnfinished(Found found, double gain)
    {
        if (gain > Tolerable)
        {
            _warnings.Add(
                $"a finer grid would still improve the plan: the last halving, to {found.Plan.Pieces.Length} pieces, "
                    + $"lowered the cost by {Numbers.Text(gain * SizeOfCost(found), 2)}"
            );
        }
        if (found.Optimum.Promise > Tolerable * SizeOfCost(found) || Corners.AreRidden(_system, found.Plan))
        {
            _warnings.Add(
                "the search stopped where its slopes may still promise a lower cost, so a better plan may exist. "
                    + "The usual cause is a corner (abs, min, max), or an event that only some plans trigger"
            );
        }
    }

    private Found Sharpened(Found found)
    {
        var sharp = found.Plan.Sharpened();
        return
            new GridProblem(_system, sharp, _units).Evaluate(sharp.Shares) is { } point
            && new Found(sharp, found.Optimum with { Best = point }) is { IsFeasible: true } result
            && RelativeGain(result, found) <= Aim / 100
            ? result
            : found;
    }

    /// <summary>The cost itself, or what planning can change of it if that is less.</summary>
    private double SizeOfCost(Found found)
    {
        var size = SequentialQuadratic.SizeOf(found.Point.Cost, _typicalCost);
        return Math.Clamp(Math.Abs(_highestCost - found.Point.Cost), 1e-2 * size, size);
    }

    private double RelativeGain(Found before, Found after) =>
        before.IsFeasible && after.IsFeasible ? (before.Point.Cost - after.Point.Cost) / SizeOfCost(after)
        : after.IsFeasible ? 1
        : (before.Violation - after.Violation) / (1 + after.Violation);

    private bool AreAlike(Found first, Found second) =>
        first.IsFeasible == second.IsFeasible && Math.Abs(RelativeGain(first, second)) <= Distinct;

    private sealed record Found(PlanGrid Plan, LocalOptimum Optimum)
    {
        public Candidate Point => Optimum.Best;

        public double Violation => Point.Violations.Sum();

        public bool IsFeasible => Violation <= 10 * SequentialQuadratic.Negligible;

        /// <summary>Lower is better.</summary>
        public (double Violation, double Cost) Standing => (IsFeasible ? 0 : Violation, Point.Cost);
    }
}
