using MathNet.Numerics.Distributions;

namespace EpiNotebooks;

/// <summary>
/// One run of tempered sequential Monte Carlo. Particles start as draws from the prior. The likelihood is raised to a
/// power that grows to 1; at each stage they are weighted, resampled and moved. More data can then be taken in alike.
/// </summary>
/// <param name="size">The particles that find the way.</param>
/// <param name="seed">Its own.</param>
internal sealed class Population(int size, int seed)
{
    // Each stage goes as far as leaves this share of the particles effective.
    private const double KeptShare = 0.5;
    private const double MemoryOnTheWay = 0.35;
    private const double MemoryAtTheEnd = 0.1;
    private const int MostStages = 400;
    private const int MostBatchesFromPrior = 20;
    private const double FewestEffectiveJumps = 30;

    private readonly Random _random = Seeds.Generator(seed);
    private Particle[] _particles = [];

    /// <summary>Of equal weight, in no order.</summary>
    public Particle[] Particles => _particles;

    public double LogEvidence { get; private set; }

    public Tally Tally { get; private set; } = new();

    /// <summary>The fewest particles from which a mixture can be fitted.</summary>
    public static int FewestFor(int unknowns) => 12 * (unknowns + 1);

    /// <summary>Takes in the likelihood's fresh data.</summary>
    /// <param name="likelihood">Its settled data are those of the call before.</param>
    /// <param name="floors">The particles keep above them.</param>
    /// <param name="threads">How many may solve.</param>
    /// <param name="job">Is told of each solve.</param>
    /// <param name="report">Receives the share that is done.</param>
    public void Learn(Likelihood likelihood, Floors floors, int threads, Job job, Action<double> report)
    {
        Tally = new();
        var (dimension, isFirst) = (likelihood.Dimension, _particles.Length == 0);
        var mover = new Mover(Weigh, likelihood.Problem.Rulers, mostSweeps: 30 + 5 * dimension, _random);
        _particles = isFirst ? FromPrior(Weigh, dimension) : Weigh(Array.ConvertAll(_particles, each => each.Scores));
        RequireEnough(dimension);
        Temper(mover, likelihood.Problem, isFirst ? MemoryOnTheWay : MemoryAtTheEnd, share => report(0.7 * share));
        if (isFirst)
            Settle(mover, dimension);
        if (mover.JumpWeights is { EffectiveSize: > FewestEffectiveJumps } direct)
            LogEvidence = direct.LogMean;
        _random.Shuffle(_particles);
        report(1);

        Particle[] Weigh(double[][] points) => likelihood.Weigh(points, floors, Tally, threads, job);
    }

    /// <summary>Goes on from better draws of the same posterior.</summary>
    public void Adopt(Particle[] particles, double logEvidence) => (_particles, LogEvidence) = (particles, logEvidence);

    /// <summary>The most memory is that of the last stage.</summary>
    private void Temper(Mover mover, BayesProblem problem, double mostMemory, Action<double> report)
    {
        var (power, firstPower) = (0.0, 0.0);
        for (var round = 0; power < 1; round++)
        {
            if (round == MostStages)
                throw TooFar(problem);
            var stage = Stage.Next(_particles, power, goal: 1, KeptShare);
            (power, firstPower) = (stage.Power, round == 0 ? stage.Power : firstPower);
            LogEvidence += stage.Weights.LogMean;
            var count = Math.Max(size, _particles.Length);
            _particles = stage.Take(count, mover, power == 1 ? mostMemory : MemoryOnTheWay, _random);
            // The power grows by about the same factor at each stage.
            report(power == 1 ? 1 : 1 - Math.Log(power) / Math.Log(firstPower));
        }
    }

    /// <summary>Jumps between a newly found peak and the rest give each its right share of the particles.</summary>
    private void Settle(Mover mover, int dimension)
    {
        var scouts = Scouts.Search(_particles, Math.Max(size / 3, FewestFor(dimension)), mover, _random);
        _particles = [.. _particles, .. scouts];
        _random.Shuffle(_particles);
        mover.Shake(_particles, mover.ProposalsFor(_particles), 1, MemoryAtTheEnd, scouts.Length == 0 ? 2 : 8);
        _particles = _particles[..size];
    }

    /// <summary>
    /// Where the model fails the likelihood counts as 0, so the evidence starts at the share that solve.
    /// </summary>
    private Particle[] FromPrior(Func<double[][], Particle[]> weigh, int dimension)
    {
        var (possible, batches) = (new List<Particle>(), 0);
        while (possible.Count < size && batches < (possible.Count == 0 ? 3 : MostBatchesFromPrior))
        {
            double[][] points = [.. Enumerable.Range(0, size).Select(_ => Point())];
            possible.AddRange(weigh(points).Where(each => each.IsPossible));
            batches++;
        }
        LogEvidence = Math.Log((double)possible.Count / (batches * size));
        return [.. possible.Take(size)];

        double[] Point()
        {
            var scores = new double[dimension];
            for (var i = 0; i < dimension; i++)
                scores[i] = Normal.Sample(_random, 0, 1);
            return scores;
        }
    }

    private void RequireEnough(int dimension)
    {
        var possible = _particles.Count(each => each.IsPossible);
        if (possible > 2 * dimension + 2)
            return;
        var which = possible == 0 ? "every draw" : "nearly every draw";
        throw new AnalysisException(
            Tally.Reason is { } reason
                ? $"the model fails at {which} from the priors: {reason}"
                : $"the data have no finite likelihood at {which} from the priors, so the priors exclude them"
        );
    }

    private AnalysisException TooFar(BayesProblem problem)
    {
        var farthest = problem.Names[_particles[0].Scores.Select(Math.Abs).IndexOfMax()];
        return new(
            $"the posterior was not reached in {MostStages} stages: the priors all but exclude the data. "
                + $"{farthest} is pushed farthest from its prior, so widen that first"
        );
    }
}
