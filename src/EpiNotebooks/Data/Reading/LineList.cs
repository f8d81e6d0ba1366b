namespace EpiNotebooks;

/// <summary>A table with one row for each case.</summary>
internal static class LineList
{
    public const string Advice =
        "It looks like a list with one row a case. Count the rows of each date with --count (Count in C#)";

    /// <summary>
    /// Whether it has no column of counts, and either numbers its rows or has nothing else to add up.
    /// </summary>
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
        for (var date = counts.Keys.Min(); date < last; date = next(date))
            counts.TryAdd(date, [0]);
        notes.Add(
            $"{Numbers.Count((int)cases, "row")} counted by date, and no other column is used"
                + (counts.Count > listed ? ". Dates between them with no row have 0" : "")
        );
        return counts;
    }
}
