using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiNotebooks;

/// <summary>
/// A mixture of Student's distributions in the shape of a population, which proposes where particles go. It lives in
/// the coordinates that straighten the population, but takes and gives scores. A proposal past the end of a prior has
/// NaN among them. One thread uses it.
/// </summary>
internal sealed class Mixture
{
    // One part spans the whole population, so that no gap between the clusters is out of reach.
    private const double ShareOfWhole = 0.08;
    private const double ShareOfPatches = 0.3;
    private const int NeighboursPerUnknown = 6;

    private readonly Coordinates _coordinates;
    private readonly Ellipsoid[] _parts;
    private readonly double[] _shares;
    private readonly double[] _heights;
    private readonly double[] _densities;
    private readonly double[] _scratch;
    private readonly double[] _readings;
    private readonly double _logScale;
    private readonly int _freedom;
    private readonly int _power;

    /// <summary>The first part is the whole. The degrees of freedom are as few as are asked for, or one more.</summary>
    private Mixture(Coordinates coordinates, Ellipsoid[] parts, double[] shares, int freedom)
    {
        var (whole, size) = (parts[0], parts[0].Centre.Length);
        (_coordinates, _parts, _shares) = (coordinates, parts, shares);

        // With these degrees of freedom the density is a whole power, which needs no logarithm.
        _power = (freedom + size + 1) / 2;
        _freedom = 2 * _power - size;
        _heights = [.. _parts.Zip(_shares, (part, share) => share * Math.Exp(whole.LogVolume - part.LogVolume))];
        _logScale =
            SpecialFunctions.GammaLn(_power)
            - SpecialFunctions.GammaLn(_freedom / 2.0)
            - size / 2.0 * Math.Log(_freedom * Math.PI)
            - whole.LogVolume;
        (_densities, _scratch, _readings) = (new double[_parts.Length], new double[size], new double[size]);
    }

    /// <summary>
    /// The weights need not add up to anything. Copies of a particle count as one point of
    /// more weight, which tells less than separate points do.
    /// </summary>
    public static Mixture Of(Particle[] particles, double[] weights, Ruler[][] rulers)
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
        return Fitted([.. points], [.. sums], rulers);
    }

    /// <summary>The same with far heavier tails, and a patch on each of some places where it is too thin.</summary>
    /// <param name="thin">Those places.</param>
    /// <param name="population">The nearest of these give a patch its shape.</param>
    public Mixture Widened(Particle[] thin, Particle[] population)
    {
        const int HeavyFreedom = 3;
        var (spots, points) = (Readings(thin), Readings(population));
        var patches = Array.ConvertAll(spots, spot => Patch(spot, points));
        var kept = patches.Length == 0 ? 1 : 1 - ShareOfPatches;
        return new(
            _coordinates,
            [.. _parts, .. patches],
            [.. _shares.Select(share => kept * share), .. patches.Select(_ => ShareOfPatches / patches.Length)],
            HeavyFreedom
        );

        double[][] Readings(Particle[] particles) =>
            [
                .. particles
                    .Select(each => each.Scores)
                    .Distinct()
                    .Select(_coordinates.Readings)
                    .Where(each => each.AllFinite()),
            ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensity(double[] scores)
    {
        var logJacobian = _coordinates.Read(scores, _readings);
        return double.IsNaN(logJacobian)
            ? double.NegativeInfinity
            : _logScale + logJacobian + Math.Log(FindDensities(_readings));
    }

    /// <summary>A point that owes nothing to the particle's present place.</summary>
    public double[] Jump(Random random)
    {
        var part = _parts[Choose(_shares, random.NextDouble())];
        var point = Offset(part, Math.Sqrt(_freedom / ChiSquared(random, _freedom)), random);
        for (var i = 0; i < point.Length; i++)
            point[i] += part.Centre[i];
        return _coordinates.ToScores(point);
    }

    /// <summary>
    /// A point near another, by a Crank–Nicolson step within the part that it belongs to. The step is reversible under
    /// the mixture, so it is accepted by the same rule as a jump. A stride of 1 forgets the old place.
    /// </summary>
    public double[] Step(double[] scores, double stride, Random random)
    {
        var from = _coordinates.Readings(scores);
        var part = _parts[Choose(_densities, FindDensities(from) * random.NextDouble())];
        var variance = (_freedom + part.SquaredDistance(from, _scratch)) / ChiSquared(random, 2 * _power);
        var point = Offset(part, stride * Math.Sqrt(variance), random);
        var kept = Math.Sqrt(1 - stride * stride);
        for (var i = 0; i < point.Length; i++)
            point[i] += part.Centre[i] + kept * (from[i] - part.Centre[i]);
        return _coordinates.ToScores(point);
    }

    private static Mixture Fitted(double[][] scores, double[] weights, Ruler[][] rulers)
    {
        var perWeight = weights.Sum() / weights.Dot(weights);
        var counts = Array.ConvertAll(weights, weight => weight * perWeight);
        var coordinates = Coordinates.Straightest(rulers, scores, counts);
        var points = Array.ConvertAll(scores, coordinates.Readings);
        var whole = Ellipsoid.Of(points, counts);
        var clusters = Clusters.Of(points, counts, whole);
        var freedom = rulers.Length + 6;
        if (clusters.Length == 1)
            return new(coordinates, [whole], [1], freedom);
        var total = clusters.Sum(cluster => cluster.Weight);
        var shares = clusters.Select(cluster => (1 - ShareOfWhole) * cluster.Weight / total);
        return new(coordinates, [whole, .. clusters], [ShareOfWhole, .. shares], freedom);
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

    /// <summary>
    /// The spot's neighbours and their mirror images in it. At the end of a ridge it thus reaches on along the ridge.
    /// </summary>
    private Ellipsoid Patch(double[] spot, double[][] points)
    {
        FindDensities(spot);
        var (nearest, offset) = (_parts[_densities.IndexOfMax()], new double[spot.Length]);
        double[][] neighbours = [.. points.OrderBy(Distance).Take(NeighboursPerUnknown * (spot.Length + 1))];
        var images = neighbours.Select(point => spot.Zip(point, (middle, value) => 2 * middle - value).ToArray());
        double[][] both = [.. neighbours, .. images];
        return Ellipsoid.Of(both, Array.ConvertAll(both, _ => 1.0));

        double Distance(double[] point)
        {
            for (var i = 0; i < offset.Length; i++)
                offset[i] = nearest.Centre[i] + point[i] - spot[i];
            return nearest.SquaredDistance(offset, _scratch);
        }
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
