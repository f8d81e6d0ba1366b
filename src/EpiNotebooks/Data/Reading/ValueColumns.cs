namespace EpiNotebooks;

/// <summary>The columns of a table that hold numbers, found from a pass over all its rows.</summary>
internal sealed class ValueColumns
{
    private readonly ColumnProfile[] _profiles;

    /// <param name="table">The table.</param>
    /// <param name="rows">The rows that hold data.</param>
    public ValueColumns(RawTable table, IEnumerable<string[]> rows)
    {
        _profiles = Array.ConvertAll(table.Header, heading => new ColumnProfile(heading));
        foreach (var row in rows)
        {
            table.CheckWidth(row);
            for (var column = 0; column < _profiles.Length; column++)
                _profiles[column].See(row[column]);
        }
        Table = table;
    }

    public RawTable Table { get; }

    public int[] Places { get; private set; } = [];

    /// <summary>Takes the numeric ones among some columns, and notes the rest.</summary>
    public void Choose(
        IEnumerable<int> among,
        DecimalMark? mark,
        char separator,
        Notes notes,
        bool textMayLabel = false
    )
    {
        var isNumeric = among.ToLookup(column => _profiles[column].IsNumeric);
        Places = [.. isNumeric[true]];
        var others = isNumeric[false]
            .Where(column => !_profiles[column].IsEmpty)
            .ToLookup(column => Table.Header[column] == "", Table.Describe);
        if (textMayLabel && others[false].Any())
            notes.Add($"the text in {Notes.Listed(others[false])} can serve only to label the rows");
        else
            notes.LeftOutColumns(others[false], "of text");
        notes.LeftOutColumns(others[true], "with no heading");
        ColumnProfile.Settle(Array.ConvertAll(Places, column => _profiles[column]), mark, separator, notes);
    }

    public double[] Read(string[] row) => Array.ConvertAll(Places, column => _profiles[column].Value(row[column]));
}
