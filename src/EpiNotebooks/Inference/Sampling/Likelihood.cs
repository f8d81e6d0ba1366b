using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>Weighs many guesses at once against a problem's data. Thread-safe.</summary>
internal sealed class Likelihood
{
    // A wild proposal this far out in a prior would be refused in any case, so its failure is no news.
    private const double ImpossibleScore = 40;

    private readonly Marginal[] _priors;
    private readonly int[][] _settled;
    private readonly int[][] _fresh;

    /// <summary>The reports that are complete by the time given count as settled.</summary>
    public Likelihood(BayesProblem problem, double settledUntil = double.NegativeInfinity)
    {
        (Problem, _priors) = (problem, problem.Priors.Marginals);
        Expectations = problem.ExpectationsOf(problem.Observations);
        _settled = Array.ConvertAll(problem.Observations, each => Rows(each, end => end <= settledUntil));
        _fresh = Array.ConvertAll(problem.Observations, each => Rows(each, end => end > settledUntil));

        static int[] Rows(Observation observation, Func<double, bool> endsInTime) =>
            Array.FindAll(observation.Reported(), row => endsInTime(observation.Interval(row).End));
    }

    public BayesProblem Problem { get; }

    public Expectations Expectations { get; }

    public int Dimension => _priors.Length;

    /// <summary>For each unknown, its value at each point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] Values(double[][] points)
    {
        var values = new double[Dimension][];
        for (var unknown = 0; unknown < values.Length; unknown++)
        {
            values[unknown] = new double[points.Length];
            for (var draw = 0; draw < points.Length; draw++)
                values[unknown][draw] = _priors[unknown].AtScore(points[draw][unknown]);
        }
        return values;
    }

    /// <summary>A point below a floor, or with NaN among its scores, is impossible and is not solved.</summary>
    public Particle[] Weigh(double[][] points, Floors floors, Tally tally, int threads, Job job)
    {
        var solved = Solve(Array.FindAll(points, IsAllowed), tally, threads, job);
        var next = 0;
        return Array.ConvertAll(points, point => IsAllowed(point) ? solved[next++] : Particle.Impossible(point));

        bool IsAllowed(double[] point) => point.AllFinite() && floors.Allow(point);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Particle[] Solve(double[][] points, Tally tally, int threads, Job job)
    {
        if (points.Length == 0)
            return [];
        var (expected, failures) = Expectations.Of(Values(points), threads, job);
        var (settled, fresh) = (new double[points.Length], new double[points.Length]);
        for (var index = 0; index < expected.Length; index++)
        {
            AddLogDensities(Problem.Observations[index], _settled[index], expected[index], settled);
            AddLogDensities(Problem.Observations[index], _fresh[index], expected[index], fresh);
        }
        tally.Solves += points.Length;
        foreach (var (draw, reason) in failures.OrderBy(each => each.Key))
        {
            fresh[draw] = double.NaN;
            if (points[draw].MaxNorm() < ImpossibleScore)
                tally.Fail(reason);
        }

        var particles = new Particle[points.Length];
        for (var draw = 0; draw < particles.Length; draw++)
        {
            particles[draw] = double.IsFinite(settled[draw] + fresh[draw])
                ? new(points[draw], settled[draw], fresh[draw])
                : Particle.Impossible(points[draw]);
        }
        return particles;
    }

    /// <summary>Adds those of some rows of an observation to each draw's sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddLogDensities(Observation observation, int[] rows, Expected expected, double[] sums)
    {
        if (rows.Length == 0)
            return;
        var (kind, spreads) = (observation.Kind, expected.Spreads);
        for (var draw = 0; draw < sums.Length; draw++)
            sums[draw] += rows.Length * kind.SpreadTerm(spreads[draw]);
        foreach (var row in rows)
            observation.NoiseAt(row).AddTerms(observation.Values[row], expected.Means[row], spreads, sums);
    }
}

/// <summary>How many solves were tried, how many failed, and why the first did.</summary>
internal sealed class Tally
{
    public long Solves { get; set; }

    public long Failures { get; private set; }

    public string? Reason { get; private set; }

    public void Fail(string reason)
    {
        Failures++;
        Reason ??= reason;
    }
}
