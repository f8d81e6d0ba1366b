namespace EpiNotebooks;

/// <summary>One run of a <see cref="JumpProcess"/>: exact, or in leaps wherever the numbers are large enough.</summary>
internal sealed class RandomRun(JumpProcess process, Random random, bool leaps, Job job)
{
    // In one leap, no state that matters turns over more than this share.
    private const double Turnover = 0.08;
    private const long MostSteps = 30_000_000;

    private readonly double[] _state = [.. process.Initial];
    private readonly double[] _rates = new double[process.Flows.Length];
    private readonly double[] _events = new double[process.Flows.Length];
    private readonly double[] _work = new double[process.Initial.Length];
    private double _time;
    private long _steps;

    public double Infections { get; private set; }

    /// <summary>The state at each of the process's times.</summary>
    public double[][] Run()
    {
        var path = new List<double[]>();
        foreach (var stop in process.Stops)
        {
            while (_time < stop)
            {
                CheckProgress();
                if (!leaps || !Leap(stop))
                    NextEvent(stop);
            }
            while (path.Count < process.Times.Length && process.Times[path.Count] <= stop)
                path.Add([.. _state]);
        }
        return [.. path];
    }

    /// <summary>
    /// Gillespie's direct method. Where rates depend on time, events are proposed at an upper bound of their sum, and
    /// thinned.
    /// </summary>
    private void NextEvent(double stop)
    {
        var bound = process.TotalInTime is null ? Rates(_time, _state) : Bound(ref stop);
        _time = bound > 0 ? Math.Min(stop, _time - Math.Log(1 - random.NextDouble()) / bound) : stop;
        if (_time == stop)
            return;
        if (process.TotalInTime is not null)
            Rates(_time, _state);
        var pick = random.NextDouble() * bound;
        for (var flow = 0; flow < _rates.Length; flow++)
        {
            if ((pick -= _rates[flow]) >= 0)
                continue;
            Move(_state, flow, 1);
            Infections += process.Flows[flow].IsInfection ? 1 : 0;
            return;
        }
    }

    private double Bound(ref double stop)
    {
        var (state, total) = (Array.ConvertAll(_state, Interval.Point), Rates(_time, _state));
        for (var round = 0; round < 60; round++, stop = (_time + stop) / 2)
        {
            var bound = Interval
                .Of(process.TotalInTime!, new(_time, stop), state, process.Model.ParameterValues, [])
                .High;
            if (bound <= 2 * total || bound * (stop - _time) < 10)
                return bound;
        }
        throw new SimulationException($"the rates have no bound near t = {Numbers.Text(_time)}", _time);
    }

    /// <summary>
    /// Poisson numbers of events, at the rates of the leap's expected midpoint. False where single events would do as
    /// well.
    /// </summary>
    private bool Leap(double stop)
    {
        var (total, length) = (Rates(_time, _state), stop - _time);
        Array.Clear(_work);
        foreach (var (flow, (from, to, _)) in process.Flows.Index())
        {
            if (from >= 0)
                _work[from] += _rates[flow];
            if (to >= 0)
                _work[to] += _rates[flow];
        }
        foreach (var state in process.Influential)
            length = Math.Min(length, Math.Max(Turnover * _state[state], 0.5) / _work[state]);
        if (length * total < 10)
            return false;

        _state.CopyTo(_work, 0);
        for (var flow = 0; flow < _rates.Length; flow++)
            Move(_work, flow, _rates[flow] * length / 2);
        Rates(_time + length / 2, _work);
        _state.CopyTo(_work, 0);
        for (var flow = 0; flow < _rates.Length; flow++)
            Move(_work, flow, _events[flow] = random.Poisson(_rates[flow] * length));
        if (_work.Min() < 0)
            return false;
        _work.CopyTo(_state, 0);
        Infections += _events.Where((_, flow) => process.Flows[flow].IsInfection).Sum();
        _time = length == stop - _time ? stop : _time + length;
        return true;
    }

    private double Rates(double time, double[] state)
    {
        process.Rates.Evaluate(time, state, process.Model.ParameterValues, [], _rates);
        var total = 0.0;
        for (var flow = 0; flow < _rates.Length; flow++)
        {
            total += _rates[flow] is >= 0 and < double.PositiveInfinity
                ? _rates[flow]
                : throw new SimulationException(
                    $"the rate of {Name(process.Flows[flow].From)} -> {Name(process.Flows[flow].To)} is {Numbers.Text(_rates[flow])} at t = {Numbers.Text(time)}, but must be finite and not negative",
                    time
                );
        }
        return total;

        string Name(int state) => state < 0 ? "" : process.Model.States[state];
    }

    private void Move(double[] state, int flow, double count)
    {
        var (from, to, _) = process.Flows[flow];
        if (from >= 0)
            state[from] -= count;
        if (to >= 0)
            state[to] += count;
    }

    private void CheckProgress()
    {
        if (++_steps % 65_536 == 0)
            job.Advance(0);
        if (_steps > MostSteps)
        {
            throw new SimulationException(
                $"a run passes the limit of 30 million steps at t = {Numbers.Text(_time)}. {(leaps ? "Shorten it" : "Use TauLeap for a large population")}",
                _time
            );
        }
    }
}
