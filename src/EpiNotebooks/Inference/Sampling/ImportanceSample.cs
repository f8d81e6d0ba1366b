namespace EpiNotebooks;

/// <summary>
/// Checks and mends the tails of a posterior. Runs that fit their proposals to themselves can all lose the same tail,
/// and then agree. Here fresh points come from heavier-tailed mixtures, and are weighted by the posterior's density
/// over that of all the mixtures so far, which owes nothing to where the runs went. A heavy weight marks a place that
/// was missed, and the next mixture has a patch there. It also has one at each end of the posterior, for as long as
/// those ends move outward, which follows a ridge round its bends.
/// </summary>
internal sealed class ImportanceSample
{
    private const int MostFitted = 1000;
    private const int MostPatches = 8;
    private const int MostEnds = 16;
    private const int MostRounds = 24;

    // These count in draws. Resampling adds noise, so the weights must be worth more than the draws that they give.
    private const double WantedSize = 1.5;
    private const double LeastSize = 0.25;
    private const double EasyBudget = 5;
    private const double LeastBudget = 12;

    // A point is heavy if it would give this many copies among the draws, or among 4,000 if there are more.
    private const double HeavyCopies = 3;
    private const int FinestCount = 4000;
    private const double MostTrustedShare = 0.005;
    private const double LeastYield = 0.125;

    // A point that would give fewer copies than this is too far off a ridge to show its course.
    private const double NotableCopies = 0.02;

    // The prior rules out scores this much farther out than any draw, and they are often slow to solve.
    private const double FarthestBeyond = 4;

    private readonly Likelihood _likelihood;
    private readonly Random _random;
    private readonly int _count;

    /// <summary>The runs' particles. They have no weight, but show places that the fresh points have missed.</summary>
    private readonly Particle[] _witnesses;
    private readonly List<Batch> _batches = [];

    /// <summary>The witnesses, and then the fresh points.</summary>
    private readonly List<Particle> _points;

    /// <summary>At each point, the logarithm of the density of all fresh points together.</summary>
    private readonly List<double> _logCovers;

    /// <summary>
    /// Each point's share of the weight. For a witness, the share that a fresh point there would have.
    /// </summary>
    private double[] _shares = [];
    private Weights _weights = new([]);

    /// <summary>The share of the weight that the last batch found beyond the ends that were known.</summary>
    private double _advance;

    /// <param name="likelihood">That of the posterior.</param>
    /// <param name="runs">They have taken it in.</param>
    /// <param name="random">Its own.</param>
    /// <param name="job">Is told of each solve.</param>
    public ImportanceSample(Likelihood likelihood, Population[] runs, Random random, Job job)
    {
        (_likelihood, _random) = (likelihood, random);
        _witnesses = [.. runs.SelectMany(run => run.Particles)];
        _count = Math.Max(likelihood.Problem.Draws, _witnesses.Length);
        (_points, _logCovers) = ([.. _witnesses], [.. _witnesses.Select(_ => double.NegativeInfinity)]);
        var (budget, drawn) = (Math.Max(LeastBudget * _count, runs.Sum(run => run.Tally.Solves)), 0);
        while (_batches.Count < MostRounds && drawn < budget && !IsDone)
        {
            var batch = Math.Max(_count, drawn / 4);
            Draw(batch, job);
            drawn += batch;
        }
        if (drawn > EasyBudget * _count)
            Redraw(job);
    }

    public Tally Tally { get; } = new();

    public double LogEvidence { get; private set; }

    /// <summary>Whether the weight is spread over enough points, and wherever the runs went.</summary>
    public bool IsTrusted =>
        IsEven(LeastSize, Math.Max(MostTrustedShare, 2 * HeavyShare)) && _advance <= 2 * HeavyShare;

    /// <summary>
    /// Whether the tails can be vouched for too. Where few points count, the mixtures fit the posterior badly, and the
    /// far end of a thin ridge may be missing.
    /// </summary>
    public bool VouchesForTails => IsTrusted && _weights.EffectiveSize >= LeastYield * _weights.Values.Length;

    private bool IsDone => IsEven(WantedSize, HeavyShare) && _advance <= HeavyShare / HeavyCopies;

    private double HeavyShare => HeavyCopies / Math.Min(_count, FinestCount);

    private double Heaviest => _shares.Skip(_witnesses.Length).Max();

    private Particle[] Fresh => [.. _points.Skip(_witnesses.Length)];

    /// <summary>Of equal weight, in no order: as many as are wanted, or as the runs have if that is more.</summary>
    public Particle[] Draws()
    {
        var draws = _weights.Resample(Fresh, _count, _random);
        _random.Shuffle(draws);
        return draws;
    }

    private static double Length(double[] scores) => Math.Sqrt(scores.Dot(scores));

    private static double LogSum(double first, double second) =>
        first > second ? LogSum(second, first)
        : double.IsNegativeInfinity(first) ? second
        : second + Math.Log(1 + Math.Exp(first - second));

    /// <summary>
    /// The witnesses beyond the limit stand for a part of the posterior, which is held to that limit too.
    /// </summary>
    private bool IsEven(double leastSize, double mostShare) =>
        _weights.EffectiveSize >= leastSize * _count
        && Heaviest <= mostShare
        && WitnessesAbove(mostShare) <= 2 * mostShare;

    private double WitnessesAbove(double share) =>
        _shares.Take(_witnesses.Length).Average(each => each <= share ? 0 : 1);

    private void Draw(int count, Job job)
    {
        var (guides, notable, known) = (Guides(), Notable(), _points.Count);
        var ends = Ends(notable);
        var mixture = Mixture
            .Of(guides, Array.ConvertAll(guides, _ => 1.0), _likelihood.Problem.Rulers)
            .Widened([.. HeavyPoints(), .. ends.Select(end => end.Particle)], notable);
        var farthest = guides.Max(each => Length(each.Scores)) + FarthestBeyond;
        var batch = new Batch(mixture, count, farthest);
        _batches.Add(batch);
        for (var n = 0; n < _points.Count; n++)
            _logCovers[n] = LogSum(_logCovers[n], batch.LogDensity(_points[n]));
        AddPoints(batch, job);
        Reweigh();
        _advance = ends.Max(end =>
            Enumerable.Range(known, _points.Count - known).Where(n => end.IsPassedBy(_points[n])).Sum(n => _shares[n])
        );
    }

    /// <summary>
    /// A patch lightens the very point that called for it, which hides a little of what is missing. That adds up over
    /// many rounds, so then all points are drawn again from the finished mixtures.
    /// </summary>
    private void Redraw(Job job)
    {
        var fresh = _points.Count - _witnesses.Length;
        _points.RemoveRange(_witnesses.Length, fresh);
        _logCovers.RemoveRange(_witnesses.Length, fresh);
        foreach (var batch in _batches)
            AddPoints(batch, job);
        Reweigh();
    }

    private void AddPoints(Batch batch, Job job)
    {
        var jumps = Enumerable.Range(0, batch.Count).Select(_ => batch.Mixture.Jump(_random));
        double[][] points = [.. jumps.Where(point => Length(point) < batch.Farthest)];
        var particles = _likelihood.Weigh(points, Floors.None, Tally, _likelihood.Problem.Work.Threads, job);
        foreach (var particle in particles.Where(each => each.IsPossible))
        {
            var logCover = double.NegativeInfinity;
            foreach (var each in _batches)
                logCover = LogSum(logCover, each.LogDensity(particle));
            _points.Add(particle);
            _logCovers.Add(logCover);
        }
    }

    private void Reweigh()
    {
        double[] logWeights = [.. _points.Zip(_logCovers, (point, logCover) => point.LogDensity(1) - logCover)];
        _weights = new(logWeights[_witnesses.Length..]);
        LogEvidence = _weights.LogMean + Math.Log(_weights.Values.Length);
        _shares = Array.ConvertAll(logWeights, logWeight => Math.Exp(logWeight - LogEvidence));
    }

    /// <summary>
    /// What the next mixture is fitted to: witnesses and, as far as their weights are worth it, fresh points. Those
    /// weights are capped, so that a few heavy points do not become the whole.
    /// </summary>
    private Particle[] Guides()
    {
        var count = Math.Min(_witnesses.Length, Math.Max(MostFitted, 2 * Population.FewestFor(_likelihood.Dimension)));
        var fresh = (int)Math.Min(0.75 * count, 2 * _weights.EffectiveSize);
        var ofRuns = Weights.Even(_witnesses.Length).Resample(_witnesses, count - fresh, _random);
        if (fresh == 0)
            return ofRuns;
        var capped = _shares.Skip(_witnesses.Length).Select(share => Math.Log(Math.Min(share, 2.0 / fresh)));
        return [.. ofRuns, .. new Weights([.. capped]).Resample(Fresh, fresh, _random)];
    }

    private Particle[] Notable() =>
        [.. _points.Where((_, n) => n < _witnesses.Length || _shares[n] * _count > NotableCopies)];

    /// <summary>The lowest and the highest point in each unknown. Many unknowns take turns.</summary>
    private End[] Ends(Particle[] points)
    {
        var all = 2 * _likelihood.Dimension;
        return
        [
            .. Enumerable
                .Range(_batches.Count * MostEnds, Math.Min(all, MostEnds))
                .Select(turn => End.Of(points, unknown: turn % all / 2, side: turn % 2 == 0 ? -1 : 1)),
        ];
    }

    private Particle[] HeavyPoints() =>
        [
            .. _shares
                .Index()
                .Where(each => each.Item > HeavyShare)
                .OrderByDescending(each => each.Item)
                .Take(MostPatches)
                .Select(each => _points[each.Index]),
        ];

    private sealed record Batch(Mixture Mixture, int Count, double Farthest)
    {
        private readonly double _logCount = Math.Log(Count);

        public double LogDensity(Particle point) => _logCount + Mixture.LogDensity(point.Scores);
    }

    private sealed record End(Particle Particle, int Unknown, int Side)
    {
        public static End Of(Particle[] points, int unknown, int side) =>
            new(points.MaxBy(each => side * each.Scores[unknown]), unknown, side);

        public bool IsPassedBy(Particle other) => Side * other.Scores[Unknown] > Side * Particle.Scores[Unknown];
    }
}
