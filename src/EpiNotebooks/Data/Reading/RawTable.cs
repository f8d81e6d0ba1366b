namespace EpiNotebooks;

/// <summary>A header and its rows, as text. The rows can be read more than once, and are not kept.</summary>
internal sealed class RawTable
{
    public const int SampleRows = 400;

    private readonly Func<IEnumerable<string[]>> _lines;

    public RawTable(string[] header, Func<IEnumerable<string[]>> lines, string titles)
    {
        var seen = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        Header = [.. header.Select(name => Unique(name.ReplaceLineEndings(" ")))];
        (_lines, Titles) = (lines, titles);
        Sample = [.. Rows().Take(SampleRows)];

        string Unique(string name)
        {
            var count = seen[name] = seen.GetValueOrDefault(name) + 1;
            return name == "" || count == 1 ? name : $"{name} ({count})";
        }
    }

    public string[] Header { get; }

    /// <summary>Whether the file has no header, so that the headings are made up.</summary>
    public bool IsHeadless { get; init; }

    /// <summary>The text above the header.</summary>
    public string Titles { get; }

    /// <summary>The first rows.</summary>
    public string[][] Sample { get; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Header.Length);

    /// <summary>
    /// All that is under the header, blank lines and comments too. A short row is filled up with empty cells.
    /// </summary>
    public IEnumerable<string[]> Lines()
    {
        var cells = 0L;
        foreach (var row in _lines())
        {
            if ((cells += Header.Length) > Limits.DataBytes)
                throw new InputException("the table passes the limit of 200 million cells");
            yield return row.Length >= Header.Length ? row : Padded(row);
        }
    }

    public IEnumerable<string[]> Rows() => Lines().Where(row => !Row.IsBlank(row) && !Row.IsComment(row));

    public int Column(string name)
    {
        var column = Array.IndexOf(Header, name);
        if (column < 0)
            column = Array.FindIndex(Header, each => each.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        return column >= 0
            ? column
            : throw new InputException(Names.Unknown(name, Header.Where(each => each != ""), "column"));
    }

    /// <summary>Its heading, or its place if it has none.</summary>
    public string Describe(int column) => Header[column] == "" ? $"column {column + 1}" : Header[column];

    /// <summary>
    /// Whether it holds for most of the sample's cells in a column that have a value. A tie counts for it.
    /// </summary>
    public bool Mostly(int column, Func<string, bool> holds)
    {
        var cells = Sample
            .Select(row => row[column])
            .Where(cell => cell != "" && !Vocabulary.IsMissing(cell))
            .ToArray();
        return cells.Length > 0 && 2 * cells.Count(holds) >= cells.Length;
    }

    /// <summary>Cells past the header belong to no column, and most likely shift the ones that do.</summary>
    public void CheckWidth(string[] row)
    {
        if (row.Length > Header.Length && Row.Width(row) > Header.Length)
        {
            throw new InputException(
                $"the row {Row.Quoted(row)} has {row.Length} cells, but the header has {Header.Length}. "
                    + "A number with a comma in it needs quotes"
            );
        }
    }

    private string[] Padded(string[] row)
    {
        var padded = new string[Header.Length];
        Array.Fill(padded, "");
        row.CopyTo(padded, 0);
        return padded;
    }
}
