namespace EpiNotebooks;

/// <summary>Operations on a column of counts that keep track of the period of each.</summary>
internal static class Counts
{
    private const int DaysInWeek = 7;

    public static SeriesColumn Differences(SeriesColumn totals, DateOnly[] dates)
    {
        var (values, periods) = Missing(dates.Length);
        var reported = totals.Reported();
        foreach (var (before, row) in reported.Zip(reported.Skip(1)))
        {
            values[row] = totals.Values[row] - totals.Values[before];
            periods[row] = new Coverage(dates[row].DayNumber - dates[before].DayNumber, 0, IsStated: true);
        }
        return new(totals.Name, values, periods);
    }

    public static SeriesColumn Accumulating(SeriesColumn counts, DateOnly[] dates, Reports reports)
    {
        if (reports == Reports.Regular)
            return counts with { Periods = Array.ConvertAll(counts.Periods, Stated) };
        var (_, periods) = Missing(dates.Length);
        var reported = counts.Reported();
        var gaps = reported
            .Zip(reported.Skip(1), (row, next) => dates[next].DayNumber - dates[row].DayNumber)
            .ToArray();
        // The report at one end has no neighbour to bound it, so its period is known only if all are alike.
        var atEnd = gaps.Distinct().Count() == 1 ? gaps[0] : (int?)null;
        foreach (var (index, row) in reported.Index())
        {
            var gap = reports == Reports.UntilNext ? index : index - 1;
            if ((gap >= 0 && gap < gaps.Length ? gaps[gap] : atEnd) is not { } days)
                continue;
            periods[row] =
                reports == Reports.UntilNext ? new(0, days, IsStated: true) : new(days - 1, 1, IsStated: true);
        }
        return counts with { Periods = periods };

        static Coverage Stated(Coverage period) => period.IsStated ? period : new(0, period.After, IsStated: true);
    }

    /// <summary>A week has a value only if its reports cover seven days with no gap.</summary>
    public static SeriesColumn Weekly(SeriesColumn counts, DateOnly[] dates, DateOnly[] weeks)
    {
        var (values, periods) = Missing(weeks.Length);
        foreach (var rows in counts.Reported().GroupBy(row => (dates[row].DayNumber - weeks[0].DayNumber) / DaysInWeek))
        {
            if (Joined(counts, dates, [.. rows], weeks[rows.Key]) is not { Days: DaysInWeek } period)
                continue;
            (values[rows.Key], periods[rows.Key]) = (rows.Sum(row => counts.Values[row]), period);
        }
        return new(counts.Name, values, periods);
    }

    public static SeriesColumn RollingMean(SeriesColumn counts, DateOnly[] dates, int window, int rowsBefore)
    {
        var (values, periods) = Missing(dates.Length);
        var reported = counts.Reported();
        for (var first = 0; first + window <= reported.Length; first++)
        {
            var (rows, middle) = (reported[first..(first + window)], reported[first + rowsBefore]);
            if (Joined(counts, dates, rows, dates[middle]) is not { } period)
                continue;
            (values[middle], periods[middle]) = (rows.Average(row => counts.Values[row]), period);
        }
        return new(counts.Name, values, periods) { Averaged = window };
    }

    /// <summary>The columns must cover the same period on each date on which all have a value.</summary>
    public static SeriesColumn Sum(string name, SeriesColumn[] columns, DateOnly[] dates)
    {
        double[] sums = [.. dates.Select((_, row) => columns.Sum(column => column.Values[row]))];
        var sum = columns[0] with { Name = name, Values = sums };
        foreach (var row in sum.Reported())
        {
            var misfit = columns.FirstOrDefault(column =>
                column.Periods[row].Span() != sum.Periods[row].Span() || column.Averaged != sum.Averaged
            );
            if (misfit is not null && (misfit.Periods[row].IsStated || sum.Periods[row].IsStated))
            {
                throw new InputException(
                    $"on {Series.Iso(dates[row])}, '{columns[0].Name}' and '{misfit.Name}' cover different days, "
                        + "so their sum would mean nothing. Add up running totals before NewCounts, "
                        + "or say with Accumulating what each covers"
                );
            }
        }
        return sum;
    }

    /// <summary>
    /// The period of successive rows together, seen from a date. Null if they overlap or leave a gap.
    /// </summary>
    private static Coverage? Joined(SeriesColumn counts, DateOnly[] dates, int[] rows, DateOnly from)
    {
        var spans = Array
            .ConvertAll(rows, row => (Day: dates[row].DayNumber - from.DayNumber, Span: counts.Periods[row].Span()))
            .Select(each => (Start: each.Day + each.Span.Start, End: each.Day + each.Span.End))
            .ToArray();
        var isUnbroken =
            spans.All(span => span.End > span.Start)
            && spans.Zip(spans.Skip(1)).All(pair => pair.First.End == pair.Second.Start);
        return isUnbroken ? new(-spans[0].Start, spans[^1].End, IsStated: true) : null;
    }

    private static (double[] Values, Coverage[] Periods) Missing(int count) =>
        ([.. Enumerable.Repeat(double.NaN, count)], [.. Enumerable.Repeat(Coverage.Unknown, count)]);
}
