using MathNet.Numerics.Distributions;

namespace EpiNotebooks;

/// <summary>
/// One run of tempered sequential Monte Carlo. Particles start as draws from the prior. The likelihood is raised to a
/// power that grows to 1; at each stage they are weighted, resampled and moved. More data can then be taken in alike.
/// </summary>
/// <param name="size">The particles that find the way.</param>
/// <param name="draws">Those that are wanted in the end.</param>
/// <param name="seed">Its own.</param>
internal sealed class Population(int size, int draws, int seed)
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
    public Particle[] Draws => _particles[..draws];

    public double LogEvidence { get; private set; }

    public Tally Tally { get; private set; } = new();

    /// <summary>Takes in the likelihood's fresh data.</summary>
    /// <param name="likelihood">Its settled data are those of the call before.</param>
    /// <param name="threads">How many may solve.</param>
    /// <param name="job">Is told of each solve.</param>
    /// <param name="report">Receives the share that is done.</param>
    public void Learn(Likelihood likelihood, int threads, Job job, Action<double> report)
    {
        Tally = new();
        var mover = new Mover(Weigh, _random);
        var mostSweeps = 30 + 5 * likelihood.Dimension;
        _particles =
            _particles.Length == 0
                ? FromPrior(Weigh, likelihood.Dimension)
                : Weigh(Array.ConvertAll(_particles, each => each.Scores));
        RequireEnough(likelihood.Dimension);

        var (power, firstPower) = (0.0, 0.0);
        for (var stage = 0; power < 1; stage++)
        {
            if (stage == MostStages)
                throw TooFar(likelihood.Problem);
            var (rise, weights) = NextStage(1 - power);
            power = rise == 1 - power ? 1 : power + rise;
            firstPower = stage == 0 ? power : firstPower;
            LogEvidence += weights.LogMean;
            var mixture = MixtureOf(weights);
            _particles = weights.Resample(_particles, Math.Max(size, _particles.Length), _random);
            var isLast = power == 1 && _particles.Length >= draws;
            mover.Shake(_particles, mixture, power, isLast ? MemoryAtTheEnd : MemoryOnTheWay, mostSweeps);
            // The power grows by about the same factor at each stage.
            report(0.7 * (power == 1 ? 1 : 1 - Math.Log(power) / Math.Log(firstPower)));
        }
        if (_particles.Length < draws)
        {
            var mixture = Mover.MixtureOf(_particles);
            _particles = new Weights(new double[_particles.Length]).Resample(_particles, draws, _random);
            mover.Shake(_particles, mixture, 1, MemoryAtTheEnd, 2 * mostSweeps);
        }
        if (mover.JumpWeights is { EffectiveSize: > FewestEffectiveJumps } direct)
            LogEvidence = direct.LogMean;
        _random.Shuffle(_particles);
        report(1);

        Particle[] Weigh(double[][] points) => likelihood.Weigh(points, Tally, threads, job);
    }

    /// <summary>Where the model fails the likelihood counts as 0, so the evidence starts at the share that solve.</summary>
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

    /// <summary>How far the power can rise, and the weights that this gives.</summary>
    private (double Rise, Weights Weights) NextStage(double most)
    {
        const int Halvings = 12;
        var fresh = Array.ConvertAll(_particles, each => each.Fresh);
        var wanted = KeptShare * _particles.Count(each => each.IsPossible);
        if (new Weights(fresh, most) is var whole && whole.EffectiveSize >= wanted)
            return (most, whole);
        var (logLow, logHigh) = (Math.Log(most) - 100, Math.Log(most));
        for (var round = 0; round < Halvings; round++)
        {
            var middle = (logLow + logHigh) / 2;
            var isSafe = new Weights(fresh, Math.Exp(middle)).EffectiveSize >= wanted;
            (logLow, logHigh) = isSafe ? (middle, logHigh) : (logLow, middle);
        }
        return (Math.Exp(logLow), new Weights(fresh, Math.Exp(logLow)));
    }

    private Mixture MixtureOf(Weights weights)
    {
        var distinct = _particles
            .Index()
            .AggregateBy(each => each.Item.Scores, 0.0, (sum, each) => sum + weights.Values[each.Index])
            .Where(each => each.Value > 0)
            .ToArray();
        return new(Array.ConvertAll(distinct, each => each.Key), Array.ConvertAll(distinct, each => each.Value));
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
