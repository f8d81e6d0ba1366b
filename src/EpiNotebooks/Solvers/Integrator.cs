namespace EpiNotebooks;

/// <summary>One run of a model from time 0, a step at a time. It keeps only what its delays need.</summary>
internal sealed class Integrator
{
    // A step longer than the delay is repeated several times, so it pays only if it is several times as long.
    private const double OverlapFrom = 4;
    private const int MostIdleSwitches = 2000;

    private readonly RightHandSide _system;
    private readonly ErrorScale _scale;
    private readonly MethodChoice _method;
    private readonly Stops _stops;
    private readonly Switchboard? _switches;
    private readonly SignGuard _guard;
    private readonly double _end;
    private readonly double _longestStep;
    private readonly double[] _rate;
    private double _length;
    private int _idleSwitches;
    private double _checkpoint;

    public Integrator(
        Equations equations,
        double[] parameters,
        double[] delays,
        BoundHistory history,
        double end,
        double tolerance
    )
    {
        (_end, State, _rate) = (end, [.. history.Initial], new double[equations.Count]);
        _system = new RightHandSide(
            equations,
            parameters,
            equations.Lags.Length == 0 ? null : new Past(equations, delays, history, end)
        );
        _scale = new ErrorScale(equations, State, tolerance);
        _method = new MethodChoice(_system, _scale);
        _stops = new Stops(_system, history, end);
        _switches = _system.Rates.Surfaces.Length == 0 ? null : new Switchboard(_system, tolerance);
        _guard = new SignGuard(_system, _scale, Warnings.Add);

        // Forcing may be quiet for long and then act, and steps that had grown without limit would miss it.
        _longestStep = _system.Rates.IsForced ? end / 64 : end;

        Restart();
        _guard.CheckStart(State);
        if (
            (_guard.StateWithBadRoot(0, State) ?? Array.FindIndex(_rate, rate => !double.IsFinite(rate)))
            is >= 0
                and var faulty
        )
        {
            throw new InputException(
                $"the derivative of {equations.States[faulty]} is {Numbers.Text(double.IsFinite(_rate[faulty]) ? double.NaN : _rate[faulty])} "
                    + "at t = 0. Look for a division by zero, an overflow, or a log or root of a negative number"
            );
        }
        _length = Math.Min(
            end / 100,
            0.05 * State.MaxNorm() / _rate.MaxNorm() is > 0 and var guess ? guess : end * 1e-4
        );
    }

    public double Time { get; private set; }
    public double[] State { get; }
    public bool IsDone => Time >= _end;
    public Regime Regime => _system.Regime;
    public Break LastBreak => _stops.Last;
    public List<string> Warnings { get; } = [];
    public long Steps { get; private set; }
    public long StiffSteps { get; private set; }

    /// <exception cref="SimulationException">The solution cannot be followed any further.</exception>
    public Step Advance()
    {
        var (step, stepper) = Accepted();
        var switchTime = _switches?.FindSwitch(step);
        if (switchTime < step.End)
        {
            step.End = switchTime.Value;
            step.State(step.End).CopyTo(State, 0);
        }
        else
        {
            stepper.Next.CopyTo(State, 0);
            stepper.NextRate.CopyTo(_rate, 0);
        }

        // The switch is settled on the state as it was found, since clamping could put it back on the surface.
        var crossed = switchTime is null ? State : [.. State];
        var clamped = _guard.Check(step, State);
        Time = step.End;
        _system.Past?.Add(step);
        _scale.Accept(State);
        if (switchTime is not null || Time >= _stops.Next)
        {
            _stops.Pass(Time, switchTime is null ? int.MaxValue : 1);
            Restart(crossed);
        }
        else if (clamped)
        {
            _system.Evaluate(Time, State, _rate);
        }

        CheckProgress(step, switchTime is not null);
        return step;
    }

    private void Restart(double[]? crossed = null)
    {
        _system.Past?.Begin(Time, Math.Max(_stops.Next, Time + 1e-9));
        _switches?.Settle(Time, crossed ?? State, _stops.Next);
        _system.Evaluate(Time, State, _rate);
    }

    private (Step Step, Stepper Stepper) Accepted()
    {
        for (var growth = 10.0; ; growth = 1)
        {
            var stepper = _method.Current;
            var end = NextEnd();
            var length = end - Time;
            _system.Past?.Begin(Time, end);
            var (error, step) = stepper.Attempt(Time, State, _rate, length);
            var factor = double.IsNaN(error)
                ? 0.25
                : Math.Clamp(0.85 * Math.Pow(error, -1.0 / stepper.ErrorOrder), 0.1, growth);
            if (step is not null)
            {
                (step.End, step.Regime, StiffSteps) = (end, _system.Regime, StiffSteps + (_method.IsStiff ? 1 : 0));

                // A step cut short by a stop says little about the next one.
                var wanted = end == _stops.Next && factor > 1 ? Math.Max(_length, length * factor) : length * factor;
                _length = Math.Min(wanted, _method.After(length, _end - end));
                return (step, stepper);
            }

            _scale.Reject(State, stepper.Next);
            _length = length * factor;
            if (_length > Crossings.Resolution * Time + 1e-200)
                continue;
            if (!_scale.Relax())
                throw Breakdown(stepper);
            _length = Math.Max(1e3 * Crossings.Resolution * Time, 1e-30 * _end);
        }
    }

    private double NextEnd()
    {
        var length = Math.Clamp(_length, Math.Min(Crossings.Resolution * Time, _longestStep), _longestStep);
        var delay = _system.Past?.Shortest ?? double.PositiveInfinity;
        if (length < OverlapFrom * delay)
            length = Math.Min(length, delay);
        var left = _stops.Next - Time;
        return left <= length * (1 + 1e-10) ? _stops.Next : Time + Math.Min(length, left / 2);
    }

    private void CheckProgress(Step step, bool switched)
    {
        if (_guard.StateWithBadRoot(Time, State) is { } rooted)
        {
            throw Failure(
                $"the derivative of {Name(rooted)} is NaN by t = {Numbers.Text(Time)}: it takes a root or a fractional power of a negative number"
            );
        }

        _idleSwitches = step.End - step.Start > 1e-9 * _end ? 0 : _idleSwitches + (switched ? 1 : 0);
        if (_idleSwitches > MostIdleSwitches)
        {
            throw Failure(
                $"a switch flips endlessly near t = {Numbers.Text(Time)}. Replace it by a steep smooth function, such as 1/(1 + exp(-k*x))"
            );
        }

        const int Stretch = 200_000;
        if (++Steps % Stretch != 0)
            return;
        if ((_end - Time) / (Time - _checkpoint) * Stretch > 1e9)
        {
            throw Failure(
                $"near t = {Numbers.Text(Time)} the solution changes so fast that the run would take over a billion steps. "
                    + "Shorten it, or loosen the tolerance"
            );
        }
        _checkpoint = Time;
    }

    private SimulationException Breakdown(Stepper stepper)
    {
        var fastest = State
            .Select((value, i) => _rate[i] / (value == 0 ? double.PositiveInfinity : value))
            .IndexOfMax();
        var largest = State.Select(Math.Abs).IndexOfMax();
        var when = $"near t = {Numbers.Text(Time)}";
        if (Math.Abs(State[largest]) > 1e150)
            return Failure($"{Name(largest)} blows up {when}");
        if (_rate[fastest] / State[fastest] * Time > 1e6)
            return Failure($"{Name(fastest)} blows up {when}");

        var broken = Array.FindIndex(stepper.Next, value => !double.IsFinite(value));
        return Failure(
            $"the derivative of {Name(broken < 0 ? _rate.Select(Math.Abs).IndexOfMax() : broken)} stops being finite {when}. "
                + "Look for a division by zero, or a log of a number that reaches zero"
        );
    }

    private SimulationException Failure(string message) => new(message, Time);

    private string Name(int state) => _system.Equations.States[state];
}
