namespace EpiNotebooks;

/// <summary>
/// Collects one row for each date. Where a date comes twice, it finds out which columns tell the rows apart.
/// </summary>
internal static class DatedRows
{
    private const int MostExamples = 3;
    private const int MostColumnsNamed = 5;

    public static Dictionary<DateOnly, double[]> Collect(
        IEnumerable<(DateOnly Date, string[] Cells)> rows,
        ValueColumns values
    )
    {
        var first = new Dictionary<DateOnly, string[]>();
        var examples = Array.ConvertAll(values.Table.Header, _ => new List<string>());
        DateOnly? repeated = null;
        foreach (var (date, cells) in rows)
        {
            if (first.TryAdd(date, cells))
                continue;
            repeated ??= date;
            for (var column = 0; column < examples.Length; column++)
            {
                var (earlier, now) = (first[date][column], cells[column]);
                if (now != earlier && examples[column].Count < MostExamples)
                    examples[column] = [.. examples[column].Union([earlier, now])];
            }
        }
        if (repeated is { } twice)
            throw new InputException($"several rows have the date {Series.Iso(twice)}. {Cure(values, examples)}");
        return first.ToDictionary(row => row.Key, row => values.Read(row.Value));
    }

    private static string Cure(ValueColumns values, List<string>[] examples)
    {
        var otherwise = $"or add them up with {Cures.Sum}. If each row is one case, use {Cures.Count}";
        var table = values.Table;
        if (LineList.IsLikely(values))
            return $"It looks like a list with one row a case. {LineList.HowToCount}";
        var varying = table.Columns.Where(column => examples[column].Count > 0 && table.Header[column] != "").ToArray();
        var labels = varying
            .Except(values.Places)
            .Where(column => !examples[column].Any(example => example.Contains("://", StringComparison.Ordinal)))
            .Take(MostColumnsNamed)
            .ToArray();
        if (labels.Length == 0)
            labels = [.. varying.Take(1)];
        if (labels.Length == 0)
            return "They are the same; " + Advice.Offer($"remove the copies, {otherwise}", "remove the copies");
        var choices = labels.Select(column =>
            $"{table.Header[column]} ({Names.Shortened(string.Join(", ", examples[column]))}, …)"
        );
        var example = Cures.Where(table.Header[labels[0]], Names.Shortened(examples[labels[0]][0]));
        return $"They differ in {string.Join("; ", choices)}. "
            + Advice.Offer($"Choose with {example}, {otherwise}", Cures.Tidy);
    }
}
