using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiNotebooks;

/// <summary>
/// A mixture of Student's distributions in the shape of a population, which proposes where particles go. Its tails are
/// heavier than any posterior's, since those are no heavier than the standard normal prior's. One thread uses it.
/// </summary>
internal sealed class Mixture
{
    // One part spans the whole population, so that no gap between the clusters is out of reach.
    private const double ShareOfWhole = 0.08;

    private readonly Ellipsoid[] _parts;
    private readonly double[] _shares;
    private readonly double[] _heights;
    private readonly double[] _densities;
    private readonly double[] _scratch;
    private readonly double _logScale;
    private readonly int _freedom;
    private readonly int _power;

    private Mixture(double[][] points, double[] weights)
    {
        var size = points[0].Length;
        var perWeight = weights.Sum() / weights.Dot(weights);
        var counts = Array.ConvertAll(weights, weight => weight * perWeight);
        var whole = Ellipsoid.Of(points, counts);
        var clusters = Clusters.Of(points, counts, whole);
        var total = clusters.Sum(cluster => cluster.Weight);
        _parts = clusters.Length == 1 ? [whole] : [whole, .. clusters];
        _shares =
            clusters.Length == 1
                ? [1]
                : [ShareOfWhole, .. clusters.Select(cluster => (1 - ShareOfWhole) * cluster.Weight / total)];

        // With these degrees of freedom the density is a whole power, which needs no logarithm.
        (_freedom, _power) = (size + 6, size + 3);
        _heights = [.. _parts.Zip(_shares, (part, share) => share * Math.Exp(whole.LogVolume - part.LogVolume))];
        _logScale =
            SpecialFunctions.GammaLn(_power)
            - SpecialFunctions.GammaLn(_freedom / 2.0)
            - size / 2.0 * Math.Log(_freedom * Math.PI)
            - whole.LogVolume;
        (_densities, _scratch) = (new double[_parts.Length], new double[size]);
    }

    /// <summary>
    /// The weights need not add up to anything. Copies of a particle count as one point of
    /// more weight, which tells less than separate points do.
    /// </summary>
    public static Mixture Of(Particle[] particles, double[] weights)
    {
        var places = new Dictionary<double[], int>(particles.Length, ReferenceEqualityComparer.Instance);
        var (points, sums) = (new List<double[]>(particles.Length), new List<double>(particles.Length));
        for (var n = 0; n < particles.Length; n++)
        {
            if (places.TryAdd(particles[n].Scores, points.Count))
            {
                points.Add(particles[n].Scores);
                sums.Add(0);
            }
            sums[places[particles[n].Scores]] += weights[n];
        }
        return new([.. points], [.. sums]);
    }

    public double LogDensity(double[] point) => _logScale + Math.Log(FindDensities(point));

    /// <summary>A point that owes nothing to the particle's present place.</summary>
    public double[] Jump(Random random)
    {
        var part = _parts[Choose(_shares, random.NextDouble())];
        var point = Offset(part, Math.Sqrt(_freedom / ChiSquared(random, _freedom)), random);
        for (var i = 0; i < point.Length; i++)
            point[i] += part.Centre[i];
        return point;
    }

    /// <summary>
    /// A point near another, by a Crank–Nicolson step within the part that it belongs to. The step is reversible under
    /// the mixture, so it is accepted by the same rule as a jump. A stride of 1 forgets the old place.
    /// </summary>
    public double[] Step(double[] from, double stride, Random random)
    {
        var part = _parts[Choose(_densities, FindDensities(from) * random.NextDouble())];
        var variance = (_freedom + part.SquaredDistance(from, _scratch)) / ChiSquared(random, 2 * _power);
        var point = Offset(part, stride * Math.Sqrt(variance), random);
        var kept = Math.Sqrt(1 - stride * stride);
        for (var i = 0; i < point.Length; i++)
            point[i] += part.Centre[i] + kept * (from[i] - part.Centre[i]);
        return point;
    }

    private static double ChiSquared(Random random, int freedom) => Gamma.Sample(random, freedom / 2.0, 0.5);

    /// <summary>The place at which the running sum of the weights passes a level.</summary>
    private static int Choose(double[] weights, double level)
    {
        var index = 0;
        while (index < weights.Length - 1 && (level -= weights[index]) > 0)
            index++;
        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Offset(Ellipsoid part, double size, Random random)
    {
        var offset = new double[part.Centre.Length];
        for (var i = 0; i < offset.Length; i++)
            offset[i] = Normal.Sample(random, 0, size);
        part.Stretch(offset);
        return offset;
    }

    /// <summary>Notes each part's density, but for the common scale, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FindDensities(double[] point)
    {
        var sum = double.Epsilon;
        for (var k = 0; k < _parts.Length; k++)
        {
            var (density, decay) = (_heights[k], _freedom / (_freedom + _parts[k].SquaredDistance(point, _scratch)));
            for (var power = _power; power > 0; power /= 2, decay *= decay)
                density *= power % 2 == 1 ? decay : 1;
            sum += _densities[k] = density;
        }
        return sum;
    }
}
