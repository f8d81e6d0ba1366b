namespace EpiNotebooks;

/// <summary>
/// The events and inputs of one run. It knows what happens next, fires what is due in the order written, and holds the
/// values that are in force. Every back end but the sliders uses it, so all agree on what an event means.
/// </summary>
internal sealed class Timeline
{
    private const int MostFiringsAtOnce = 1000;
    private const double MostRepeats = 1e8;

    private readonly Model _model;
    private readonly EventRule[] _rules;
    private readonly Feed[] _feeds;
    private readonly Track[] _tracks;
    private readonly Settings _settings;
    private readonly PriorityQueue<Repeat, double> _coming = new();
    private readonly PriorityQueue<int, int> _due = new();
    private readonly int[] _conditional;
    private readonly bool[] _held;
    private readonly SortedSet<int> _triggered = [];
    private double _now;
    private double _nextCorner;
    private int _triggersNow;

    /// <param name="model">The model, with its values and series.</param>
    /// <param name="rules">Its events, in the form that the caller's equations have.</param>
    /// <param name="end">The end of the run.</param>
    public Timeline(Model model, EventRule[] rules, double end)
    {
        (_model, _rules, _feeds) = (model, rules, model.Equations.Feeds);
        (_settings, Values) = (model.CopySettings(), model.Values);
        _tracks = Array.ConvertAll(_feeds, feed =>
            feed.IsInput
                ? model.Input(feed.Index).Track
                : new Track([double.NegativeInfinity], [model.ParameterValues[feed.Index]])
        );
        _nextCorner = _feeds.Length == 0 ? double.PositiveInfinity : 0;
        _conditional = [.. Enumerable.Range(0, rules.Length).Where(rule => rules[rule].Condition is not null)];
        _held = new bool[_conditional.Length];
        var timed = 0;
        for (var rule = 0; rule < rules.Length; rule++)
        {
            if (rules[rule].Timing is not null)
                Start(rule, model.Timings[timed++], end);
        }
    }

    /// <summary>It is replaced and never changed, so steps can keep it.</summary>
    public ModelValues Values { get; private set; }

    /// <summary>The next time at which an event is set to fire, or an input has a corner.</summary>
    public double Next => Math.Min(_nextCorner, _coming.TryPeek(out _, out var time) ? time : double.PositiveInfinity);

    public bool HasConditions => _conditional.Length > 0;

    /// <summary>
    /// The events whose conditions turned true since <see cref="ForgetTriggered"/>, for a message; or null.
    /// </summary>
    public string? Triggered =>
        _triggered.Count == 0 ? null : string.Join(" and ", _triggered.Take(5).Select(rule => _rules[rule]));

    public void ForgetTriggered() => _triggered.Clear();

    /// <summary>
    /// Makes the timed events of this moment due. True if an input has a corner here, and so has new values.
    /// </summary>
    public bool MoveTo(double time)
    {
        if (time > _now)
            _triggersNow = 0;
        _now = time;
        var passed = Crossings.JustAfter(time);
        while (_coming.TryPeek(out var repeat, out var when) && when <= passed)
        {
            _due.Enqueue(repeat.Rule, repeat.Rule);
            _coming.Dequeue();
            Enqueue(repeat with { Count = repeat.Count + 1 });
        }
        if (_nextCorner > passed)
            return false;
        Values = Values with { Parameters = WithFeeds([.. Values.Parameters]) };
        return true;
    }

    /// <summary>
    /// Makes each event due whose condition has turned true. The conditions are 1 or 0, in the order written.
    /// </summary>
    public void See(double[] conditions)
    {
        for (var i = 0; i < _held.Length; i++)
        {
            var holds = conditions[i] != 0;
            if (holds && !_held[i])
                Trigger(_conditional[i]);
            _held[i] = holds;
        }
    }

    /// <summary>Whether <see cref="See"/> would find any change.</summary>
    public bool Differs(double[] conditions)
    {
        for (var i = 0; i < _held.Length; i++)
        {
            if (conditions[i] != 0 != _held[i])
                return true;
        }
        return false;
    }

    /// <summary>The place of the first event that is due, or null.</summary>
    public int? TakeDue() => _due.TryDequeue(out var rule, out _) ? rule : null;

    /// <summary>Sets the states and parameters of an event.</summary>
    /// <param name="rule">The event.</param>
    /// <param name="inputs">The states and the delayed states just before it.</param>
    /// <param name="state">The state, which is changed.</param>
    public void Fire(EventRule rule, double[] inputs, double[] state)
    {
        var values = rule.NewValues.Evaluate(_now, inputs, Values.Parameters, []);
        foreach (var (assignment, value) in rule.Assignments.Zip(values))
        {
            if (!double.IsFinite(value))
                throw Failure(rule, $"sets {assignment.Name.Text} to {Numbers.Text(value)}");
            if (assignment.Kind == NameKind.State)
                state[assignment.Index] = value;
            else
                _settings.Set(assignment.Index, value);
        }
        if (rule.SetsParameter)
            Follow(rule);
    }

    private void Start(int rule, Timing<double> timing, double end)
    {
        if ((Math.Min(timing.Until, end) - timing.First) / timing.Every > MostRepeats)
            throw new InputException($"the event {_rules[rule]} passes the limit of 100 million repeats");
        Enqueue(new Repeat(rule, timing, Count: 0));
    }

    private void Enqueue(Repeat repeat)
    {
        var time = AsTyped(repeat.Timing.First + repeat.Count * repeat.Timing.Every);
        var isRepeat = repeat.Count > 0;
        if (isRepeat && repeat.Timing.Until == repeat.Timing.First)
            return;
        if (time <= repeat.Timing.Until * (1 + Crossings.Resolution))
            _coming.Enqueue(repeat, time);
    }

    /// <summary>3 × 0.1 is not quite 0.3, but an event there must fire before the output at 0.3.</summary>
    private static double AsTyped(double time)
    {
        const double Billion = 1e9;
        var rounded = Math.Round(time * Billion) / Billion;
        return Math.Abs(rounded - time) <= Crossings.Resolution * time / 4 ? rounded : time;
    }

    private void Trigger(int rule)
    {
        _triggered.Add(rule);
        _due.Enqueue(rule, rule);
        if (++_triggersNow > MostFiringsAtOnce + _conditional.Length)
            throw Endless();
    }

    public SimulationException Endless()
    {
        var culprits =
            _triggered.Count == 1 ? $"the event {Triggered} fires" : $"the events {Triggered} trigger each other";
        return new(
            $"{culprits} without end near t = {Numbers.Text(_now)}. "
                + "Leave a gap between the level that starts a change and the one that ends it",
            _now
        );
    }

    /// <summary>Works out the parameters and delays that are defined from those just set.</summary>
    private void Follow(EventRule rule)
    {
        var definition = _model.Definition;
        var following = definition.Values.Following.Evaluate(0, [], _settings.Given, _settings.IsGiven);
        var (parameters, delays) = (following[..Values.Parameters.Length], following[Values.Parameters.Length..]);
        var broken = Array.FindIndex(parameters, 0, definition.Parameters.Length, value => !double.IsFinite(value));
        if (broken >= 0)
            throw Failure(rule, $"makes {definition.Parameters[broken]} {Numbers.Text(parameters[broken])}");
        foreach (var delay in delays.Concat(_feeds.Select(feed => parameters[feed.DelayIndex])))
        {
            if (!double.IsFinite(delay) || delay < 0)
                throw Failure(rule, $"makes a delay {Numbers.Text(delay)}");
        }

        RecordPast(parameters);
        Values = Values with
        {
            Parameters = WithFeeds(parameters),
            Delays = definition.DelaysChange ? delays : Values.Delays,
        };
    }

    /// <summary>Keeps each new value of a parameter that is read at a delay.</summary>
    private void RecordPast(double[] parameters)
    {
        foreach (var (feed, track) in _feeds.Zip(_tracks))
        {
            if (feed.IsInput || track.Values[^1] == parameters[feed.Index])
                continue;
            track.Times.Add(_now);
            track.Values.Add(parameters[feed.Index]);
        }
    }

    private double[] WithFeeds(double[] parameters)
    {
        _nextCorner = double.PositiveInfinity;
        for (var i = 0; i < _feeds.Length; i++)
            _nextCorner = Math.Min(_nextCorner, _feeds[i].Fill(parameters, _tracks[i], Crossings.JustAfter(_now)));
        return parameters;
    }

    private SimulationException Failure(EventRule rule, string effect) =>
        new($"at t = {Numbers.Text(_now)}, the event {rule} {effect}", _now);

    private readonly record struct Repeat(int Rule, Timing<double> Timing, long Count);
}
