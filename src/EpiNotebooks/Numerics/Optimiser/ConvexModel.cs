namespace EpiNotebooks;

/// <summary>The step that is best in a <see cref="ConvexModel"/>.</summary>
/// <param name="Change">That of each variable.</param>
/// <param name="CostChange">What the model expects of the cost.</param>
/// <param name="Violations">What it expects of each limit.</param>
/// <param name="Multipliers">That of each row.</param>
internal sealed record ProposedStep(double[] Change, double CostChange, double[] Violations, double[] Multipliers);

/// <summary>
/// A problem near one point, as a convex quadratic with linear constraints. At an optimum the true Hessian need only
/// be positive along the constraints that hold there, so it is first changed across those, which keeps Newton's speed.
/// </summary>
internal sealed class ConvexModel
{
    // Shares of the largest slope or curvature. The first keeps a cost that is linear from being singular.
    private const double LeastCurvature = 1e-7;
    private const double FirstShift = 1e-5;
    private const double ShiftGrowth = 4;
    private const double Stiffening = 10;

    // The curvature of a penalty, as a share of its slope.
    private const double PenaltyCurvature = 1e-4;

    // The share of the way to a steep bound that one step may go.
    private const double Approach = 0.9;

    private readonly ConstrainedProblem _problem;
    private readonly double[] _x;
    private readonly LocalExpansion _expansion;
    private readonly double[][] _hessian;
    private readonly double[][] _factor;

    // For each row, the multiple of its outer product that was added to the Hessian.
    private readonly double[] _stiffness;

    /// <param name="problem">The problem.</param>
    /// <param name="x">The point.</param>
    /// <param name="expansion">The derivatives there.</param>
    /// <param name="last">The step before, whose multipliers say which rows hold.</param>
    public ConvexModel(ConstrainedProblem problem, double[] x, LocalExpansion expansion, ProposedStep last)
    {
        (_problem, _x, _expansion) = (problem, x, expansion);
        _hessian = expansion.Hessian(last.Multipliers);
        _stiffness = new double[expansion.Rows.Length];
        if (!expansion.Gradient.AllFinite() || !_hessian.Concat(expansion.Rows).All(row => row.AllFinite()))
            throw new AnalysisException("the derivatives of the cost or of a limit overflow. Narrow the bounds");

        double[] pull = [.. expansion.Gradient];
        foreach (var (row, multiplier) in expansion.Rows.Zip(last.Multipliers))
            RowOperations.Add(pull, multiplier, row);
        bool[] isHeld = [.. x.Select((value, i) => value == 0 && pull[i] > 0 || value == 1 && pull[i] < 0)];
        Uncouple(isHeld);

        var slope = Math.Max(LargestDensity(i => pull[i]), LargestDensity(i => expansion.Gradient[i]));
        var curvature = CurvatureBound(isHeld);
        var scale = slope > 0 ? slope : Math.Max(curvature, 1e-100);
        AddToDiagonal(LeastCurvature * scale);
        _factor = Cholesky.Factor(_hessian)
            ?? Stiffened(last, isHeld, Stiffening * curvature)
            ?? Shifted(Math.Max(FirstShift * curvature, LeastCurvature * scale));
    }

    private int Size => _x.Length;

    /// <summary>
    /// The best step within a radius. Each limit has one more variable, its violation, which costs its penalty.
    /// </summary>
    public ProposedStep Step(double[] excesses, double[] penalties, double radius)
    {
        var limits = penalties.Length;
        var largestExcess = Math.Max(1, excesses.DefaultIfEmpty().Max());
        double[][] factor =
        [
            .. _factor,
            .. penalties.Select(
                (penalty, limit) =>
                    (double[])[.. new double[Size + limit], Math.Sqrt(PenaltyCurvature * penalty / largestExcess)]
            ),
        ];
        double[] low = [.. _x.Select((value, i) => -Room(value, _problem.IsSteep[i].AtLow)), .. new double[limits]];
        double[] high =
        [
            .. _x.Select((value, i) => Room(1 - value, _problem.IsSteep[i].AtHigh)),
            .. Enumerable.Repeat(double.PositiveInfinity, limits),
        ];
        var (solution, ofRows) = QuadraticProgram.Solve(
            factor,
            [.. _expansion.Gradient, .. penalties],
            low,
            high,
            [.. excesses.Select((_, row) => WithViolation(row, limits))],
            Array.ConvertAll(excesses, excess => -excess)
        );

        var change = solution[..Size];
        var multipliers = new double[excesses.Length];
        foreach (var (row, multiplier) in ofRows.Index().Where(each => each.Item > 0))
        {
            var carriedByStiffness = _stiffness[row] * RowOperations.Inner(_expansion.Rows[row], change);
            multipliers[row] = Math.Clamp(multiplier + carriedByStiffness, 0, penalties[_problem.LimitOfRow[row]]);
        }
        var costChange = _expansion.Gradient.Dot(change) + RowOperations.QuadraticForm(_hessian, change) / 2;
        return new ProposedStep(change, costChange, solution[Size..], multipliers);

        double Room(double toBound, bool isSteep) => Math.Min(radius, isSteep ? Approach * toBound : toBound);
    }

    /// <summary>The excesses at the end of a step, less the part of their change that the model foresaw.</summary>
    public double[] Unforeseen(double[] excesses, double[] change) =>
        [.. excesses.Select((excess, row) => excess - RowOperations.Inner(_expansion.Rows[row], change))];

    private double[] WithViolation(int row, int limits)
    {
        var extended = new double[Size + limits];
        _expansion.Rows[row].CopyTo(extended, 0);
        extended[Size + _problem.LimitOfRow[row]] = -1;
        return extended;
    }

    private double LargestDensity(Func<int, double> value) =>
        Enumerable.Range(0, Size).Max(i => Math.Abs(value(i)) / _problem.Weights[i]);

    /// <summary>Gershgorin's bound on the eigenvalues for the variables that are free.</summary>
    private double CurvatureBound(bool[] isHeld)
    {
        var sums = new double[Size];
        for (var row = 0; row < Size; row++)
        {
            for (var column = 0; column <= row && !isHeld[row]; column++)
            {
                sums[row] += Math.Abs(_hessian[row][column]);
                sums[column] += column < row ? Math.Abs(_hessian[row][column]) : 0;
            }
        }
        return LargestDensity(i => sums[i]);
    }

    private void Uncouple(bool[] isHeld)
    {
        for (var row = 0; row < Size; row++)
        {
            for (var column = 0; column < row; column++)
                _hessian[row][column] = isHeld[row] || isHeld[column] ? 0 : _hessian[row][column];
            _hessian[row][row] = isHeld[row] ? Math.Abs(_hessian[row][row]) : _hessian[row][row];
        }
    }

    private void AddToDiagonal(double curvature)
    {
        for (var i = 0; i < Size; i++)
            _hessian[i][i] += curvature * _problem.Weights[i];
    }

    /// <summary>Adds curvature across each row that holds, and tries to factor the result.</summary>
    private double[][]? Stiffened(ProposedStep last, bool[] isHeld, double curvature)
    {
        for (var row = 0; row < _stiffness.Length; row++)
        {
            if (last.Multipliers[row] == 0 || last.Violations[_problem.LimitOfRow[row]] > 0)
                continue;
            double[] free = [.. _expansion.Rows[row].Select((slope, i) => isHeld[i] ? 0 : slope)];
            var squaredLength = free.Select((slope, i) => slope * slope / _problem.Weights[i]).Sum();
            if (!double.IsNormal(squaredLength))
                continue;
            _stiffness[row] = curvature / squaredLength;
            RowOperations.AddOuter(_hessian, _stiffness[row], free, free);
        }
        return Cholesky.Factor(_hessian);
    }

    private double[][] Shifted(double firstShift)
    {
        for (var shift = firstShift; double.IsFinite(shift); shift *= ShiftGrowth)
        {
            AddToDiagonal(shift);
            if (Cholesky.Factor(_hessian) is { } factor)
                return factor;
        }
        throw new AnalysisException("the curvature of the cost overflows. Narrow the bounds");
    }
}
