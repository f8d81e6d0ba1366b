namespace EpiNotebooks;

/// <summary>
/// How a model is solved for many rows: in vector lanes where it can be, and otherwise one row at a time.
/// </summary>
internal sealed class SweepPlan
{
    // Beyond this the JIT takes longer than most sweeps, and stops optimising.
    private const int LargestForLanes = 3600;

    private readonly Measure[] _measures;
    private readonly SwitchedRates _switched;
    private readonly LaneProgram? _program;
    private readonly Schedule? _commonSchedule;

    public SweepPlan(
        Model model,
        IReadOnlyList<string> names,
        double until,
        IReadOnlyList<Measure> measures,
        double tolerance,
        VectorType vector
    )
    {
        Simulation.CheckEnd(until);
        (Model, Until, Tolerance, _measures) = (model, until, Simulation.CheckedTolerance(tolerance), [.. measures]);
        Slots = [.. names.Select(model.Definition.Slot)];
        if (Slots.CountBy(slot => slot).FirstOrDefault(each => each.Value > 1) is { Value: > 1 } twice)
            throw new InputException($"{model.Definition.SlotName(twice.Key)} is given twice");
        if (measures.FirstOrDefault(each => each.Time is not (null or >= 0) || each.Time > until) is { } late)
            throw new InputException($"{late.Name} is outside the run, which goes from 0 to {Numbers.Text(until)}");

        var solved = measures
            .Index()
            .Where(each => each.Item.Kind < MeasureKind.OfModel)
            .Select(each =>
                (Column: each.Index, Measure: each.Item, Value: model.WithoutZeroDelays(each.Item.Expression(model)))
            )
            .ToArray();
        _switched = model.Solving.Derived(each => new SwitchedRates(each));
        Readings = [.. solved.Select(each => each.Measure.Time ?? until).Append(until).Distinct().Order()];
        LongestStep = _switched.IsForced ? until / 64 : until;
        var totals = solved
            .Where(each => each.Measure.Kind == MeasureKind.Total)
            .Select(each => each.Value)
            .Distinct()
            .ToArray();
        var peaks = solved
            .Where(each => each.Measure.Kind is MeasureKind.Peak or MeasureKind.PeakTime)
            .Select(each => each.Value)
            .Distinct()
            .ToArray();
        if (
            solved.Length == 0
            || until == 0
            || measures.Any(each => each.Kind == MeasureKind.OfRun)
            || !FitsLanes([.. totals, .. peaks])
        )
        {
            return;
        }

        var key = (
            vector,
            string.Join(
                '\n',
                solved.Where(each => each.Measure.Kind != MeasureKind.Value).Select(each => each.Measure.Name)
            )
        );
        var program = _program = model.Solving.Derived(
            equations => new LaneProgram(equations, vector, totals, peaks),
            key
        );
        var due = solved.ToLookup(
            each => each.Measure.Time ?? until,
            each =>
                each.Measure.Kind switch
                {
                    MeasureKind.Value when each.Value.Op == Op.State => (
                        each.Column,
                        LaneProgram.States + each.Value.Index,
                        null
                    ),
                    MeasureKind.Value => (
                        each.Column,
                        0,
                        model.Equations.Derived(_ => new Routine([each.Value]), each.Value)
                    ),
                    MeasureKind.Total => (
                        each.Column,
                        LaneProgram.States + model.States.Count + Array.IndexOf(totals, each.Value),
                        null
                    ),
                    var kind => (
                        each.Column,
                        program.Peaks + 2 * Array.IndexOf(peaks, each.Value) + (kind == MeasureKind.PeakTime ? 1 : 0),
                        (Routine?)null
                    ),
                }
        );
        DueAt = [.. Readings.Select(time => due[time].ToArray())];
        if (!SwitchesMove())
            _commonSchedule = Schedule.Of(_switched, model.ParameterValues, Readings);
    }

    public Model Model { get; }

    /// <summary>The slot that each input column sets.</summary>
    public int[] Slots { get; }

    public double Until { get; }

    public double Tolerance { get; }

    public double LongestStep { get; }

    public bool UsesLanes => _program is not null;

    /// <summary>The times at which results are read, in ascending order.</summary>
    public double[] Readings { get; }

    /// <summary>What to read at each of them: a slot of the lane, or a routine of its state.</summary>
    public (int Column, int Slot, Routine? Routine)[][] DueAt { get; } = [];

    public Schedule ScheduleFor(double[] parameters) => _commonSchedule ?? Schedule.Of(_switched, parameters, Readings);

    public SweepBatch Solve(double[][] inputs, int count, int threads, Job job)
    {
        var batch = new SweepBatch(inputs, count, _measures.Length, job);
        var stride = Math.Clamp(count / threads / 64, 1, UsesLanes ? 128 : 8);
        Parallelism.Run(Math.Min(threads, count), () =>
        {
            var rows = new RowCursor(batch, stride);
            if (_program is not null)
                new LaneBlock(this, _program).Solve(rows);
            while (rows.Take() is >= 0 and var row)
                SolveAlone(batch, row);
        });
        if (UsesLanes && _measures.Any(each => each.Kind == MeasureKind.OfModel))
        {
            Parallelism.Map(
                [.. Enumerable.Range(0, count).Where(row => !batch.Failures.ContainsKey(row))],
                row => SolveAlone(batch, row, withRun: false),
                threads
            );
        }

        return batch;
    }

    /// <summary>One row on the scalar solver, which also names the cause of a failure. True if it succeeded.</summary>
    public bool SolveAlone(SweepBatch batch, int row, bool withRun = true)
    {
        batch.Job.Advance(0);
        if (withRun)
            batch.CountSolvedAlone();
        try
        {
            var model = Model.WithSlots([.. Slots.Select((slot, i) => (slot, batch.Inputs[i][row]))]).Checked();
            var run =
                withRun && _measures.Any(each => each.Kind != MeasureKind.OfModel)
                    ? model.Simulate(Until, Tolerance)
                    : null;
            if (run is { Warnings: [var warning, ..] })
                batch.Warnings[row] = warning;
            foreach (
                var (column, measure) in _measures
                    .Index()
                    .Where(each => withRun || each.Item.Kind == MeasureKind.OfModel)
            )
            {
                var value = batch.Results[column][row] = measure.FromModel?.Invoke(model) ?? measure.Take(run!);
                if (!double.IsFinite(value))
                    throw new AnalysisException($"{measure.Name} is {Numbers.Text(value)}");
            }
            return true;
        }
        catch (Exception error) when (error is InputException or SimulationException or AnalysisException)
        {
            batch.Failures[row] = error.Message;
            foreach (var column in batch.Results)
                column[row] = double.NaN;
            return false;
        }
    }

    /// <summary>Lanes cannot read a past, or locate a switch that depends on the solution.</summary>
    private bool FitsLanes(Expr[] followed)
    {
        var nodes = Expr.Walk([.. Model.Solving.Rates.Concat(followed).Select(_switched.Freeze)]);
        return Model.Solving.Lags.Length == 0
            && !_switched.Surfaces.Any(surface => surface.DependsOnSolution)
            && !nodes.Any(node => node.IsTest && node.DependsOn(Uses.Varying))
            && nodes.Count + 40 * Model.States.Count <= LargestForLanes;
    }

    private bool SwitchesMove()
    {
        var used = _switched
            .Landmarks.Concat(_switched.Surfaces.Select(surface => surface.Routine))
            .SelectMany(routine => routine.Code)
            .Where(instruction => instruction.Op == Op.Parameter)
            .Select(instruction => (int)instruction.Value)
            .ToHashSet();
        return used.Any(slot =>
            Slots.Contains(slot) || Model.Definition.Find(Model.Definition.SlotName(slot))!.Value is not NumberSyntax
        );
    }
}
