namespace EpiNotebooks;

/// <summary>A time at which a lane stops, and what happens there.</summary>
/// <param name="Time">When.</param>
/// <param name="Fed">The hidden parameters of the inputs from here on.</param>
/// <param name="Events">Those that fire, in order.</param>
/// <param name="Signs">Those of the switches from here on.</param>
/// <param name="HasSwitched">Whether the signs differ from those before.</param>
/// <param name="IsRead">Whether the next results are due.</param>
internal sealed record LaneStop(
    double Time,
    double[] Fed,
    EventRule[] Events,
    double[] Signs,
    bool HasSwitched,
    bool IsRead
)
{
    /// <summary>Whether nothing happens here but that an input may turn a corner.</summary>
    public bool IsQuiet { get; private init; } = Events.Length == 0 && !HasSwitched && !IsRead;
}

/// <summary>
/// Plans the stops of a lane. That is possible where no switch, and no time of an input, depends on the solution or on
/// an event.
/// </summary>
internal static class Schedule
{
    /// <summary>The first stop is the start. The readings are in ascending order, and the last is the end.</summary>
    public static LaneStop[] Of(Model model, double[] readings, Routine[] landmarkLevels)
    {
        var (equations, end) = (model.Solving, readings[^1]);
        var rates = SwitchedRates.Of(equations);
        var timeline = new Timeline(model, equations.Events, end);
        var landmarks = new Landmarks(landmarkLevels);
        var stops = new List<LaneStop>();
        var (time, reading) = (0.0, 0);
        while (true)
        {
            if (timeline.MoveTo(time))
                landmarks.Forget();
            var parameters = timeline.Values.Parameters;
            var isRead = time == readings[reading];
            if (isRead)
                reading++;

            var next = time == end ? end : NextStop(time, parameters);
            var signs = SignsAt(rates, (time + next) / 2, parameters);
            var hasSwitched = stops.Count == 0 || !signs.AsSpan().SequenceEqual(stops[^1].Signs);
            stops.Add(
                new(
                    time,
                    equations.Feeds is [var first, ..] ? parameters[first.Level..] : [],
                    Due(timeline, equations),
                    signs,
                    hasSwitched,
                    isRead
                )
            );
            if (time == end)
                return WithLastLook(stops);
            time = next;
        }

        double NextStop(double after, double[] parameters)
        {
            var change = landmarks.Next(Crossings.JustAfter(after) + 1e-15, Math.Min(end, timeline.Next), parameters);
            return Crossings.JustAfter(change) < readings[reading] ? change : readings[reading];
        }
    }

    /// <summary>
    /// A peak may be the value just after an event at the very end, which takes a step of no length to see.
    /// </summary>
    private static LaneStop[] WithLastLook(List<LaneStop> stops)
    {
        var last = stops[^1];
        if (last.Events.Length == 0)
            return [.. stops];
        return [.. stops[..^1], last with { IsRead = false }, last with { Events = [] }];
    }

    private static EventRule[] Due(Timeline timeline, Equations equations)
    {
        List<EventRule>? due = null;
        while (timeline.TakeDue() is { } rule)
            (due ??= []).Add(equations.Events[rule]);
        return due?.ToArray() ?? [];
    }

    private static double[] SignsAt(SwitchedRates rates, double time, double[] parameters)
    {
        var signs = rates.Surfaces.Length == 0 ? [] : new double[rates.Surfaces.Length];
        for (var k = 0; k < signs.Length; k++)
            signs[k] = Crossings.SideOf(rates.Surfaces[k].Routine.Evaluate(time, [], parameters, signs)[0]);
        return signs;
    }
}
