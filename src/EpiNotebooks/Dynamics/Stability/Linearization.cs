using System.Numerics;

namespace EpiNotebooks;

/// <summary>How all rates respond to one state at one delay.</summary>
internal readonly record struct DelayedSlopes(int State, double Delay, double[] Column);

/// <summary>
/// Small deviations from an equilibrium: y′ = A·y + Σ b·y_state(t − delay), with one column b for each lag.
/// </summary>
internal sealed class Linearization
{
    /// <summary>Where nobody is infected, it is that on the infected side.</summary>
    public Linearization(Model model, double[] state)
        : this(model, state, Slopes(model, state)) { }

    /// <summary>From the slopes by each state and each lag.</summary>
    public Linearization(Model model, double[] state, double[,] slopes)
    {
        Model = model;
        State = state;
        Count = state.Length;
        IsFinite = slopes.AllFinite();
        Instant = new double[Count, Count];
        var delayed = new List<DelayedSlopes>();
        for (var input = 0; input < slopes.GetLength(1); input++)
        {
            var column = Enumerable.Range(0, Count).Select(row => slopes[row, input]).ToArray();
            if (DelayOf(input) > 0 && column.MaxNorm() > 0)
            {
                delayed.Add(new DelayedSlopes(model.Equations.StateOf(input), DelayOf(input), column));
            }
            else
            {
                for (var row = 0; row < Count; row++)
                    Instant[row, model.Equations.StateOf(input)] += column[row];
            }
        }
        Delayed = [.. delayed];
    }

    /// <summary>A part of a model's linearisation, for its roots alone.</summary>
    public Linearization(Model model, double[,] instant, DelayedSlopes[] delayed)
    {
        Model = model;
        Count = instant.GetLength(0);
        State = new double[Count];
        IsFinite = true;
        Instant = instant;
        Delayed = delayed;
    }

    public Model Model { get; }
    public double[] State { get; }
    public int Count { get; }
    public bool IsFinite { get; }
    public double[,] Instant { get; }
    public DelayedSlopes[] Delayed { get; }

    /// <summary>
    /// The eigenvalues; with delays the rightmost characteristic roots, at least this many where there are as many. The
    /// zeros of conserved sums and tallies are left out.
    /// </summary>
    public Complex[] Roots(int count, Conservation conservation)
    {
        if (Delayed.Length > 0)
            return WithoutZeros(CharacteristicRoots.Find(this, count + conservation.Count), conservation.Count);
        var free = Enumerable.Range(0, Count).Where(state => !conservation.Replaces(state)).ToArray();
        var reduced = new double[free.Length, free.Length];
        for (var i = 0; i < free.Length; i++)
        {
            for (var j = 0; j < free.Length; j++)
                reduced[i, j] = Instant[free[i], free[j]];
            for (var bound = 0; bound < Count; bound++)
            {
                if (conservation.Weights[bound] is { } weights)
                {
                    for (var j = 0; j < free.Length; j++)
                        reduced[i, j] -= Instant[free[i], bound] * weights[free[j]];
                }
            }
        }
        return Spectra.Eigenvalues(reduced);
    }

    /// <summary>That of some states alone.</summary>
    public Linearization Among(int[] states)
    {
        var instant = new double[states.Length, states.Length];
        for (var i = 0; i < states.Length; i++)
        {
            for (var j = 0; j < states.Length; j++)
                instant[i, j] = Instant[states[i], states[j]];
        }
        var delayed = Delayed.Select(each => new DelayedSlopes(
            Array.IndexOf(states, each.State),
            each.Delay,
            Array.ConvertAll(states, row => each.Column[row])
        ));
        return new(Model, instant, [.. delayed.Where(each => each.State >= 0 && each.Column.MaxNorm() > 0)]);
    }

    /// <summary>The characteristic matrix Δ(λ) = λI − A − Σ b·e^(−λ·delay), which is singular at a root.</summary>
    public Complex[,] Characteristic(Complex root)
    {
        var matrix = new Complex[Count, Count];
        for (var i = 0; i < Count; i++)
        {
            for (var j = 0; j < Count; j++)
                matrix[i, j] = (i == j ? root : 0) - Instant[i, j];
        }

        foreach (var (state, delay, column) in Delayed)
        {
            var fading = Complex.Exp(-root * delay);
            for (var i = 0; i < Count; i++)
                matrix[i, state] -= column[i] * fading;
        }
        return matrix;
    }

    /// <summary>Δ′(λ) times a vector.</summary>
    public Complex[] Slope(Complex root, Complex[] vector)
    {
        Complex[] product = [.. vector];
        foreach (var (state, delay, column) in Delayed)
        {
            var factor = delay * Complex.Exp(-root * delay) * vector[state];
            for (var i = 0; i < Count; i++)
                product[i] += column[i] * factor;
        }
        return product;
    }

    /// <summary>
    /// The eigenvector of unit length for a root, or with <paramref name="left"/> the row vector that Δ sends to zero.
    /// </summary>
    public Complex[] Mode(Complex root, bool left = false)
    {
        var matrix = Characteristic(root);
        var shift = 1e-13 * root.Magnitude + 1e-100;
        return Spectra.NullVector(Count, (i, j) => left ? matrix[j, i] : matrix[i, j], shift);
    }

    /// <summary>Newton's method on Δ(λ)v = 0 from a guess. Null if it does not converge.</summary>
    public Complex? Polish(Complex root)
    {
        const int MostIterations = 40;
        const double Converged = 1e-13;
        const double Rounding = 1e-6;
        var vector = Mode(root);
        var factors = new Lu<Complex>(Count);
        var scale = SlowRate();
        var last = double.PositiveInfinity;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var matrix = Characteristic(root);
            if (!factors.Factor((i, j) => matrix[i, j]))
                return matrix.Cast<Complex>().All(Complex.IsFinite) ? root : null;
            var next = Slope(root, vector);
            factors.Solve(next);
            var largest = next.Select(value => value.Magnitude).IndexOfMax();
            var step = vector[largest] / next[largest];
            if (!Complex.IsFinite(step))
                return null;
            root -= step;
            vector = Array.ConvertAll(next, value => value / next[largest]);

            // At a multiple root rounding stops the steps from shrinking long before they are tiny.
            var size = step.Magnitude / (root.Magnitude + 1e-3 * scale);
            var hasStalled = size < Rounding && size > 0.9 * last;
            if (size < Converged || hasStalled)
                return root;
            last = size;
        }
        return null;
    }

    /// <summary>The inputs, now and at each delay, of the deviation e^(λt)·vector at t = 0.</summary>
    public Complex[] Inputs(Complex root, Complex[] vector) =>
        [
            .. Model.Equations.Inputs.Select(
                (_, input) => vector[Model.Equations.StateOf(input)] * Complex.Exp(-root * DelayOf(input))
            ),
        ];

    /// <summary>
    /// Drops the roots nearest to zero, which are known to be zero. One whose conjugate is dropped was real but for
    /// rounding.
    /// </summary>
    public static Complex[] WithoutZeros(Complex[] roots, int zeros)
    {
        if (zeros == 0)
            return roots;
        var kept = roots.OrderBy(root => root.Magnitude).Skip(zeros);
        return Spectra.Sorted(kept.Select(root => TiesWithDropped(root) ? root.Real : root));

        bool TiesWithDropped(Complex root) => roots.Count(other => other.Magnitude < root.Magnitude) < zeros;
    }

    /// <summary>Whether a root is in the left half-plane by more than rounding.</summary>
    public static bool Decays(Complex root) => root.Real < -1e-12 * Math.Abs(root.Imaginary);

    private static double[,] Slopes(Model model, double[] state)
    {
        var (equations, parameters) = (model.Equations, model.ParameterValues);
        if (!Array.Exists(equations.Infected, infected => state[infected] == 0))
            return equations.Jacobian.Evaluate(0, equations.AtRest(state), parameters, []);
        var inputs = equations.AtRest(Exposures.AtRest(model, 0, state, parameters));
        return InfectedSide.Of(equations).Jacobian.Evaluate(0, inputs, parameters, []);
    }

    /// <summary>A rate that the delays set, against which a root near zero is judged.</summary>
    private double SlowRate()
    {
        if (Delayed.Length == 0)
            return 0;
        var longest = Delayed.Max(each => each.Delay);
        var strongest = Delayed.Max(each => each.Column.MaxNorm());
        return Math.Min(1 / longest, strongest);
    }

    private double DelayOf(int input) => input < Count ? 0 : Model.Delays[input - Count];
}
