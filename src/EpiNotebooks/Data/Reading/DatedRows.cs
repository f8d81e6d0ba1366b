namespace EpiNotebooks;

/// <summary>Collects rows by date. Where a date comes twice it adds them up, or finds out which columns tell the rows apart.</summary>
internal sealed class DatedRows(RawTable table, int[] numeric, Func<string[], double[]> read, bool sum)
{
    private readonly Dictionary<DateOnly, (string[]? Cells, double[] Values)> _rows = [];
    private readonly List<string>[] _examples = [.. table.Header.Select(_ => new List<string>())];
    private DateOnly? _repeated;

    public int Count => _rows.Count;

    public void Add(DateOnly date, string[] cells)
    {
        if (!_rows.TryGetValue(date, out var earlier)) _rows[date] = (sum ? null : cells, read(cells));
        else if (sum)
        {
            foreach (var (column, value) in read(cells).Index())
                if (!double.IsNaN(value)) earlier.Values[column] = value + (double.IsNaN(earlier.Values[column]) ? 0 : earlier.Values[column]);
        }
        else
        {
            _repeated ??= date;
            for (var column = 0; column < _examples.Length; column++)
            {
                if (cells[column] == earlier.Cells![column] || _examples[column].Count >= 3) continue;
                _examples[column] = [.. _examples[column].Union([earlier.Cells[column], cells[column]])];
            }
        }
    }

    public Series ToSeries(IEnumerable<string> notes)
    {
        if (_repeated is { } date) throw Repeated(date);
        var rows = _rows.OrderBy(row => row.Key).ToArray();
        return new Series([.. rows.Select(row => row.Key)], [.. numeric.Select(column => table.Header[column])],
            [.. numeric.Select((_, index) => Array.ConvertAll(rows, row => row.Value.Values[index]))], notes);
    }

    private InputException Repeated(DateOnly date)
    {
        var varying = Enumerable.Range(0, _examples.Length).Where(column => _examples[column].Count > 0 && table.Header[column] != "").ToArray();
        var labels = varying.Except(numeric).Where(column => _examples[column].All(example => !example.Contains("://"))).Take(5).ToArray();
        if (labels.Length == 0) labels = [.. varying.Take(1)];
        var choices = labels.Select(column => $"{table.Header[column]} ({Names.Shortened(string.Join(", ", _examples[column]))}, …)");
        return new InputException($"several rows have the date {Series.Iso(date)}. " + (labels.Length == 0 ? "They are the same; remove the copies"
            : $"They differ in {string.Join("; ", choices)}. Choose with --where \"{table.Header[labels[0]]}={Names.Shortened(_examples[labels[0]][0])}\"")
            + ", or add them up with --sum (Where and Sum in C#)");
    }
}
