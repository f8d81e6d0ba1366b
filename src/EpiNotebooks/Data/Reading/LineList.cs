namespace EpiNotebooks;

/// <summary>A table with one row for each case.</summary>
internal static class LineList
{
    // Fewer dates may fall on one weekday by chance.
    private const int LeastForStep = 4;

    /// <summary>
    /// Whether it has no column of counts, and either numbers its rows or has nothing else to add up.
    /// </summary>
    public static string HowToCount => Advice.Offer($"Count the rows of each date with {Cures.Count}", Cures.Tidy);

    public static bool IsLikely(ValueColumns values)
    {
        var table = values.Table;
        var measures = values
            .Places.Select(column => table.Header[column])
            .Where(heading => !Vocabulary.Identifier.IsMatch(heading))
            .ToArray();
        if (measures.Any(Vocabulary.Count.IsMatch))
            return false;
        return measures.All(Vocabulary.Age.IsMatch) || table.Columns.Any(Identifies);

        bool Identifies(int column) =>
            Vocabulary.Identifier.IsMatch(table.Header[column])
            && table.Sample.DistinctBy(row => row[column]).Count() == table.Sample.Length;
    }

    /// <summary>Rows that hold counts already should be added up instead.</summary>
    public static void NoteCounts(RawTable table, Notes notes)
    {
        var counts = table.Columns.Where(column =>
            Vocabulary.Count.IsMatch(table.Header[column]) && HoldsCounts(column)
        );
        if (counts.Select(table.Describe).FirstOrDefault() is { } heading)
        {
            notes.Add(
                $"'{heading}' seems to hold counts, but {Cures.Given("Count")} takes each row as one case. "
                    + $"{Cures.Sum} adds them up"
            );
        }

        bool HoldsCounts(int column) => table.Sample.Any(row => NumberCell.Read(row[column]).WithPoint > 1);
    }

    /// <summary>A period between the first case and the last in which there is none has a count of 0.</summary>
    public static Dictionary<DateOnly, double[]> Count(
        IEnumerable<DateOnly> dates,
        Func<DateOnly, DateOnly> next,
        Notes notes
    )
    {
        var counts = dates.CountBy(date => date).ToDictionary(each => each.Key, each => new double[] { each.Value });
        if (counts.Count == 0)
            return counts;
        var (cases, listed, last) = (counts.Values.Sum(count => count[0]), counts.Count, counts.Keys.Max());
        var first = counts.Keys.Min();
        var isDaily = first < last && next(first) == first.AddDays(1);
        if (isDaily && listed >= LeastForStep && LongerStep(counts.Keys) is var (step, unit))
        {
            next = step;
            notes.Add($"the dates are whole {unit} apart, so the counts are of {unit}");
        }
        for (var date = first; date < last; date = next(date))
            counts.TryAdd(date, [0]);
        notes.Add(
            $"{Numbers.Count((int)cases, "row")} counted by date, from {Series.Iso(first)} to {Series.Iso(last)}, "
                + "and no other column is used"
                + (counts.Count > listed ? ". Dates between them with no row have 0" : "")
        );
        return counts;
    }

    /// <summary>Lists often give only the week or month of a case, written as one of its days.</summary>
    private static (Func<DateOnly, DateOnly> Next, string Unit)? LongerStep(IReadOnlyCollection<DateOnly> dates)
    {
        if (dates.All(date => date.Day == 1))
            return (date => date.AddMonths(1), "months");
        return dates.DistinctBy(date => date.DayOfWeek).Count() == 1 ? (date => date.AddDays(7), "weeks") : null;
    }
}
