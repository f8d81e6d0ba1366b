namespace EpiNotebooks;

/// <summary>
/// When the rates repeat, if repeating events set parameters. One that is set from itself, as in open = 1 − open or
/// n = n + 1, may take many turns to come round, or never do.
/// </summary>
/// <param name="Lead">The periods that pass before they start to repeat.</param>
/// <param name="Turns">The periods after which they do.</param>
internal readonly record struct ParameterCycle(int Lead, int Turns)
{
    // Enough for a year that is counted in days.
    private const int MostTurns = 400;
    private const int Followed = 4 * MostTurns;
    private const double Same = 1e-9;

    /// <param name="model">The model.</param>
    /// <param name="start">A time by which every event has begun.</param>
    /// <param name="period">That of the events' times and of the seasons.</param>
    /// <exception cref="AnalysisException">They never repeat.</exception>
    public static ParameterCycle Of(Model model, double start, double period)
    {
        var rules = model.Equations.Events;
        var settings = rules.SelectMany(rule => rule.Assignments).Where(each => each.Kind == NameKind.Parameter);
        if (!settings.Any())
            return new(Lead: 0, Turns: 1);
        if (settings.FirstOrDefault(each => model.Definition.UsesChanging([each.Value])) is not { } recurring)
            return new(Lead: 1, Turns: 1);

        var values = ValuesByPeriod(model, start, period);
        var sizes = Enumerable.Range(0, values[^1].Length).Select(Size).ToArray();
        for (var turns = 1; turns <= MostTurns; turns++)
        {
            var lead = Followed - turns;
            while (lead > 0 && Agree(values[lead - 1], values[lead - 1 + turns]))
                lead--;
            if (lead <= MostTurns)
                return new(lead + 1, turns);
        }
        var culprit = rules.First(rule => rule.Assignments.Contains(recurring));
        throw new AnalysisException(
            $"R0 is undefined: the model never repeats, since the event {culprit} "
                + $"keeps changing {recurring.Name.Text}, and the rates do not come round within {MostTurns} periods. "
                + "For the model as it is before any event, use WithoutEvents()"
        );

        // Over the periods that must repeat, so that a value which only fades is not taken for 0.
        double Size(int place) => values.Skip(MostTurns).Max(each => Math.Abs(each.ElementAtOrDefault(place)));

        bool Agree(double[] a, double[] b) =>
            a.Length == sizes.Length
            && b.Length == sizes.Length
            && Enumerable.Range(0, a.Length).All(i => a[i].Equals(b[i]) || Math.Abs(a[i] - b[i]) <= Same * sizes[i]);
    }

    /// <summary>
    /// What the rates read of the parameters, after each moment of each period at which those change.
    /// </summary>
    private static double[][] ValuesByPeriod(Model model, double start, double period)
    {
        var outbreak = SmallOutbreak.Of(model);
        var inputs = model.Equations.AtRest(DiseaseFree.SystemFor(model).Start);
        var timeline = new Timeline(model, outbreak.Events, start + Followed * period);
        Pass(until: start);
        return [.. Enumerable.Range(1, Followed).Select(count => Pass(start + count * period))];

        double[] Pass(double until)
        {
            List<double> seen = [];
            while (timeline.Next <= until)
            {
                timeline.MoveTo(timeline.Next);
                while (timeline.TakeDue() is { } due)
                {
                    timeline.Fire(outbreak.Events[due], inputs, new double[inputs.Length]);
                    seen.AddRange(outbreak.Constants.Evaluate(0, [], timeline.Values.Parameters, []));
                }
            }
            return [.. seen];
        }
    }
}
