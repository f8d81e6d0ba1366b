namespace EpiNotebooks;

/// <summary>Independent runs toward one posterior, which may then take in more data.</summary>
internal sealed class Sampler(int seed)
{
    private const int SecondEffort = 4;
    private const int PartsOfARun = 100;

    private Population[] _runs = [];

    /// <summary>From the priors. If the runs disagree, they start again with more particles.</summary>
    public Posterior Start(BayesProblem problem)
    {
        var likelihood = new Likelihood(problem);
        _runs = problem.Populations(seed);
        var disputes = Learn(likelihood, "Posterior", problem.Work);
        if (disputes.Length > 0)
        {
            _runs = problem.Populations(seed, SecondEffort);
            disputes = Learn(likelihood, "Posterior, again with more particles", problem.Work);
        }
        return new(likelihood, _runs, disputes, seed);
    }

    /// <summary>From the last posterior, which had the same data up to this time.</summary>
    public Posterior Update(BayesProblem problem, double knownUntil)
    {
        var likelihood = new Likelihood(problem, knownUntil);
        var disputes = Learn(likelihood, "Posterior", problem.Work);
        return new(likelihood, _runs, disputes, seed);
    }

    private string[] Learn(Likelihood likelihood, string title, WorkOptions work)
    {
        using var progress = new Job(title, PartsOfARun * _runs.Length, work);
        using var solves = likelihood.Problem.QuietJob();
        var threadsEach = (work.Threads + _runs.Length - 1) / _runs.Length;
        Parallelism.Map(_runs, LearnOne, work.Threads);
        return Agreement.Disputes(_runs, likelihood.Problem.Names);

        bool LearnOne(Population run)
        {
            var reported = 0;
            run.Learn(likelihood, threadsEach, solves, share =>
            {
                var parts = Math.Max(0, (int)(share * PartsOfARun) - reported);
                reported += parts;
                progress.Advance(parts);
            });
            return true;
        }
    }
}
