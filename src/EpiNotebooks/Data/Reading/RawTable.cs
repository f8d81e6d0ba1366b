using static EpiNotebooks.DelimitedText;

namespace EpiNotebooks;

/// <summary>A table of text, found among the titles and comments of a file. Its rows can be read more than once, and are not kept.</summary>
internal sealed class RawTable
{
    private const int SampleRows = 400;

    private readonly Func<IEnumerable<string[]>> _rows;

    private RawTable(string[] header, Func<IEnumerable<string[]>> rows, string titles)
    {
        var seen = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        Header = [.. header.Select(name => name.ReplaceLineEndings(" "))
            .Select(name => name == "" || (seen[name] = seen.GetValueOrDefault(name) + 1) == 1 ? name : $"{name} ({seen[name]})")];
        (_rows, Titles) = (rows, titles);
        Sample = [.. Rows().Take(SampleRows)];
    }

    public string[] Header { get; }

    /// <summary>The text above the header.</summary>
    public string Titles { get; }

    public string[][] Sample { get; }

    /// <summary>Whether the dates run across the columns.</summary>
    public bool IsWide => HasDatesAcross(Header);

    public static RawTable Find(Func<IEnumerable<string[]>> all, string name)
    {
        var top = Filled(all).Take(SampleRows).ToArray();
        var body = top.Where(row => !IsComment(row)).ToArray();
        if (body.Length == 0) throw new InputException($"{name} has no rows");
        var dated = 3 * body.Count(HasDate) > body.Length;
        var wide = Array.FindIndex(top, row => HasDatesAcross(row));
        if (wide >= 0 && wide + 1 < top.Length && !HasDate(top[wide + 1])) return From(wide);

        // The table is the longest run of rows with data. A few odd rows inside it do not end it.
        var runs = new List<(int First, int Count)>();
        foreach (var (index, row) in top.Index().Where(each => IsData(each.Item)))
        {
            if (runs.Count > 0 && top[(runs[^1].First + runs[^1].Count)..index].All(between => Continues(runs[^1], between)))
                runs[^1] = (runs[^1].First, index - runs[^1].First + 1);
            else runs.Add((index, 1));
        }
        if (runs.Count == 0) throw new InputException($"{name} has no rows of numbers");
        var first = Enumerable.Reverse(runs).MaxBy(run => run.Count).First;
        var widths = top.Skip(first).Where(IsData).Select(Width).Order().ToArray();
        var width = widths[widths.Length / 2];
        var above = Enumerable.Range(0, first).Reverse().TakeWhile(index => !IsData(top[index]))
            .Where(index => Width(top[index]) >= Math.Min(2, width) && 2 * Width(top[index]) >= width).ToArray();
        return above.Length > 0 ? From(above.MaxBy(index => HeaderScore(top[index], top[first])))
            : new RawTable([.. Enumerable.Range(1, top.Skip(first).Max(Width)).Select(column => $"column {column}")], () => Body(first), "");

        bool IsData(string[] row) => !IsComment(row) && (dated ? HasDate(row) : row.Any(cell => NumberCell.Read(cell).IsNumber));

        // After only a row or two, a row of words is the header under some dated titles.
        bool Continues((int First, int Count) run, string[] row) =>
            IsComment(row) || Width(row) <= Width(top[run.First]) && (run.Count > 2 || row.Any(cell => NumberCell.Read(cell).IsNumber));

        IEnumerable<string[]> Body(int from) => Filled(all).Skip(from).Where(row => !IsComment(row));

        // Rows just under the header may hold numbers but no date. They are kept, so that they are reported.
        RawTable From(int header) => new([top[header][0].TrimStart('#', ' '), .. top[header][1..]],
            () => Body(header + 1).Where(row => !row.SequenceEqual(top[header])), string.Join(' ', top[..header].SelectMany(row => row)));
    }

    /// <summary>A short row is filled up with empty cells.</summary>
    public IEnumerable<string[]> Rows() =>
        _rows().Select(row => row.Length >= Header.Length ? row : [.. row, .. Enumerable.Repeat("", Header.Length - row.Length)]);

    public int Column(string name) =>
        Array.FindIndex(Header, each => each.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) is >= 0 and var column
        ? column : throw new InputException(Names.Unknown(name, Header, "column"));

    /// <summary>For a wide table: one row for each date, and one column for each of these rows, named by its text cells.</summary>
    public RawTable Transposed(string[][] rows)
    {
        var columns = Enumerable.Range(0, Header.Length).ToLookup(column => DateCell.Read(Header[column]).IsDate);
        var labels = columns[false].Where(column => rows.Any(row => row[column] != "" && !NumberCell.Read(row[column]).IsNumber))
            .DefaultIfEmpty(-1).ToArray();
        var names = rows.Select((row, index) => labels[0] < 0 ? $"row {index + 1}"
            : string.Join(", ", labels.Select(column => row[column]).Where(cell => cell != "")));
        return new RawTable(["date", .. names],
            () => columns[true].Select(column => rows.Select(row => row[column]).Prepend(Header[column]).ToArray()), Titles);
    }

    private static IEnumerable<string[]> Filled(Func<IEnumerable<string[]>> all) => all().Where(row => Array.Exists(row, cell => cell != ""));

    private static bool HasDate(string[] row) => Array.Exists(row, cell => DateCell.Read(cell).IsDate);

    private static bool HasDatesAcross(string[] row) => row.Count(cell => DateCell.Read(cell).IsDate) is >= 2 and var dates
        && !row.Any(cell => NumberCell.Read(cell).IsNumber) && (dates > 3 || DateCell.Read(row[Width(row) - 1]).IsDate);

    /// <summary>
    /// A header has a word for each column, and names the dates, which a row of units does not. A title with commas in it can have
    /// more cells, but they count against it.
    /// </summary>
    private static double HeaderScore(string[] row, string[] data)
    {
        var words = row.Take(data.Length).Count(cell => cell is not ("" or ['(', .., ')'] or ['[', .., ']']) && !NumberCell.Read(cell).IsNumber);
        var namesDates = row.Zip(data).Any(column => DateSource.SaysDate(column.First) && DateCell.ReadDate(column.Second).IsDate);
        return words + (row[0] == "" ? 1 : 0) + (namesDates ? 0.5 : 0) - (IsComment(row) ? data.Length : 0) - Math.Max(0, Width(row) - data.Length);
    }

    private static int Width(string[] row) => Array.FindLastIndex(row, cell => cell != "") + 1;
}
