using System.Numerics;
using System.Runtime.CompilerServices;
using static EpiNotebooks.LaneCompiler;
using static EpiNotebooks.LaneSlots;

namespace EpiNotebooks;

/// <summary>
/// One thread's lanes. Each solves a row with its own step, and takes the next row as soon as it is done.
/// </summary>
internal sealed class LaneBlock
{
    // About as many as the scalar solver could take, with its stiff method, in the same time.
    private const int MostAttempts = 20_000;
    private const int AttemptsPerStop = 4;
    private const double FirstStepShare = 1e-3;

    private readonly SweepPlan _plan;
    private readonly LaneProgram _program;
    private readonly ValueFormulas _formulas;
    private readonly bool[] _nonNegative;
    private readonly LaneMemory _memory;
    private readonly Lane[] _lanes;
    private readonly Settings _start;
    private readonly double[] _constants;
    private readonly double[] _state;
    private readonly double[] _scratch;

    public LaneBlock(SweepPlan plan, LaneProgram program)
    {
        var model = plan.Model;
        (_plan, _program) = (plan, program);
        _formulas = model.Definition.Values;
        _nonNegative = model.Equations.NonNegative;
        _constants = new double[program.Constants.Results.Length];
        _state = new double[model.Equations.Count];
        _scratch = new double[_formulas.All.Results.Length];
        _start = model.CopySettings();
        _lanes =
        [
            .. Enumerable.Range(0, Lanes).Select(_ => new Lane(new double[_scratch.Length], model.CopySettings())),
        ];
        _memory = new LaneMemory(program.Method.SlotCount);
    }

    private enum Progress
    {
        Running,
        Done,

        /// <summary>The row is stiff, breaks down or is doubtful, and goes to the scalar solver.</summary>
        GivenUp,
    }

    private ref double this[int slot, int lane] => ref _memory[slot, lane];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(RowCursor rows)
    {
        var busy = 0;
        for (var lane = 0; lane < Lanes; lane++)
            busy += Refill(lane, rows) ? 1 : 0;
        while (busy > 0)
        {
            _program.Attempt(_memory);
            for (var waiting = _memory.LanesNotZero(Attention); waiting != 0; waiting &= waiting - 1)
            {
                var lane = BitOperations.TrailingZeroCount(waiting);
                if (_lanes[lane].Row < 0)
                    continue;
                var progress = this[Time, lane] < this[Stop, lane] ? Progress.GivenUp : Arrive(lane, rows.Batch);
                if (progress == Progress.GivenUp)
                    _plan.SolveAlone(rows.Batch, _lanes[lane].Row);
                if (progress != Progress.Running && !Refill(lane, rows))
                    busy--;
            }
        }
    }

    /// <summary>Starts the next row that the lanes can take. False if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Refill(int index, RowCursor rows)
    {
        var lane = _lanes[index];
        while ((lane.Row = rows.Take()) >= 0)
        {
            if (Start(index, rows.Batch) && Arrive(index, rows.Batch) == Progress.Running)
                return true;
            _plan.SolveAlone(rows.Batch, lane.Row);
        }
        this[Wanted, index] = 0;
        this[Longest, index] = 0;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Start(int index, SweepBatch batch)
    {
        var lane = _lanes[index];
        for (var i = 0; i < _plan.Slots.Length; i++)
            _start.Set(_plan.Slots[i], batch.Inputs[i][lane.Row]);
        _formulas.All.Evaluate(0, [], _start.Given, _start.IsGiven, lane.Values);
        var initial = lane.Values.AsSpan(_formulas.Parameters.Length, _state.Length);
        var delays = lane.Values.AsSpan(_formulas.Parameters.Length + _state.Length);
        if (!lane.Values.AllFinite() || delays.MaxNorm() > 0 || _plan.ScheduleFor(batch, lane.Row) is not { } stops)
            return false;

        (lane.Stops, lane.Stop, lane.Reading) = (stops, 0, 0);
        lane.HasOwnSettings = false;
        var slots = _program.Slots;
        for (var state = 0; state < slots.Count; state++)
            this[State(state), index] = state < initial.Length ? initial[state] : 0;
        for (var slot = slots.FirstPeak; slot < slots.FirstConstant; slot++)
            this[slot, index] = double.NegativeInfinity;
        this[Time, index] = 0;
        this[Wanted, index] = FirstStepShare * _plan.Until;
        this[IsRetry, index] = 0;
        this[Postponed, index] = 0;
        this[Longest, index] = _plan.LongestStep;
        this[Tolerance, index] = _plan.Tolerance;
        this[FloorShare, index] = ErrorScale.FloorShare(_plan.Tolerance);
        this[AttemptsLeft, index] = MostAttempts + (double)AttemptsPerStop * stops.Length;
        return true;
    }

    /// <summary>Does what is due at the lane's stop, and sets out for the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Progress Arrive(int index, SweepBatch batch)
    {
        var lane = _lanes[index];
        var stop = lane.Stops[lane.Stop++];
        if (stop.IsQuiet && _program.FedPlaces is { } places && lane.Stop < lane.Stops.Length)
        {
            var (slots, fed) = (_program.FedSlots, stop.Fed);
            for (var i = 0; i < places.Length; i++)
                this[slots[i], index] = fed[places[i]];
            this[Stop, index] = lane.Stops[lane.Stop].Time;
            return Progress.Running;
        }
        return Act(index, stop, batch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Progress Act(int index, LaneStop stop, SweepBatch batch)
    {
        var lane = _lanes[index];
        stop.Fed.CopyTo(lane.Values.AsSpan(_formulas.Parameters.Length - stop.Fed.Length));
        if (stop.Events.Length > 0 && !Fire(index, stop, batch))
            return Progress.GivenUp;
        if (stop.IsRead && !Read(index, batch))
            return Progress.GivenUp;
        if (lane.Stop == lane.Stops.Length)
            return Progress.Done;

        if (stop.HasSwitched || stop.Events.Length > 0)
            SetConstants(index, stop);
        else if (_program.FedSlots.Length > 0)
            SetFedConstants(index, stop);
        this[Stop, index] = lane.Stops[lane.Stop].Time;
        return Progress.Running;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetConstants(int index, LaneStop stop)
    {
        _program.Constants.Evaluate(0, [], _lanes[index].Values, stop.Signs, _constants);
        var first = _program.Slots.FirstConstant;
        for (var i = 0; i < _constants.Length; i++)
            this[first + i, index] = _constants[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetFedConstants(int index, LaneStop stop)
    {
        _program.FedConstants.Evaluate(0, [], _lanes[index].Values, stop.Signs, _constants);
        var slots = _program.FedSlots;
        for (var i = 0; i < slots.Length; i++)
            this[slots[i], index] = _constants[i];
    }

    /// <summary>As <see cref="Timeline.Fire"/>, but in place. False where that would fail or warn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Fire(int index, LaneStop stop, SweepBatch batch)
    {
        var lane = _lanes[index];
        if (!LoadState(index))
            return false;
        foreach (var rule in stop.Events)
        {
            rule.NewValues.Evaluate(stop.Time, _state, lane.Values, [], _scratch);
            if (rule.SetsParameter && !lane.HasOwnSettings)
                TakeSettings(lane, batch);
            for (var i = 0; i < rule.Assignments.Length; i++)
            {
                var (assignment, value) = (rule.Assignments[i], _scratch[i]);
                var isState = assignment.Kind == NameKind.State;
                if (!double.IsFinite(value) || isState && value < 0 && _nonNegative[assignment.Index])
                    return false;
                if (isState)
                    this[State(assignment.Index), index] = _state[assignment.Index] = value;
                else
                    lane.Settings.Set(assignment.Index, value);
            }
            if (rule.SetsParameter && !Follow(lane))
                return false;
        }
        return true;
    }

    private void TakeSettings(Lane lane, SweepBatch batch)
    {
        _start.Given.CopyTo(lane.Settings.Given, 0);
        _start.IsGiven.CopyTo(lane.Settings.IsGiven, 0);
        for (var i = 0; i < _plan.Slots.Length; i++)
            lane.Settings.Set(_plan.Slots[i], batch.Inputs[i][lane.Row]);
        lane.HasOwnSettings = true;
    }

    private bool Follow(Lane lane)
    {
        _formulas.Following.Evaluate(0, [], lane.Settings.Given, lane.Settings.IsGiven, _scratch);
        var parameters = _scratch.AsSpan(0, _plan.Model.Definition.Parameters.Length);
        parameters.CopyTo(lane.Values);
        return parameters.AllFinite();
    }

    /// <summary>False if a compartment is negative by more than the solver's error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool LoadState(int index)
    {
        for (var state = 0; state < _state.Length; state++)
            _state[state] = this[State(state), index];
        for (var state = 0; state < _state.Length; state++)
        {
            if (_state[state] >= 0 || !_nonNegative[state])
                continue;
            if (_state[state] < -_plan.Tolerance * Math.Min(1, _state.MaxNorm()))
                return false;
            _state[state] = 0;
        }
        return true;
    }

    /// <summary>False if the state is doubtful, or a result is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Read(int index, SweepBatch batch)
    {
        var lane = _lanes[index];
        if (!LoadState(index))
            return false;
        foreach (var reading in _plan.DueAt[lane.Reading++])
        {
            reading.Routine?.Evaluate(this[Time, index], _state, lane.Values, [], _scratch);
            var value = reading switch
            {
                { Routine: not null } => _scratch[0],
                { State: { } state } => _state[state],
                _ => this[reading.Slot, index],
            };
            if (!double.IsFinite(value))
                return false;
            batch.Results[reading.Column][lane.Row] = value;
        }
        return true;
    }

    private sealed class Lane(double[] values, Settings settings)
    {
        /// <summary>The results of <see cref="ValueFormulas.All"/>, which start with the parameters in force.</summary>
        public double[] Values { get; } = values;

        /// <summary>The row's own, which are filled in when its first event sets a parameter.</summary>
        public Settings Settings { get; } = settings;

        public bool HasOwnSettings { get; set; }

        public int Row { get; set; } = -1;

        public LaneStop[] Stops { get; set; } = [];

        /// <summary>The place of the stop that it is heading for.</summary>
        public int Stop { get; set; }

        public int Reading { get; set; }
    }
}
