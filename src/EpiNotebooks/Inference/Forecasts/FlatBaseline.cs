namespace EpiNotebooks;

/// <summary>
/// The forecast that a model has to beat. Its median is the last value. Around that is a random walk, whose steps are
/// the past changes from one report to the next, with either sign.
/// </summary>
internal static class FlatBaseline
{
    private const int Walks = 500;

    /// <param name="past">The reports that are known.</param>
    /// <param name="earlier">
    /// More changes to learn from. Those from the first of the past reports on are not used.
    /// </param>
    /// <param name="ahead">The number of outlooks.</param>
    /// <returns>Null if no change is known.</returns>
    public static Outlook[]? After(Observation past, Observation? earlier, int ahead)
    {
        var (rows, step) = (past.Reported(), NextReports.UsualStep(past));
        var older = earlier?.From(past.Origin).Until(past.Interval(rows[0]).End);
        double[] changes = [.. Changes(past, step), .. older is null ? [] : Changes(older, step)];
        if (changes.Length == 0)
            return null;

        var last = past.Values[rows[^1]];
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
                draws[2 * walk] = Math.Max(floor, last + walks[walk]);
                draws[2 * walk + 1] = Math.Max(floor, last - walks[walk]);
            }
            outlooks[horizon] = new(draws);
        }
        return outlooks;
    }

    private static IEnumerable<double> Changes(Observation data, double step)
    {
        var rows = data.Reported();
        return rows.Zip(rows.Skip(1))
            .Where(pair => NextReports.IsUsual(data.Times[pair.Second] - data.Times[pair.First], step))
            .Select(pair => data.Values[pair.Second] - data.Values[pair.First]);
    }
}
