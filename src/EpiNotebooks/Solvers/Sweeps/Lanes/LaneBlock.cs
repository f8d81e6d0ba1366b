using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static EpiNotebooks.LaneCompiler;
using static EpiNotebooks.LaneProgram;

namespace EpiNotebooks;

/// <summary>
/// One thread's lanes. Each solves a row with its own step, and takes the next row as soon as it is done.
/// </summary>
internal sealed class LaneBlock
{
    // About as many as the scalar solver could take, with its stiff method, in the same time.
    private const int MostAttempts = 20_000;

    private readonly SweepPlan _plan;
    private readonly LaneProgram _program;
    private readonly double[] _memory;
    private readonly int _origin;
    private readonly Lane[] _lanes;
    private readonly double[] _given;
    private readonly double[] _isGiven;
    private readonly double[] _constants;
    private readonly double[] _state;
    private readonly double[] _reading;

    public LaneBlock(SweepPlan plan, LaneProgram program)
    {
        (_plan, _program) = (plan, program);
        // Pinned and aligned, since a vector that straddles two cache lines takes twice as long to load.
        _memory = GC.AllocateArray<double>(program.Slots * Lanes + 8, pinned: true);
        _origin = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0) & 63) / sizeof(double);
        (_given, _isGiven) = plan.Model.Settings();
        foreach (var slot in plan.Slots)
            _isGiven[slot] = 1;
        _lanes =
        [
            .. Enumerable.Range(0, Lanes).Select(_ => new Lane(new double[_given.Length + plan.Model.Delays.Length])),
        ];
        (_constants, _state, _reading) = (
            new double[program.Slots - program.Constants],
            new double[plan.Model.States.Count],
            new double[1]
        );
    }

    private ref double this[int slot, int lane] => ref _memory[_origin + slot * Lanes + lane];

    /// <summary>
    /// Solves the rows that the batch hands out. One that is stiff, breaks down or is doubtful goes to the scalar
    /// solver.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(RowCursor rows)
    {
        var busy = 0;
        for (var lane = 0; lane < Lanes; lane++)
            busy += Refill(lane, rows) ? 1 : 0;
        var attention = MemoryMarshal.Cast<double, long>(_memory.AsSpan(_origin + Attention * Lanes, Lanes));
        while (busy > 0)
        {
            foreach (var kernel in _program.Kernels)
                kernel(ref _memory[_origin]);
            for (var lane = 0; attention[lane..].IndexOfAnyExcept(0) is >= 0 and var skipped; lane++)
            {
                lane += skipped;
                if (_lanes[lane].Row >= 0 && !Attend(lane, rows) && !Refill(lane, rows))
                    busy--;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Refill(int index, RowCursor rows)
    {
        var lane = _lanes[index];
        while ((lane.Row = rows.Take()) >= 0)
        {
            for (var i = 0; i < _plan.Slots.Length; i++)
                _given[_plan.Slots[i]] = rows.Batch.Inputs[i][lane.Row];
            _plan.Model.Definition.Values.Evaluate(0, [], _given, _isGiven, lane.Values);
            if (lane.Values.AllFinite() && lane.Values.AsSpan(_given.Length).MaxNorm() == 0)
                break;
            _plan.SolveAlone(rows.Batch, lane.Row);
        }
        if (lane.Row < 0)
        {
            (this[Length, index], this[Longest, index]) = (0, 0);
            return false;
        }
        var initial = lane.Values.AsSpan(_given.Length - _state.Length, _state.Length);
        for (var state = 0; state < _program.Count; state++)
            this[States + state, index] = state < initial.Length ? initial[state] : 0;
        for (var slot = _program.Peaks; slot < _program.Constants; slot++)
            this[slot, index] = double.NegativeInfinity;
        (lane.Schedule, lane.Stop, lane.Reading) = (_plan.ScheduleFor(lane.Values), 0, 0);
        (this[Time, index], this[Wanted, index], this[Longest, index]) = (0, _plan.Until / 1000, _plan.LongestStep);
        (this[Tolerance, index], this[FloorShare, index]) = (_plan.Tolerance, ErrorScale.FloorShare(_plan.Tolerance));
        this[AttemptsLeft, index] = MostAttempts + 4 * lane.Schedule.Stops.Length;
        SetOut(index);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetOut(int index)
    {
        var lane = _lanes[index];
        this[Stop, index] = lane.Schedule.Stops[lane.Stop];
        this[Length, index] = Math.Min(this[Wanted, index], this[Stop, index] - this[Time, index]);
        if (lane.Stop > 0 && lane.Schedule.Signs[0].Length == 0)
            return;
        _program.ConstantValues.Evaluate(0, [], lane.Values, lane.Schedule.Signs[lane.Stop], _constants);
        for (var i = 0; i < _constants.Length; i++)
            this[_program.Constants + i, index] = _constants[i];
    }

    /// <summary>True if the lane goes on with its row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Attend(int index, RowCursor rows)
    {
        var lane = _lanes[index];
        if (
            this[Time, index] < this[Stop, index]
            || this[Stop, index] == _plan.Readings[lane.Reading] && !Read(index, rows.Batch)
        )
        {
            _plan.SolveAlone(rows.Batch, lane.Row);
            return false;
        }
        if (++lane.Stop == lane.Schedule.Stops.Length)
            return false;
        SetOut(index);
        return true;
    }

    /// <summary>
    /// False if a compartment is negative by more than the solver's error, or a result is not finite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Read(int index, SweepBatch batch)
    {
        var (lane, time) = (_lanes[index], this[Time, index]);
        for (var state = 0; state < _state.Length; state++)
            _state[state] = this[States + state, index];
        for (var state = 0; state < _state.Length; state++)
        {
            if (_state[state] >= 0 || !_plan.Model.Equations.NonNegative[state])
                continue;
            if (_state[state] < -_plan.Tolerance * Math.Min(1, _state.MaxNorm()))
                return false;
            _state[state] = 0;
        }
        foreach (var (column, slot, routine) in _plan.DueAt[lane.Reading++])
        {
            routine?.Evaluate(time, _state, lane.Values, [], _reading);
            var value =
                routine is not null ? _reading[0]
                : slot < States + _state.Length ? _state[slot - States]
                : this[slot, index];
            if (!double.IsFinite(batch.Results[column][lane.Row] = value))
                return false;
        }
        return true;
    }

    /// <param name="values">The row's parameters, then its initial state and delays.</param>
    private sealed class Lane(double[] values)
    {
        public double[] Values { get; } = values;

        public int Row { get; set; } = -1;

        public Schedule Schedule { get; set; } = new([], []);

        public int Stop { get; set; }

        public int Reading { get; set; }
    }
}
