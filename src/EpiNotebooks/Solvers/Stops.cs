namespace EpiNotebooks;

/// <summary>
/// The times at which a step must end: landmarks of the forcing, the echoes of each break at every delay, and the end.
/// </summary>
internal sealed class Stops
{
    // A break in a derivative above the method's order does no harm.
    private const int HighestOrder = 8;
    private const int MostEchoes = 3000;

    private readonly RightHandSide _system;
    private readonly double _end;
    private readonly double[] _delays;
    private readonly double[] _landmarks;
    private readonly PriorityQueue<int, double> _echoes = new();
    private readonly int _deepest;

    public Stops(RightHandSide system, BoundHistory history, double end)
    {
        (_system, _end) = (system, end);
        _delays = system.Past is null ? [] : [.. system.Past.Delays.Where(delay => delay > 0).Distinct()];
        _landmarks = new double[system.Rates.Landmarks.Length];

        // With many delays the echoes multiply, so the faintest are left to the error control.
        for (
            var echoes = 1.0;
            _deepest < HighestOrder
                && (_deepest < 2 || echoes * (_delays.Length + _deepest) < MostEchoes * (_deepest + 1));
            _deepest++
        )
        {
            echoes *= (_delays.Length + _deepest) / (_deepest + 1.0);
        }

        foreach (var earlier in history.Breaks)
            Echo(earlier);
        Pass(0, order: 0);
    }

    public double Next { get; private set; }

    /// <summary>The latest break that was passed.</summary>
    public Break Last { get; private set; }

    /// <summary>
    /// Moves past a time. The order is that of a break that happens there for another reason, if any.
    /// </summary>
    public void Pass(double time, int order = int.MaxValue)
    {
        var passed = time + 2 * Crossings.Resolution * Math.Abs(time) + 1e-15 * Math.Min(_end, 1);
        while (_echoes.TryPeek(out _, out var echo) && echo <= passed)
            order = Math.Min(order, _echoes.Dequeue());
        Next = _end;
        for (var i = 0; i < _landmarks.Length; i++)
        {
            if (_landmarks[i] <= passed)
            {
                order = Math.Min(order, 1);
                _landmarks[i] = Crossings.NextZero(
                    _system.Rates.Landmarks[i],
                    _system.Parameters,
                    passed,
                    Math.Max(passed, _end)
                ) ?? double.PositiveInfinity;
            }
            Next = Math.Min(Next, _landmarks[i]);
        }
        Echo(Last = new Break(time, order));
        if (_echoes.TryPeek(out _, out var next))
            Next = Math.Min(Next, next);
        if (Next > _end * (1 - 2 * Crossings.Resolution))
            Next = _end;
    }

    private void Echo(Break source)
    {
        if (source.Order >= _deepest)
            return;
        foreach (var delay in _delays)
        {
            if (source.Time + delay is var time && time > 0 && time < _end)
                _echoes.Enqueue(source.Order + 1, time);
        }
    }
}
