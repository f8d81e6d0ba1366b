namespace EpiNotebooks;

/// <summary>
/// The part of a run that its delays can still reach. Older steps are dropped, so memory does not grow with the
/// horizon.
/// </summary>
internal sealed class Past(Equations equations, double[] delays, BoundHistory history, double horizon)
{
    private readonly List<Step> _steps = [];
    private readonly int[] _cursors = new int[delays.Length];
    private readonly double[] _inputs = new double[equations.Inputs.Length];
    private readonly double _longest = delays.Max();
    private double _shortest;
    private double _earliest;
    private double _latest;

    /// <summary>The delays, with 0 for one too short to tell from it.</summary>
    public double[] Delays { get; private set; } = Resolved(delays, horizon);

    /// <summary>For a run in which an event may make a delay longer.</summary>
    public bool KeepsAll { get; init; }

    /// <summary>The shortest delay above zero, or infinity.</summary>
    public double Shortest =>
        _shortest > 0
            ? _shortest
            : _shortest = Delays.Where(delay => delay > 0).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>
    /// The best guess at the step being taken, for delays that reach into it. Without one, the last step is extended.
    /// </summary>
    public Step? Trial { get; set; }

    public int Kept => _steps.Count;

    public void UseDelays(double[] changed) => (Delays, _shortest) = (Resolved(changed, horizon), 0);

    public bool ReachesInto(double length) => length > Shortest * (1 + 1e-9);

    /// <summary>
    /// Starts an attempt. Its reads are kept just inside it, so that at a jump in the past each end sees its own side.
    /// </summary>
    public void Begin(double from, double to)
    {
        var inset = Math.Min(4 * Crossings.Resolution * Math.Abs(to), (to - from) / 2);
        (_earliest, _latest, Trial) = (from + inset, to - inset, null);
    }

    public void Add(Step step)
    {
        _steps.Add(step);
        var half = _steps.Count / 2;
        if (KeepsAll || half < 32 || _steps[half].End >= step.Start - _longest)
            return;
        _steps.RemoveRange(0, half);
        for (var lag = 0; lag < _cursors.Length; lag++)
            _cursors[lag] = Math.Max(0, _cursors[lag] - half);
    }

    public double[] Inputs(double time, double[] state)
    {
        for (var i = 0; i < equations.Count; i++)
            _inputs[i] = state[i];
        var inside =
            time < _earliest ? _earliest
            : time > _latest ? _latest
            : time;
        for (var lag = 0; lag < Delays.Length; lag++)
        {
            var source = equations.Lags[lag].State;
            _inputs[equations.Count + lag] = Delays[lag] == 0 ? state[source] : Read(lag, source, inside - Delays[lag]);
        }
        return _inputs;
    }

    private static double[] Resolved(double[] delays, double horizon) =>
        Array.ConvertAll(delays, delay => delay < 1e-13 * horizon ? 0 : delay);

    private double Read(int lag, int state, double time)
    {
        if (time < 0)
            return FromHistory(state, time);
        if (Trial is { } trial && time > trial.Start)
            return trial.RawValue(state, time);
        if (_steps.Count == 0)
            return history.Initial[state];

        ref var cursor = ref _cursors[lag];
        while (cursor > 0 && time < _steps[cursor].Start)
            cursor--;
        while (cursor < _steps.Count - 1 && time > _steps[cursor].End)
            cursor++;
        var step = _steps[cursor];
        return step.Value(state, Math.Min(time, step.End + 8 * step.Length));
    }

    private double FromHistory(int state, double time) =>
        history.Value(state, time) is var value && double.IsFinite(value)
            ? value
            : throw new InputException(
                $"the history of {equations.States[state]} is {Numbers.Text(value)} at t = {Numbers.Text(time)}, "
                    + "but must be finite"
            );
}
