namespace EpiNotebooks;

/// <summary>
/// Minimises g·x + ½xᵀHx within bounds and with A·x ≤ b, for a positive definite H, by Goldfarb and Idnani's dual
/// method: start from the free minimum, and take on one broken constraint at a time.
/// </summary>
internal sealed class QuadraticProgram
{
    private const double Rounding = 1e-11;
    private const double Dependence = 1e-24;
    private const int MostChangesPerVariable = 30;

    private readonly int _size;
    private readonly double[] _low;
    private readonly double[] _high;
    private readonly double[][] _rows;
    private readonly double[] _limits;
    private readonly double[] _slackness;

    // Constraints are numbered: lower bounds, upper bounds, rows.
    private readonly bool[] _isTaken;
    private readonly List<int> _active = [];
    private readonly List<double> _multipliers = [];

    // Directions that are orthonormal under H. Those after the first _active.Count keep all active constraints.
    private readonly double[][] _basis;

    // The active normals in that basis, as the columns of an upper triangle.
    private readonly List<double[]> _triangle = [];

    private QuadraticProgram(double[][] factor, double[] low, double[] high, double[][] rows, double[] limits)
    {
        (_size, _low, _high, _rows, _limits) = (factor.Length, low, high, rows, limits);
        _isTaken = new bool[2 * _size + rows.Length];
        _basis = Inverse(factor);
        double[] widths = [.. low.Zip(high, (from, to) => double.IsFinite(to) ? to - from : 0)];
        _slackness = new double[rows.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            var reach = Math.Sqrt(RowOperations.Inner(rows[row], rows[row])) * widths.MaxNorm();
            _slackness[row] = Rounding * (reach + Math.Abs(limits[row]));
        }
        X = new double[_size];
    }

    private double[] X { get; }

    /// <summary>The minimum, and the multiplier of each row.</summary>
    /// <param name="factor">The Cholesky factor of H.</param>
    /// <param name="gradient">g.</param>
    /// <param name="low">The lower bounds.</param>
    /// <param name="high">The upper bounds.</param>
    /// <param name="rows">A.</param>
    /// <param name="limits">b. Some x must meet all constraints.</param>
    public static (double[] X, double[] Multipliers) Solve(
        double[][] factor,
        double[] gradient,
        double[] low,
        double[] high,
        double[][] rows,
        double[] limits
    ) => new QuadraticProgram(factor, low, high, rows, limits).Minimise(gradient);

    private static double[][] Inverse(double[][] factor)
    {
        var inverse = new double[factor.Length][];
        for (var row = 0; row < factor.Length; row++)
        {
            var scale = 1 / factor[row][row];
            inverse[row] = new double[factor.Length];
            inverse[row][row] = scale;
            for (var earlier = 0; earlier < row; earlier++)
                RowOperations.Add(inverse[row], -scale * factor[row][earlier], inverse[earlier].AsSpan(0, earlier + 1));
        }
        return inverse;
    }

    private (double[] X, double[] Multipliers) Minimise(double[] gradient)
    {
        foreach (var direction in _basis)
            RowOperations.Add(X, -RowOperations.Inner(direction, gradient), direction);
        for (var change = 0; change < MostChangesPerVariable * _size && MostBroken() is { } broken; change++)
            Enforce(broken);

        var multipliers = new double[_rows.Length];
        foreach (var (constraint, multiplier) in _active.Zip(_multipliers))
        {
            if (constraint < _size)
                X[constraint] = _low[constraint];
            else if (constraint < 2 * _size)
                X[constraint - _size] = _high[constraint - _size];
            else
                multipliers[constraint - 2 * _size] = multiplier;
        }
        return (X, multipliers);
    }

    /// <summary>Bounds come first, since they are the cheapest to test and keep the basis sparse.</summary>
    private int? MostBroken() => MostBroken(0, 2 * _size) ?? MostBroken(2 * _size, _isTaken.Length);

    private int? MostBroken(int from, int to)
    {
        var (worst, largest) = ((int?)null, 0.0);
        for (var constraint = from; constraint < to; constraint++)
        {
            if (_isTaken[constraint])
                continue;
            var excess = Excess(constraint) - (from == 0 ? 0 : _slackness[constraint - from]);
            if (excess > largest)
                (worst, largest) = (constraint, excess);
        }
        return worst;
    }

    private double Excess(int constraint) =>
        Along(constraint, X)
        - (
            constraint < _size ? -_low[constraint]
            : constraint < 2 * _size ? _high[constraint - _size]
            : _limits[constraint - 2 * _size]
        );

    /// <summary>The product of a constraint's outward normal with a vector.</summary>
    private double Along(int constraint, double[] vector) =>
        constraint < _size ? -vector[constraint]
        : constraint < 2 * _size ? vector[constraint - _size]
        : RowOperations.Inner(_rows[constraint - 2 * _size], vector);

    /// <summary>Moves onto a constraint, and drops each active one whose multiplier reaches zero on the way.</summary>
    private void Enforce(int constraint)
    {
        _isTaken[constraint] = true;
        var multiplier = 0.0;
        while (true)
        {
            var normal = new double[_size];
            for (var k = 0; k < _size; k++)
                normal[k] = Along(constraint, _basis[k]);
            var held = _active.Count;
            var freePart = RowOperations.Inner(normal.AsSpan(held), normal.AsSpan(held));
            var canMove = freePart > Dependence * RowOperations.Inner(normal, normal);
            var toConstraint = canMove ? Excess(constraint) / freePart : double.PositiveInfinity;
            var relief = ActiveShares(normal);
            var (dropped, toDrop) = FirstToVanish(relief);
            var length = Math.Min(toConstraint, toDrop);

            // Only rounding can break a constraint that the active ones imply.
            if (!double.IsFinite(length))
                return;

            for (var k = held; canMove && k < _size; k++)
                RowOperations.Add(X, -length * normal[k], _basis[k]);
            for (var k = 0; k < held; k++)
                _multipliers[k] = Math.Max(0, _multipliers[k] - length * relief[k]);
            multiplier += length;
            if (toConstraint <= toDrop)
            {
                Activate(constraint, multiplier, normal, Math.Sqrt(freePart));
                return;
            }
            Drop(dropped);
        }
    }

    /// <summary>The part of a normal that the active normals span, as a multiple of each.</summary>
    private double[] ActiveShares(double[] normal)
    {
        var shares = normal[.._active.Count];
        for (var k = shares.Length - 1; k >= 0; k--)
        {
            shares[k] /= _triangle[k][k];
            RowOperations.Add(shares, -shares[k], _triangle[k].AsSpan(0, k));
        }
        return shares;
    }

    private (int Place, double Length) FirstToVanish(double[] relief)
    {
        var first = (Place: -1, Length: double.PositiveInfinity);
        for (var k = 0; k < relief.Length; k++)
        {
            if (relief[k] > 0 && _multipliers[k] / relief[k] < first.Length)
                first = (k, _multipliers[k] / relief[k]);
        }
        return first;
    }

    /// <summary>Reflects the free directions, so that only the first of them changes the new constraint.</summary>
    private void Activate(int constraint, double multiplier, double[] normal, double freeNorm)
    {
        var place = _active.Count;
        var largest = place;
        for (var k = place; k < _size; k++)
            largest = Math.Abs(normal[k]) > Math.Abs(normal[largest]) ? k : largest;
        (_basis[place], _basis[largest]) = (_basis[largest], _basis[place]);
        (normal[place], normal[largest]) = (normal[largest], normal[place]);

        var image = -Math.CopySign(freeNorm, normal[place]);
        normal[place] -= image;
        var mirror = new double[_size];
        for (var k = place; k < _size; k++)
            RowOperations.Add(mirror, normal[k], _basis[k]);
        for (var k = place; k < _size; k++)
            RowOperations.Add(_basis[k], normal[k] / (image * normal[place]), mirror);

        normal[place] = image;
        _triangle.Add(normal);
        _active.Add(constraint);
        _multipliers.Add(multiplier);
    }

    /// <summary>Removes a column of the triangle, and rotates the later ones back into shape.</summary>
    private void Drop(int place)
    {
        _isTaken[_active[place]] = false;
        _active.RemoveAt(place);
        _multipliers.RemoveAt(place);
        _triangle.RemoveAt(place);
        for (var k = place; k < _active.Count; k++)
        {
            var length = double.Hypot(_triangle[k][k], _triangle[k][k + 1]);
            var (cosine, sine) = (_triangle[k][k] / length, _triangle[k][k + 1] / length);
            for (var later = k; later < _active.Count; later++)
                RowOperations.Rotate(ref _triangle[later][k], ref _triangle[later][k + 1], cosine, sine);
            RowOperations.Rotate(_basis[k], _basis[k + 1], cosine, sine);
        }
    }
}
