using System.Numerics;

namespace EpiNotebooks;

/// <summary>
/// The rightmost roots of a delay equation. The past of each delayed state is replaced by its values at Chebyshev
/// points, the eigenvalues of that larger system are first guesses, and Newton's method on the exact equation polishes
/// them.
/// </summary>
internal static class CharacteristicRoots
{
    private const int MostUnknowns = 700;
    private const int LeastDegree = 12;

    // The Chebyshev points that resolve a wave: a few in any case, and more for each radian of it in the delay.
    private const int SparePoints = 10;
    private const double PointsPerRadian = 0.62;

    public static Complex[] Find(Linearization system, int count)
    {
        var longest = system.Delayed.Max(each => each.Delay);
        var spans = system
            .Delayed.GroupBy(each => each.State)
            .Select(group => new PastSpan(group.Key, group.Max(each => each.Delay)))
            .ToArray();
        var radians = Math.Max(HighestFrequency(system) * longest, Math.PI * count);
        var wanted = SparePoints + PointsPerRadian * radians;
        var degree = (int)Math.Min(wanted, Math.Max(LeastDegree, MostUnknowns / spans.Length));
        if (wanted > 3 * degree)
        {
            throw new AnalysisException(
                $"the delay {Numbers.Text(longest)} spans too many oscillations of the model "
                    + "for its characteristic roots to be found"
            );
        }

        var roots = new List<Complex>();
        var guesses = Spectra.Eigenvalues(Generator(system, spans, degree));
        foreach (var guess in guesses.Where(guess => guess.Imaginary >= 0))
        {
            var hasEnough = roots.Count >= count && roots[^Math.Min(4, count)].Real < 0;
            if (hasEnough && guess.Real < roots[^1].Real)
                break;

            // A guess that Newton's method moves far was an artefact of the discretisation.
            var reach = Math.Min(0.3 / longest, 0.05 * guess.Magnitude + 1e-7 / longest);
            if (system.Polish(guess) is not { } root || (root - guess).Magnitude > reach)
                continue;
            if (guess.Imaginary == 0)
                roots.Add(root.Real);
            else
                roots.AddRange([root, Complex.Conjugate(root)]);
        }
        return Spectra.Sorted(roots);
    }

    /// <summary>
    /// Above this frequency a deviation returns through the delays too weakly to sustain itself, so no root is near the
    /// axis.
    /// </summary>
    private static double HighestFrequency(Linearization system)
    {
        const int GridPoints = 40;
        const double GridRatio = 1.3;
        const double WeakGain = 0.6;
        var lags = system.Delayed;
        var factors = new Lu<Complex>(system.Count);
        var lowest = 1 / lags.Max(each => each.Delay);
        var resonances = Spectra
            .Eigenvalues(system.Instant)
            .Select(root => root.Imaginary)
            .Where(frequency => frequency > lowest);
        var grid = Enumerable.Range(0, GridPoints).Select(step => lowest * Math.Pow(GridRatio, step));
        var frequencies = grid.Concat(resonances).OrderDescending();
        return GridRatio * frequencies.FirstOrDefault(frequency => LoopGain(frequency) > WeakGain);

        double LoopGain(double frequency)
        {
            if (!factors.Factor((i, j) => (i == j ? new Complex(0, frequency) : 0) - system.Instant[i, j]))
                return double.PositiveInfinity;
            var gains = new double[lags.Length, lags.Length];
            for (var from = 0; from < lags.Length; from++)
            {
                var response = Array.ConvertAll(lags[from].Column, value => (Complex)value);
                factors.Solve(response);
                for (var to = 0; to < lags.Length; to++)
                    gains[to, from] = response[lags[to].State].Magnitude;
            }
            return lags.Length == 1 ? gains[0, 0] : Spectra.Eigenvalues(gains)[0].Real;
        }
    }

    private static double[,] Generator(Linearization system, PastSpan[] spans, int degree)
    {
        var size = system.Count + spans.Length * degree;
        var matrix = new double[size, size];
        for (var i = 0; i < system.Count; i++)
        {
            for (var j = 0; j < system.Count; j++)
                matrix[i, j] = system.Instant[i, j];
        }

        // Node 0 is the present, and node k lies that share of the span in the past.
        var nodes = new Interpolant([
            .. Enumerable.Range(0, degree + 1).Select(k => (1 - Math.Cos(Math.PI * k / degree)) / 2),
        ]);
        foreach (var (index, (state, length)) in spans.Index())
        {
            for (var k = 1; k <= degree; k++)
            {
                foreach (var (node, slope) in nodes.SlopesAtNode(k).Index())
                    matrix[Place(k), Place(node)] = -slope / length;
            }

            foreach (var lag in system.Delayed.Where(lag => lag.State == state))
            {
                foreach (var (node, weight) in nodes.Weights(lag.Delay / length).Index())
                {
                    for (var row = 0; row < system.Count; row++)
                        matrix[row, Place(node)] += lag.Column[row] * weight;
                }
            }

            int Place(int node) => node == 0 ? state : system.Count + index * degree + node - 1;
        }
        return matrix;
    }

    /// <summary>A delayed state, and how far back it is read.</summary>
    private readonly record struct PastSpan(int State, double Length);
}
