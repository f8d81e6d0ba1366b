using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

/// <summary>
/// A plain table of numbers with no dates, such as a contact matrix or times with values. A missing value is NaN.
/// </summary>
public sealed class NumberTable
{
    private readonly string[] _columns;
    private readonly double[][] _rows;

    private NumberTable(
        string[] columns,
        string[] labels,
        double[][] rows,
        TableColumn[] written,
        IEnumerable<string> notes
    ) => (_columns, Labels, _rows, Written, Notes) = (columns, labels.AsReadOnly(), rows, written, [.. notes]);

    /// <summary>The headings of the columns of numbers; with no header, "column 1" and so on.</summary>
    public IReadOnlyList<string> Columns => _columns.AsReadOnly();

    /// <summary>The name of each row, if the first column is text or has no heading. Otherwise it is empty.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>How the file was read, where that was not plain.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Every column that has any text, with numbers or not.</summary>
    internal TableColumn[] Written { get; }

    public IReadOnlyList<double> this[string column]
    {
        get
        {
            var place = Array.IndexOf(
                _columns,
                _columns.Contains(column) ? column : Required.Name(column, _columns, "column")
            );
            return new ColumnValues(this, Written.Where(each => each.Values is not null).ElementAt(place));
        }
    }

    /// <summary>
    /// Reads the same files and numbers as <see cref="Series.Read"/>. Of the options, it takes Where, Mark, Sheet and
    /// Encoding.
    /// </summary>
    public static NumberTable Read(string path, ReadOptions? options = null)
    {
        options ??= new();
        if (options is not { Sum: false, Count: false, Date: null, Order: null, Weeks: null, Start: null, Every: 1 })
        {
            throw new InputException(
                "a plain table has no dates, so it takes only the options Where, Mark, Sheet and Encoding"
            );
        }

        var bytes = InputFile.ReadData(path);
        return InputFile.Naming(path, () => Read(bytes, path, options));
    }

    public Matrix<double> ToMatrix() => Matrix<double>.Build.DenseOfRowArrays(_rows);

    public override string ToString() =>
        $"Table of {Numbers.Count(_rows.Length, "row")} and {Numbers.Count(_columns.Length, "column")}";

    private static NumberTable Read(byte[] bytes, string name, ReadOptions options)
    {
        var notes = new Notes();
        var sheet = Sheet.Open(bytes, name, options, notes, each => each.Rows().Count(Row.HasNumber) > 1);
        var table = TableFinder.Find(sheet, notes, expectsDates: false);
        var filter = new RowFilter(table, options.Where);
        var kept = table.Rows().Where(filter.Keeps).ToArray();
        // Rows of text under the last number are footnotes.
        var rows = kept[..(Array.FindLastIndex(kept, row => Row.HasNumber(row) || !row.Any(Vocabulary.IsWord)) + 1)];
        if (rows.Length == 0)
            throw filter.NothingKept();
        notes.LeftOut(new RowTally(kept[rows.Length..].Concat(table.Lines().Where(Row.IsComment))), "of text");

        var first = table.Columns.First(column => table.Header[column] != "" || rows.Any(row => row[column] != ""));
        var hasLabels = table.Header[first] == "" || table.Mostly(first, Vocabulary.IsWord);
        var values = new ValueColumns(table, rows);
        values.Choose(
            table.Columns.Where(column => !hasLabels || column != first),
            options.Mark,
            sheet.Separator,
            notes,
            textMayLabel: true
        );
        if (values.Places.Length == 0)
            throw new InputException("no column holds numbers");
        string[] labels = hasLabels ? [.. rows.Select(row => row[first])] : [];
        var numbers = Array.ConvertAll(rows, values.Read);
        var written = table.Columns.Select(Column).Where(each => each.Values is not null || !Row.IsBlank(each.Cells));
        return new([.. values.Places.Select(table.Describe)], labels, numbers, [.. written], notes);

        TableColumn Column(int column) =>
            new(
                table.IsHeadless ? "" : table.Header[column],
                Array.ConvertAll(rows, row => row[column]),
                Array.IndexOf(values.Places, column) is >= 0 and var place
                    ? Array.ConvertAll(numbers, row => row[place])
                    : null
            );
    }
}
