namespace EpiNotebooks;

/// <summary>
/// Signs that counts do not each cover the usual step between their rows, which a fit would otherwise assume in
/// silence.
/// </summary>
internal static class ReportingSigns
{
    // Blank weekends are two rows in seven. A few lost reports are fewer.
    private const double ManyBlanks = 0.15;
    private const int LeastWeekendDays = 4;

    private const string Options =
        "say so with Accumulating(Reports.SincePrevious), as when Monday holds the weekend, "
        + "or Accumulating(Reports.UntilNext). If they do not, Accumulating(Reports.Regular) confirms it";

    public static IEnumerable<string> In(SeriesColumn counts, IReadOnlyList<DateOnly> dates)
    {
        var reported = counts.Reported();
        if (counts.Averaged > 1)
        {
            yield return $"{counts.Name} is a rolling mean, whose errors are not independent, "
                + "so the intervals are too narrow. Fit the counts themselves";
        }

        foreach (var row in reported.Where(row => counts.Periods[row] == Coverage.Unknown))
        {
            yield return $"{counts.Name} on {Series.Iso(dates[row])} is left out, "
                + "since no other report bounds the days that it covers";
        }

        if (reported.Length == 0 || counts.Periods[reported[0]].IsStated)
            yield break;

        var inner = Enumerable
            .Range(reported[0] + 1, reported[^1] - reported[0])
            .Where(row => !counts.Periods[row].IsStated)
            .ToArray();
        var blanks = inner.Count(row => double.IsNaN(counts.Values[row]));
        if (inner.Any(row => counts.Periods[row].IsDoubtful) || blanks > Math.Max(2, ManyBlanks * inner.Length))
        {
            yield return $"the reports of {counts.Name} come at uneven times, "
                + "and each is taken to cover only the usual step. "
                + $"If reports accumulate over the gaps, {Options}";
        }
        else if (HasEmptyWeekends(counts, dates, reported))
        {
            yield return $"{counts.Name} is 0 on every Saturday and Sunday. If later reports hold those days, "
                + "drop them with Where and then use Accumulating(Reports.SincePrevious), or use Weekly()";
        }
    }

    private static bool HasEmptyWeekends(SeriesColumn counts, IReadOnlyList<DateOnly> dates, int[] reported)
    {
        var days = reported.ToLookup(
            row => dates[row].DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday,
            row => counts.Values[row]
        );
        return days[true].Count() >= LeastWeekendDays
            && days[true].All(value => value == 0)
            && 2 * days[false].Count(value => value > 0) > days[false].Count();
    }
}
