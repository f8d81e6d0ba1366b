namespace EpiNotebooks;

/// <summary>Where a lane finds one result: in a routine of its state, in the state itself, or else in a slot.</summary>
internal readonly record struct LaneReading(int Column, Routine? Routine = null, int? State = null, int Slot = 0);

/// <summary>
/// How a model is solved for many rows: in vector lanes where it can be, and otherwise one row at a time.
/// </summary>
internal sealed class SweepPlan
{
    // Beyond this many operations the JIT takes longer than most sweeps, and stops optimising.
    private const int LargestForLanes = 3600;
    private const int OperationsPerState = 40;

    private static readonly Memo<Equations, (VectorType Vector, string Measures), LaneProgram> Programs = new();

    private readonly Measure[] _measures;
    private readonly SwitchedRates _switched;
    private readonly Expr[] _landmarkLevels;
    private readonly Routine[] _landmarks = [];
    private readonly LaneProgram? _program;
    private readonly LaneStop[]? _commonSchedule;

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
        (Model, Until) = (model, until);
        Tolerance = Simulation.CheckedTolerance(tolerance);
        Slots = [.. names.Select(model.Definition.Slot)];
        _measures = [.. measures];
        _switched = SwitchedRates.Of(model.Solving);
        LongestStep = _switched.IsForced ? until / Integrator.FewestForcedSteps : until;
        CheckArguments();
        Notes = model.WarningsUntil(until);

        var solved = measures
            .Index()
            .Where(each => each.Item.Kind < MeasureKind.OfModel)
            .Select(each => new Solved(each.Index, each.Item, model.WithoutZeroDelays(each.Item.Expression(model))))
            .ToArray();
        Readings = [.. solved.Select(each => each.Measure.Time ?? until).Append(until).Distinct().Order()];
        var totals = Quantities(solved, MeasureKind.Total);
        var peaks = Quantities(solved, MeasureKind.Peak, MeasureKind.PeakTime);

        // A total is integrated like a state, so steps must end at its corners and pulses too.
        _landmarkLevels = [.. _switched.LandmarkLevels.Union(Landmarks.Levels(Expr.Walk(totals)))];
        if (
            solved.Length == 0
            || until == 0
            // A browser interprets vector code, more slowly than it solves the rows one by one.
            || OperatingSystem.IsBrowser()
            || measures.Any(each => each.Kind == MeasureKind.OfRun)
            || !FitsLanes([.. totals, .. peaks])
            || OwnMotion.IsIn(peaks, model.Solving)
        )
        {
            return;
        }

        var followed = string.Join(
            '\n',
            solved.Where(each => each.Measure.Kind != MeasureKind.Value).Select(each => each.Measure.Name).Distinct()
        );
        _program = Programs.Of(model.Solving, (vector, followed), () =>
            new LaneProgram(model.Solving, vector, totals, peaks)
        );
        var due = solved.ToLookup(
            each => each.Measure.Time ?? until,
            each => ReadingOf(each, _program.Slots, totals, peaks)
        );
        DueAt = [.. Readings.Select(time => due[time].ToArray())];
        _landmarks = Array.ConvertAll(_landmarkLevels, model.Solving.RoutineOf);
        if (!ScheduleMoves())
            _commonSchedule = Schedule.Of(model, Readings, _landmarks);
    }

    public Model Model { get; }

    /// <summary>The slot that each input column sets.</summary>
    public int[] Slots { get; }

    public double Until { get; }

    public double Tolerance { get; }

    public double LongestStep { get; }

    /// <summary>The warnings that hold for every row.</summary>
    public string[] Notes { get; }

    public bool UsesLanes => _program is not null;

    public LaneMethod? Method => _program?.Method;

    /// <summary>The times at which results are read, in ascending order.</summary>
    public double[] Readings { get; }

    /// <summary>What to read at each of them.</summary>
    public LaneReading[][] DueAt { get; } = [];

    /// <summary>Null if the row's values are not valid.</summary>
    public LaneStop[]? ScheduleFor(SweepBatch batch, int row)
    {
        try
        {
            return _commonSchedule ?? Schedule.Of(ModelOf(batch, row), Readings, _landmarks);
        }
        catch (InputException)
        {
            return null;
        }
    }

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
            int[] solved = [.. Enumerable.Range(0, count).Where(row => !batch.Failures.ContainsKey(row))];
            Parallelism.Map(solved, row => SolveAlone(batch, row, withRun: false), threads);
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
            var model = ModelOf(batch, row);
            var run =
                withRun && _measures.Any(each => each.Kind != MeasureKind.OfModel)
                    ? model.Simulate(Until, Tolerance)
                    : null;
            if (run?.Warnings.Except(Notes).FirstOrDefault() is { } warning)
                batch.Warnings[row] = warning;
            foreach (
                var (column, measure) in _measures
                    .Index()
                    .Where(each => withRun || each.Item.Kind == MeasureKind.OfModel)
            )
            {
                var value = measure.FromModel?.Invoke(model) ?? measure.Take(run!);
                batch.Results[column][row] = double.IsFinite(value)
                    ? value
                    : throw new AnalysisException($"{measure.Name} is {Numbers.Text(value)}");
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

    private static Expr[] Quantities(Solved[] solved, params MeasureKind[] kinds) =>
        [.. solved.Where(each => kinds.Contains(each.Measure.Kind)).Select(each => each.Quantity).Distinct()];

    private Model ModelOf(SweepBatch batch, int row) =>
        Model.WithSlots([.. Slots.Select((slot, i) => (slot, batch.Inputs[i][row]))]).Checked();

    private void CheckArguments()
    {
        if (Slots.CountBy(slot => slot).FirstOrDefault(each => each.Value > 1) is { Value: > 1 } twice)
            throw new InputException($"{Model.Definition.SlotName(twice.Key)} is given twice");
        if (_measures.FirstOrDefault(each => each.Time is not (null or >= 0) || each.Time > Until) is { } late)
            throw new InputException($"{late.Name} is outside the run, which goes from 0 to {Numbers.Text(Until)}");
    }

    private LaneReading ReadingOf(Solved solved, LaneSlots slots, Expr[] totals, Expr[] peaks)
    {
        var (column, measure, quantity) = solved;
        return measure.Kind switch
        {
            MeasureKind.Value when quantity.Op == Op.State => new(column, State: quantity.Index),
            MeasureKind.Value => new(column, Model.Equations.RoutineOf(quantity)),
            MeasureKind.Total => new(
                column,
                Slot: LaneSlots.State(Model.Equations.Count + Array.IndexOf(totals, quantity))
            ),
            MeasureKind.Peak => new(column, Slot: slots.PeakHeight(Array.IndexOf(peaks, quantity))),
            _ => new(column, Slot: slots.PeakTime(Array.IndexOf(peaks, quantity))),
        };
    }

    /// <summary>Lanes cannot read a past, or locate a switch or an event that is found only during the run.</summary>
    private bool FitsLanes(Expr[] followed)
    {
        var equations = Model.Solving;
        var readsPast = equations.Lags.Length > 0 || equations.Feeds.Any(feed => !feed.IsInput);
        var isForeseen =
            !_switched.Surfaces.Any(surface => surface.DependsOnSolution)
            && equations.Events.All(rule => rule.Condition is null)
            && !Model.Definition.UsesChanging(ScheduleSources());
        var modelled = Expr.Walk(equations.Rates).ToHashSet();
        var jumpsUnseen = Expr.Walk(followed).Any(node => node.IsSwitch && !modelled.Contains(node));

        // Lanes see a bend's level only at the ends of a step, between which a wave may go round many times.
        var bends = _switched.BendsOf([.. equations.Rates, .. followed]);
        var bendsUnseen = Expr.Walk(bends)
            .Exists(node => node.Shape.Period is not null && node.DependsOn(Uses.Varying));
        var size =
            Expr.Walk([.. equations.Rates, .. followed]).Count + OperationsPerState * (equations.Count + bends.Length);
        return !readsPast && isForeseen && !jumpsUnseen && !bendsUnseen && size <= LargestForLanes && !SetsShape();
    }

    /// <summary>Only the scalar path checks each row against the number of groups or stages.</summary>
    private bool SetsShape() =>
        ValueFormulas.Follow(
            Model.Definition.Requirements.Where(each => each.Source.FixesShape).Select(each => each.Holds),
            Slots
        );

    /// <summary>The expressions that place the switches and the corners in time.</summary>
    private IEnumerable<Expr> ScheduleSources() =>
        _landmarkLevels.Concat(Model.Equations.Feeds.Select(feed => feed.Delay));

    private bool ScheduleMoves()
    {
        var formulas = Model.Definition.Values;
        var used = Expr.Walk(ScheduleSources())
            .Where(node => node.Op == Op.Parameter)
            .Select(node => formulas.Parameters[node.Index]);
        return ValueFormulas.Follow(used.Concat(formulas.EventTimes), Slots);
    }

    private sealed record Solved(int Column, Measure Measure, Expr Quantity);
}
