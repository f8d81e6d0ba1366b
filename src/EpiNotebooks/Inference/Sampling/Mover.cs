using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>
/// Metropolis–Hastings moves for a whole population, repeated until it has forgotten where it stood. Particles jump to
/// draws from a mixture; where few of those are accepted, they also take local steps.
/// </summary>
/// <param name="weigh">Solves the model at some points.</param>
/// <param name="rulers">For each unknown, the ways to measure it.</param>
/// <param name="mostSweeps">Where a call gives up. Runs that have not mixed are then found to disagree.</param>
/// <param name="random">The run's own.</param>
internal sealed class Mover(Func<double[][], Particle[]> weigh, Ruler[][] rulers, int mostSweeps, Random random)
{
    private const double GoodAcceptance = 0.3;
    private const double PoorAcceptance = 0.05;

    private readonly List<double> _logWeights = [];
    private double _stride = 0.5;

    /// <summary>
    /// The importance weights of the jumps in the latest call. Their mean estimates the evidence without bias.
    /// </summary>
    public Weights JumpWeights => new([.. _logWeights]);

    public Proposals ProposalsFor(Particle[] particles, double[]? weights = null) => new(rulers, particles, weights);

    /// <summary>Moves the particles in place.</summary>
    /// <param name="particles">Draws from the target, of which many may be copies.</param>
    /// <param name="proposals">Approximations to it.</param>
    /// <param name="power">That of the fresh data's likelihood in the target.</param>
    /// <param name="mostMemory">The correlation with their old places at which to stop.</param>
    /// <param name="fewestSweeps">How many to make in any case.</param>
    public void Shake(Particle[] particles, Proposals proposals, double power, double mostMemory, int fewestSweeps = 1)
    {
        _logWeights.Clear();
        var start = Array.ConvertAll(particles, each => each.Scores);
        var (stepsDue, refitAt) = (0, 3);
        for (var sweep = 0; sweep < fewestSweeps + mostSweeps; sweep++)
        {
            if (sweep >= fewestSweeps && Memory(start, particles) <= mostMemory)
                return;
            if (sweep == refitAt)
                (proposals, refitAt) = (ProposalsFor(particles), 2 * refitAt + 1);
            var isJump = stepsDue == 0;
            var accepted = Sweep(particles, proposals, power, isJump);
            if (isJump)
            {
                stepsDue =
                    accepted > GoodAcceptance ? 0
                    : accepted > PoorAcceptance ? 1
                    : 4;
            }
            else
            {
                stepsDue--;
                _stride = Math.Min(1, _stride * Math.Exp(2 * (accepted - GoodAcceptance)));
            }
        }
    }

    /// <summary>
    /// The largest correlation of any unknown with its start, or the share that never moved if that is more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Memory(double[][] start, Particle[] particles)
    {
        var (count, unmoved) = (particles.Length, 0.0);
        for (var n = 0; n < count; n++)
            unmoved += start[n] == particles[n].Scores ? 1 : 0;
        var memory = unmoved / count;
        for (var i = 0; i < start[0].Length; i++)
        {
            var (sumBefore, sumNow, squares, products) = (0.0, 0.0, 0.0, 0.0);
            for (var n = 0; n < count; n++)
            {
                var (before, now) = (start[n][i] - start[0][i], particles[n].Scores[i] - start[0][i]);
                sumBefore += before;
                sumNow += now;
                squares += before * before + now * now;
                products += before * now;
            }
            var variance = (squares - (sumBefore * sumBefore + sumNow * sumNow) / count) / 2;
            var correlation = (products - sumBefore * sumNow / count) / variance;
            // Chance alone gives a correlation of about this size.
            memory = Math.Max(memory, variance > 0 ? correlation - 1 / Math.Sqrt(count) : 1);
        }
        return memory;
    }

    /// <summary>One proposal for each particle. Returns the share accepted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sweep(Particle[] particles, Proposals proposals, double power, bool isJump)
    {
        var points = new double[particles.Length][];
        for (var n = 0; n < points.Length; n++)
        {
            var mixture = proposals.For(n, points.Length);
            points[n] = isJump ? mixture.Jump(random) : mixture.Step(particles[n].Scores, _stride, random);
        }
        var (candidates, accepted) = (weigh(points), 0.0);
        for (var n = 0; n < points.Length; n++)
        {
            var mixture = proposals.For(n, points.Length);
            var proposed = candidates[n].IsPossible
                ? candidates[n].LogDensity(power) - mixture.LogDensity(points[n])
                : double.NegativeInfinity;
            var present = particles[n].LogDensity(power) - mixture.LogDensity(particles[n].Scores);
            if (isJump)
                _logWeights.Add(proposed);
            if (proposed > present || random.NextDouble() < Math.Exp(proposed - present))
                (particles[n], accepted) = (candidates[n], accepted + 1);
        }
        return accepted / points.Length;
    }
}
