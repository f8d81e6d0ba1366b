namespace EpiNotebooks;

/// <summary>
/// The forecast that a model has to beat. Its median is the last value. Around that is a random walk, whose steps are
/// the past changes from one report to the next, with either sign. For positives, it is their share that walks.
/// </summary>
internal static class FlatBaseline
{
    private const int Walks = 500;

    /// <param name="past">The reports that are known.</param>
    /// <param name="earlier">
    /// More changes to learn from. Those from the first of the past reports on are not used.
    /// </param>
    /// <param name="next">The reports to forecast.</param>
    /// <returns>Null if no change is known.</returns>
    public static Outlook[]? After(Observation past, Observation? earlier, Observation next)
    {
        NumbersTested.RequireAlike(past, earlier ?? past);
        var ahead = next.Times.Count;
        var (rows, step) = (past.Reported(), NextReports.UsualStep(past));
        var older = earlier?.From(past.Origin).Until(past.Interval(rows[0]).End);
        double[] changes = [.. Changes(past, step), .. older is null ? [] : Changes(older, step)];
        if (changes.Length == 0)
            return null;

        var last = Level(past, rows[^1]);
        var ceiling = past.Tested is null ? double.PositiveInfinity : 1;
        var floor = rows.Any(row => past.Values[row] < 0) ? double.NegativeInfinity : 0;
        var (random, walks, outlooks) = (Seeds.Generator(1), new double[Walks], new Outlook[ahead]);
        double[] steps = [.. changes.Concat(changes.Select(change => -change)).Order()];
        double[] evenly =
        [
            .. Enumerable.Range(0, Walks).Select(walk => steps[(int)((walk + 0.5) * steps.Length / Walks)]),
        ];
        for (var horizon = 0; horizon < ahead; horizon++)
        {
            // Each walk has a mirror image, and the last value itself stands between them as the exact median.
            var draws = new double[2 * Walks + 1];
            draws[^1] = last;
            random.Shuffle(evenly);
            for (var walk = 0; walk < Walks; walk++)
            {
                walks[walk] += evenly[walk];
                draws[2 * walk] = Math.Clamp(last + walks[walk], floor, ceiling);
                draws[2 * walk + 1] = Math.Clamp(last - walks[walk], floor, ceiling);
            }
            var multiple = next.Multiple(horizon);
            outlooks[horizon] = new(Array.ConvertAll(draws, draw => draw * multiple));
        }
        return outlooks;
    }

    private static IEnumerable<double> Changes(Observation data, double step)
    {
        var rows = data.Reported();
        return rows.Zip(rows.Skip(1))
            .Where(pair => NextReports.IsUsual(data.Times[pair.Second] - data.Times[pair.First], step))
            .Select(pair => Level(data, pair.Second) - Level(data, pair.First));
    }

    private static double Level(Observation data, int row) => data.PerTested(row, data.Values[row]);
}
