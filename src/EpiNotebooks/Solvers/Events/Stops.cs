namespace EpiNotebooks;

/// <summary>
/// The times at which a step must end: events, landmarks of the forcing, the echoes of each break at every delay, and
/// the end.
/// </summary>
internal sealed class Stops
{
    // A break in a derivative above the method's order does no harm.
    private const int HighestOrder = 8;
    private const int MostEchoes = 3000;

    private readonly RightHandSide _system;
    private readonly double _end;
    private readonly Landmarks _landmarks;
    private readonly PriorityQueue<int, double> _echoes = new();
    private readonly int _deepest;

    // Kept only if a delay can change, which moves their echoes.
    private readonly List<Break>? _breaks;
    private double[] _delays;

    public Stops(RightHandSide system, BoundHistory history, double end)
    {
        (_system, _end) = (system, end);
        _delays = DistinctDelays();
        _landmarks = new Landmarks(system.Rates.Landmarks);
        _breaks = system.Past is { KeepsAll: true } ? [] : null;
        _deepest = DeepestOrder(_breaks is null ? _delays.Length : system.Equations.Lags.Length);
        foreach (var earlier in history.Breaks)
            Record(earlier);
    }

    public double Next { get; private set; }

    /// <summary>The latest break that was passed.</summary>
    public Break Last { get; private set; } = new(double.NaN, Break.None);

    /// <summary>Moves past a time. It may be passed again, after each event there.</summary>
    /// <param name="time">The present.</param>
    /// <param name="order">That of a break that happens here for another reason, if any.</param>
    /// <param name="nextEvent">When the timeline next needs a stop.</param>
    public void Pass(double time, int order, double nextEvent)
    {
        var passed = Crossings.JustAfter(time) + 1e-15 * Math.Min(_end, 1);
        while (_echoes.TryPeek(out _, out var echo) && echo <= passed)
            order = Math.Min(order, _echoes.Dequeue());
        if (_landmarks.AnyBefore(passed))
            order = Math.Min(order, Break.InRate);
        if (time != Last.Time || order < Last.Order)
            Record(Last = new Break(time, order));

        Next = _landmarks.Next(passed, Math.Min(_end, nextEvent), _system.Parameters);
        if (_echoes.TryPeek(out _, out var nextEcho) && Crossings.JustAfter(nextEcho) < Next)
            Next = nextEcho;
        if (Crossings.JustAfter(Next) > _end)
            Next = _end;
    }

    public void ForgetLandmarks() => _landmarks.Forget();

    /// <summary>After a delay has changed, each earlier break echoes at another time.</summary>
    public void EchoAgain(double now)
    {
        _delays = DistinctDelays();
        _echoes.Clear();
        var reach = now - _delays.DefaultIfEmpty().Max();
        for (var i = _breaks!.Count - 1; i >= 0 && (_breaks[i].Time >= reach || _breaks[i].Time < 0); i--)
            Echo(_breaks[i], now);
    }

    /// <summary>With many delays the echoes multiply, so the faintest are left to the error control.</summary>
    private static int DeepestOrder(int delays)
    {
        var echoes = 1.0;
        for (var order = 0; order < HighestOrder; order++)
        {
            echoes *= (delays + order) / (order + 1.0);
            if (order >= 2 && echoes >= MostEchoes)
                return order;
        }
        return HighestOrder;
    }

    private double[] DistinctDelays() =>
        _system.Past is null ? [] : [.. _system.Past.Delays.Where(delay => delay > 0).Distinct()];

    private void Record(Break source)
    {
        if (source.Order >= _deepest)
            return;
        _breaks?.Add(source);
        Echo(source, after: 0);
    }

    private void Echo(Break source, double after)
    {
        foreach (var delay in _delays)
        {
            var time = source.Time + delay;
            if (time > after && time < _end)
                _echoes.Enqueue(source.Order + 1, time);
        }
    }
}
