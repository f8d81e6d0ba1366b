namespace EpiNotebooks;

/// <summary>
/// The best values for the pieces of one grid, as a problem for the optimiser. The budget is the first limit, with one
/// row, and the cap is the next, with a row for each <see cref="CapReading"/>.
/// </summary>
internal sealed class GridProblem : ConstrainedProblem
{
    private readonly ControlledSystem _system;
    private readonly double[] _units;
    private readonly Limit[] _limits;

    /// <param name="system">The model.</param>
    /// <param name="grid">The pieces.</param>
    /// <param name="units">For each limit, the excess that counts as 1.</param>
    public GridProblem(ControlledSystem system, PlanGrid grid, double[] units)
    {
        (_system, Grid, _units) = (system, grid, units);
        _limits = system.Problem.Limits;
        Weights = Array.ConvertAll(grid.Pieces, piece => piece.Length / grid.Until);
        IsSteep = Array.ConvertAll(grid.Pieces, piece => system.Problem.IsSteep[piece.Control]);
        var capRows = system.Capped is null ? 0 : CapReading.PerWindow * grid.Starts.Length;
        LimitOfRow = [.. new int[Budgets], .. Enumerable.Repeat(Budgets, capRows)];
    }

    public PlanGrid Grid { get; }
    public override double[] Weights { get; }
    public override int[] LimitOfRow { get; }
    public override (bool AtLow, bool AtHigh)[] IsSteep { get; }

    /// <summary>Why the last plan that could not be run could not.</summary>
    public string? LastFailure { get; private set; }

    private int Budgets => _system.Problem.Budget is null ? 0 : 1;

    public override Candidate? Evaluate(double[] x)
    {
        try
        {
            return Required(x);
        }
        catch (Exception error) when (error is SimulationException or InputException)
        {
            LastFailure = error.Message;
            return null;
        }
    }

    private Candidate Required(double[] x)
    {
        var run = new ControlledRun(_system, Grid.With(x));
        var readings = _system.Capped is null ? [] : CapReading.Along(run);
        double[] levels = [.. run.Final[(_system.CostState + 1)..], .. readings.Select(reading => reading.Value)];
        if (!levels.AllFinite())
            throw new InputException("the quantity of the cap is not a finite number. Look for a division by zero");

        var excesses = new double[levels.Length];
        var violations = new double[_limits.Length];
        foreach (var (row, limit) in LimitOfRow.Index())
        {
            excesses[row] = (levels[row] - _limits[limit].Most) / _units[limit];
            violations[limit] = Math.Max(violations[limit], excesses[row]);
        }
        return new Candidate(x, run.Final[_system.CostState], excesses, violations, () => Expand(run, readings));
    }

    private LocalExpansion Expand(ControlledRun run, CapReading[] readings)
    {
        var derivatives = new RunDerivatives(run);
        var tape = derivatives.Tape;
        var cost = derivatives.Final(_system.CostState);
        int[] levels =
        [
            .. Enumerable.Range(_system.CostState + 1, Budgets).Select(derivatives.Final),
            .. readings.Select(reading => reading.Record(run, derivatives)),
        ];
        int[] excesses = [.. levels.Select((node, row) => tape.Sum(new Link(node, 1 / _units[LimitOfRow[row]])))];
        var gradient = new double[Weights.Length];
        tape.Gradient(cost).CopyTo(gradient, 0);
        return new LocalExpansion(gradient, Array.ConvertAll(excesses, tape.Gradient), multipliers =>
            tape.Hessian(excesses.Zip(multipliers, (node, weight) => new Link(node, weight)).Append(new(cost, 1)))
        );
    }
}
