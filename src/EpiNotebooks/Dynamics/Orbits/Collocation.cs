using System.Numerics;

namespace EpiNotebooks;

/// <summary>A solved cycle and the direction in which its branch goes on.</summary>
internal sealed record Solved(Cycle Cycle, Cycle Tangent, int Iterations);

/// <summary>
/// Newton's method for a cycle whose polynomials obey the model at every node, and the scales by which cycles are
/// compared.
/// </summary>
internal sealed class Collocation
{
    // A dense matrix of this order takes 128 MB.
    private const int MostUnknowns = 4000;

    private readonly OrbitSystem _system;
    private readonly double[] _leastScales;
    private readonly int _fewestIntervals;

    public Collocation(OrbitSystem system, HopfPoint hopf, Complex[] mode)
    {
        _system = system;
        // A state that rests at zero takes its scale from the amplitude at which the model stops being linear.
        var reach = Math.Min(1 / Math.Sqrt(Math.Abs(hopf.L1)), 1e3 * Math.Max(1, hopf.Equilibrium.Values.MaxNorm()));
        _leastScales =
        [
            .. hopf.Equilibrium.Values.Select(
                (value, i) =>
                    system.IsLogarithmic(i)
                        ? 1
                        : Math.Abs(system.RatesAtBirth[i]) * hopf.Period
                            + Math.Max(
                                Math.Abs(value),
                                (value == 0 ? 1 : 1e-3)
                                    * (reach > 0 ? reach : 1)
                                    * Math.Max(mode[i].Magnitude, value == 0 ? 1e-3 : 0)
                            )
            ),
        ];
        // Deviations may swing faster than the cycle does, and the multipliers must resolve them.
        var fastest = hopf.Equilibrium.Telling.Where(root => root.Real > -hopf.Omega).Max(root => root.Imaginary);
        _fewestIntervals = (int)Math.Clamp(5 * fastest / hopf.Omega, 12, 60);
    }

    public int MostIntervals => Math.Min(400, MostUnknowns / (Mesh.Degree * _system.Count));

    public Mesh FirstMesh => Mesh.Even(Math.Min(_fewestIntervals, MostIntervals));

    /// <summary>The change in each unknown that counts as large at a cycle.</summary>
    public double[] Scales(Cycle cycle)
    {
        var states = _leastScales
            .Select(
                (least, i) =>
                    Math.Max(least, _system.IsLogarithmic(i) ? 0.2 * Spread(cycle, i) : cycle.Values(i).Max(Math.Abs))
            )
            .ToArray();
        return
        [
            .. Enumerable.Range(0, cycle.ProfileLength).Select(i => states[i % states.Length]),
            .. _system.Replaced.Select(state => states[state] / cycle.Period),
            1,
            2 * _system.Range.ScaleAt(cycle.Parameter),
        ];
    }

    /// <summary>
    /// The row whose product with a change is its scalar product with a direction, in the scales of a cycle on the same
    /// mesh.
    /// </summary>
    public double[] Normal(Cycle direction, Cycle at)
    {
        var scales = Scales(at);
        return
        [
            .. direction.Unknowns.Select(
                (value, i) =>
                    value
                    / scales[i]
                    / scales[i]
                    * (
                        i < direction.ProfileLength ? direction.Mesh.Weight(i / direction.States) / direction.States
                        : i < scales.Length - 2 ? 0
                        : 1
                    )
            ),
        ];
    }

    public double Length(Cycle direction, Cycle at) => Math.Sqrt(Normal(direction, at).Dot(direction.Unknowns));

    public double Error(Cycle cycle) => cycle.Mesh.Error(Density(cycle));

    public Mesh Adapted(Cycle cycle, double tolerance) =>
        cycle.Mesh.Adapted(Density(cycle), tolerance, _fewestIntervals, MostIntervals);

    /// <summary>
    /// The cycle in the plane through a guess that is square to a direction, or at the guess's parameter if there is
    /// none.
    /// </summary>
    public Solved? Solve(Cycle guess, Cycle? direction)
    {
        var (scales, size) = (Scales(guess), guess.Unknowns.Length);
        double[][] rows =
        [
            Phase(guess, scales),
            direction is null ? [.. new double[size - 1], 1] : Normal(direction.On(guess.Mesh), guess),
        ];
        var (factors, cycle) = (new Lu<double>(size), guess);
        for (var (iteration, last, refactor) = (1, double.PositiveInfinity, true); iteration <= 20; iteration++)
        {
            var residual = refactor ? Linearize(cycle, factors, scales, rows) : Residual(cycle);
            if (refactor && !factors.Factor())
                return null;
            var moved = cycle.Unknowns.Plus(-1, guess.Unknowns);
            double[] step = [.. residual, rows[0].Dot(moved), rows[1].Dot(moved)];
            factors.Solve(step);
            var change = step.MaxNorm();
            if (!(change < Math.Min(2 * last, 2)) && !(change < 1e-8))
                return null;
            cycle = cycle.Plus(-1, Unscaled(step));
            if (change < 1e-11 || change < 1e-8 && change > 0.5 * last)
            {
                // The tangent needs the Jacobian of the solution itself: near a Hopf point it turns fast.
                if (direction is not null && !refactor)
                {
                    Linearize(cycle, factors, scales, rows);
                    if (!factors.Factor())
                        return null;
                }
                double[] tangent = [.. new double[size - 1], 1];
                factors.Solve(tangent);
                return new Solved(cycle, Unscaled(tangent), iteration);
            }
            (refactor, last) = (change > 1e-3 || change > 0.05 * last, change);
        }
        return null;

        Cycle Unscaled(double[] vector) =>
            guess with
            {
                Unknowns = [.. vector.Select((value, i) => value * scales[i])],
            };
    }

    /// <summary>A cycle can start anywhere. This row keeps the start nearest to the guess's.</summary>
    private double[] Phase(Cycle guess, double[] scales) =>
        [
            .. scales.Select(
                (scale, i) =>
                    i >= guess.ProfileLength
                        ? 0
                        : guess.At(Mesh.SlopeAt(i / _system.Count), i % _system.Count)
                            / scale
                            / scale
                            * guess.Mesh.Weight(i / _system.Count)
                            / guess.Mesh.Width(i / _system.Count)
            ),
        ];

    /// <summary>
    /// The equations at a cycle. If a matrix is given, their slopes by the nodes and the drifts are added to it.
    /// </summary>
    private double[] Residual(Cycle cycle, Lu<double>? matrix = null)
    {
        var (model, mesh, count) = (_system.ModelAt(cycle.Parameter), cycle.Mesh, _system.Count);
        var steady = _system.Replaced.Length == 0 ? null : SteadySystem.Of(model);
        var residual = new double[cycle.Unknowns.Length - 2];
        for (var node = 0; node < mesh.Nodes; node++)
        {
            var (at, duration) = (_system.At(model, cycle, node), mesh.Width(node) * cycle.Period);
            for (var state = 0; state < count; state++)
                residual[node * count + state] = cycle.At(Mesh.SlopeAt(node), state) - duration * at.Rates[state];
            if (matrix is not null)
                AddSlopes(matrix, mesh, node, duration, _system.Slopes(model, at), at.Lags);
            if (steady?.At(at.Inputs[..count]) is not { } sums)
                continue;

            // What is conserved along a cycle is the mean of what is conserved at rest, with any part that a delay
            // holds.
            foreach (var (index, state) in _system.Replaced.Index())
            {
                var drift = cycle.ProfileLength + index;
                residual[node * count + state] += duration * cycle.Unknowns[drift];
                residual[drift] += mesh.Weight(node) * sums.Values[state];
                matrix?[node * count + state, drift] = duration;
                for (var other = 0; other < count; other++)
                {
                    matrix?[drift, node * count + other] =
                        mesh.Weight(node) * sums.Jacobian[state, other] * _system.Stretch(other, at.Inputs[other]);
                }
            }
        }
        return residual;
    }

    private void AddSlopes(Lu<double> matrix, Mesh mesh, int node, double duration, double[,] slopes, Stencil[] lags)
    {
        var count = _system.Count;
        for (var state = 0; state < count; state++)
        {
            var row = node * count + state;
            Add(row, Mesh.SlopeAt(node), state, 1);
            for (var other = 0; other < count; other++)
                matrix[row, node * count + other] -= duration * slopes[state, other];
            for (var lag = 0; lag < lags.Length; lag++)
                Add(row, lags[lag], _system.Equations.Lags[lag].State, -duration * slopes[state, count + lag]);
        }

        void Add(int row, Stencil stencil, int state, double factor)
        {
            for (var i = 0; i < stencil.Weights.Length; i++)
                matrix[row, mesh.Wrapped(stencil.First + i) * count + state] += factor * stencil.Weights[i];
        }
    }

    /// <summary>
    /// Fills the Jacobian, in scaled unknowns. Differences serve for the period and the parameter, as they only steer
    /// the method.
    /// </summary>
    private double[] Linearize(Cycle cycle, Lu<double> matrix, double[] scales, double[][] lastRows)
    {
        matrix.Clear();
        var (residual, size) = (Residual(cycle, matrix), matrix.Size);
        for (var column = size - 2; column < size; column++)
        {
            var shifted = Residual(cycle.Moved(column, 1e-7 * scales[column]));
            for (var row = 0; row < residual.Length; row++)
                matrix[row, column] = (shifted[row] - residual[row]) / (1e-7 * scales[column]);
        }
        for (var column = 0; column < size; column++)
            (matrix[size - 2, column], matrix[size - 1, column]) = (lastRows[0][column], lastRows[1][column]);
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
                matrix[row, column] *= scales[column];
        }

        return residual;
    }

    /// <summary>
    /// Errors count against a state's own swing, so that a small cycle is as well resolved as a large one.
    /// </summary>
    private double[] Density(Cycle cycle) =>
        cycle.Mesh.Density([
            .. Enumerable
                .Range(0, _system.Count)
                .Select(state =>
                {
                    var scale = Math.Min(
                        Spread(cycle, state) + 1e-3 * _leastScales[state],
                        _system.IsLogarithmic(state) ? 1 : double.MaxValue
                    );
                    return Enumerable
                        .Range(0, cycle.Mesh.Intervals)
                        .Select(interval => cycle.At(Mesh.LeadingCoefficient(interval), state) / scale)
                        .ToArray();
                }),
        ]);

    private static double Spread(Cycle cycle, int state) => cycle.Values(state).Max() - cycle.Values(state).Min();
}
