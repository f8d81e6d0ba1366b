namespace EpiNotebooks;

/// <summary>One run of a <see cref="JumpProcess"/>: exact, or in leaps wherever the numbers are large enough.</summary>
internal sealed class RandomRun(JumpProcess process, Random random, bool leaps, Job job)
{
    public const long MostSteps = 30_000_000;
    public const int StepsBetweenChecks = 65_536;

    // In one leap, no state that matters turns over more than this share.
    private const double Turnover = 0.08;
    private const double FewestPerLeap = 10;

    private readonly double[] _state = new double[process.Initial.Length];
    private readonly double[] _rates = new double[process.Flows.Length];
    private readonly double[] _work = new double[process.Initial.Length];
    private readonly RandomEvents? _events = process.Model.Equations.HasTimeline ? new(process, random) : null;
    private readonly Landmarks _landmarks = new(SwitchedRates.Of(process.Model.Solving).Landmarks);
    private double[] _parameters = process.Model.ParameterValues;
    private double _time;
    private long _steps;
    private double _infections;

    public static SimulationException TooLong(double time, bool leaps)
    {
        var advice = leaps ? "Shorten it" : "Use TauLeap for a large population";
        return new($"a run passes the limit of 30 million steps at t = {Numbers.Text(time)}. {advice}", time);
    }

    /// <summary>Goes on from a state, and adds the readings that a path still lacks.</summary>
    public void Continue(RandomPath path, double time, double[] state)
    {
        (_time, _infections) = (time, path.Infections);
        state.CopyTo(_state, 0);
        PassEvents();
        foreach (var reading in process.Times[path.States.Count..])
        {
            while (_time < reading)
                RunTowards(reading);
            path.States.Add([.. _state]);
        }
        path.Infections = _infections;
    }

    /// <summary>Goes on until the next stop, or until a condition of an event changes.</summary>
    private void RunTowards(double reading)
    {
        var horizon = Math.Min(process.Times[^1], _events?.Next ?? double.PositiveInfinity);
        var change = _landmarks.Next(Crossings.JustAfter(_time) + 1e-15, horizon, _parameters);
        var stop = Crossings.JustAfter(change) < reading ? change : reading;
        do
        {
            CheckProgress();
            if (!leaps || !Leap(stop))
                NextJump(stop);
        } while (_time < stop && _events?.Changes(_time, _state) != true);
        PassEvents();
    }

    private void PassEvents()
    {
        if (_events?.Pass(_time, _state) != true)
            return;
        _parameters = _events.Parameters;
        _landmarks.Forget();
    }

    /// <summary>
    /// Gillespie's direct method. Where rates depend on time, jumps are proposed at an upper bound of their sum, and
    /// thinned.
    /// </summary>
    private void NextJump(double stop)
    {
        var bound = process.TotalInTime is null ? Rates(_time, _state) : Bound(ref stop);
        var proposed = bound > 0 ? Math.Min(stop, _time - Math.Log(1 - random.NextDouble()) / bound) : stop;
        // Waiting has no memory, so the wait can start again after an event.
        var interrupted = _events?.FirstChange(_time, proposed, _state);
        _time = interrupted ?? proposed;
        if (interrupted is not null || _time == stop)
            return;

        if (process.TotalInTime is not null)
            Rates(_time, _state);
        var pick = random.NextDouble() * bound;
        for (var flow = 0; flow < _rates.Length; flow++)
        {
            pick -= _rates[flow];
            if (pick >= 0)
                continue;
            Move(_state, flow, 1);
            _infections += process.Flows[flow].IsInfection ? 1 : 0;
            return;
        }
    }

    /// <summary>Halves the stretch until the bound wastes few proposals.</summary>
    private double Bound(ref double stop)
    {
        const int MostHalvings = 60;
        var state = Array.ConvertAll(_state, Interval.Point);
        var total = Rates(_time, _state);
        for (var round = 0; round < MostHalvings; round++)
        {
            var bound = Interval.Of(process.TotalInTime!, new(_time, stop), state, _parameters, []).High;
            if (bound <= 2 * total || bound * (stop - _time) < 10)
                return bound;
            stop = (_time + stop) / 2;
        }
        throw new SimulationException($"the rates have no bound near t = {Numbers.Text(_time)}", _time);
    }

    /// <summary>
    /// Poisson numbers of jumps, at the rates of the leap's expected midpoint. False where single jumps would do as
    /// well.
    /// </summary>
    private bool Leap(double stop)
    {
        var total = Rates(_time, _state);
        var length = LeapLength(stop - _time);
        while (length * total >= FewestPerLeap && IsTooLong(length))
            length /= 2;
        if (length * total < FewestPerLeap)
            return false;

        Rates(_time + length / 2, Expected(length / 2));
        _state.CopyTo(_work, 0);
        var infections = 0.0;
        for (var flow = 0; flow < _rates.Length; flow++)
        {
            var count = random.Poisson(_rates[flow] * length);
            Move(_work, flow, count);
            if (process.Flows[flow].IsInfection)
                infections += count;
        }
        if (_work.Min() < 0)
            return false;
        _work.CopyTo(_state, 0);
        _infections += infections;
        _time = length == stop - _time ? stop : _time + length;
        return true;
    }

    /// <summary>Leaps also shrink as the condition of an event comes near, so that they do not overshoot it.</summary>
    private bool IsTooLong(double length) =>
        process.LeapLimit?.Allows(_time, length, _state, Expected(length), _parameters) == false
        || _events?.Changes(_time + 2 * length, Expected(2 * length)) == true;

    private double LeapLength(double longest)
    {
        Array.Clear(_work);
        foreach (var (flow, (from, to, _)) in process.Flows.Index())
        {
            if (from >= 0)
                _work[from] += _rates[flow];
            if (to >= 0)
                _work[to] += _rates[flow];
        }
        foreach (var state in process.Influential)
            longest = Math.Min(longest, Math.Max(Turnover * _state[state], 0.5) / _work[state]);
        return longest;
    }

    /// <summary>Where the present rates lead in this time. The array is reused.</summary>
    private double[] Expected(double length)
    {
        _state.CopyTo(_work, 0);
        for (var flow = 0; flow < _rates.Length; flow++)
            Move(_work, flow, _rates[flow] * length);
        return _work;
    }

    /// <summary>Fills in the rate of each flow, and returns their sum.</summary>
    private double Rates(double time, double[] state)
    {
        process.Rates.Evaluate(time, state, _parameters, [], _rates);
        var total = 0.0;
        for (var flow = 0; flow < _rates.Length; flow++)
        {
            if (_rates[flow] is not (>= 0 and < double.PositiveInfinity))
                throw BadRate(flow, time);
            total += _rates[flow];
        }
        return total;
    }

    private SimulationException BadRate(int flow, double time)
    {
        var (from, to, _) = process.Flows[flow];
        return new(
            $"the rate of {Name(from)} -> {Name(to)} is {Numbers.Text(_rates[flow])} at t = {Numbers.Text(time)}, "
                + "but must be finite and not negative",
            time
        );

        string Name(int state) => state < 0 ? "" : process.Model.Equations.States[state];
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
        if (++_steps % StepsBetweenChecks == 0)
            job.Advance(0);
        if (_steps > MostSteps)
            throw TooLong(_time, leaps);
    }
}
