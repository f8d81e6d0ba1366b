namespace EpiNotebooks;

/// <summary>What a sampler found, and how far to trust it.</summary>
/// <param name="Draws">Of equal weight, in no order. There may be more than were asked for.</param>
/// <param name="LogEvidence">The log probability of the data.</param>
/// <param name="Tallies">Of all the solves.</param>
/// <param name="Disputes">What the runs disagree about.</param>
/// <param name="HasCheckedTails">Whether importance weights vouch for them.</param>
internal sealed record Sampled(
    Particle[] Draws,
    double LogEvidence,
    Tally[] Tallies,
    string[] Disputes,
    bool HasCheckedTails
);

/// <summary>Independent runs toward one posterior, which may then take in more data.</summary>
internal sealed class Sampler(int seed)
{
    private const int SecondEffort = 4;
    private const int PartsOfARun = 100;

    private readonly Random _random = Seeds.Generator(seed);
    private Population[] _runs = [];
    private Floors _floors = Floors.None;

    /// <summary>
    /// From the priors. If the runs disagree or fail their check, they start again with more particles and no floors.
    /// </summary>
    public Posterior Start(BayesProblem problem)
    {
        var likelihood = new Likelihood(problem);
        (_runs, _floors) = (problem.Populations(seed), problem.Floors);
        if (Learn(likelihood, "Posterior", mayGiveUp: true) is { } posterior)
            return posterior;
        (_runs, _floors) = (problem.Populations(seed, SecondEffort), Floors.None);
        return Learn(likelihood, "Posterior, again with more particles", mayGiveUp: false)!;
    }

    /// <summary>From the last posterior, which had the same data up to this time.</summary>
    public Posterior Update(BayesProblem problem, double knownUntil) =>
        Learn(new(problem, knownUntil), "Posterior", mayGiveUp: false)!;

    private Posterior? Learn(Likelihood likelihood, string title, bool mayGiveUp)
    {
        var (problem, work) = (likelihood.Problem, likelihood.Problem.Work);
        using var progress = new Job(title, PartsOfARun * (_runs.Length + 1), work);
        using var solves = problem.QuietJob();
        var threadsEach = (work.Threads + _runs.Length - 1) / _runs.Length;
        Parallelism.Map(_runs, LearnOne, work.Threads);
        var disputes = Agreement.Disputes(_runs, problem.Names);
        if (mayGiveUp && disputes.Length > 0)
            return null;

        var sample = new ImportanceSample(likelihood, _runs, _random, solves);
        var (draws, logEvidence) = sample.IsTrusted
            ? HandedToRuns(sample)
            : Pooled(problem.Draws, disputes.Length == 0);
        if (!sample.IsTrusted || _floors.CutInto(draws))
        {
            _floors = Floors.None;
            if (mayGiveUp)
                return null;
        }
        progress.Advance(PartsOfARun);
        Tally[] tallies = [.. _runs.Select(run => run.Tally), sample.Tally];
        return new(likelihood, new(draws, logEvidence, tallies, disputes, sample.VouchesForTails), seed);

        bool LearnOne(Population run)
        {
            var reported = 0;
            run.Learn(likelihood, _floors, threadsEach, solves, share =>
            {
                var parts = Math.Max(0, (int)(share * PartsOfARun) - reported);
                reported += parts;
                progress.Advance(parts);
            });
            return true;
        }
    }

    /// <summary>
    /// Each run goes on from its share of the draws, so that a lost tail is not lost to later data too.
    /// </summary>
    private (Particle[] Draws, double LogEvidence) HandedToRuns(ImportanceSample sample)
    {
        var draws = sample.Draws();
        foreach (var (run, share) in _runs.Zip(draws.Chunk(draws.Length / _runs.Length)))
            run.Adopt(share, sample.LogEvidence);
        return (draws, sample.LogEvidence);
    }

    /// <summary>Of runs that disagree, those that found more of the evidence count for more.</summary>
    private (Particle[] Draws, double LogEvidence) Pooled(int count, bool runsAgree)
    {
        var weights = new Weights([
            .. _runs.SelectMany(run => run.Particles.Select(_ => runsAgree ? 0 : run.LogEvidence)),
        ]);
        var draws = weights.Resample([.. _runs.SelectMany(run => run.Particles)], count, _random);
        _random.Shuffle(draws);
        return (draws, new Weights(Array.ConvertAll(_runs, run => run.LogEvidence)).LogMean);
    }
}
