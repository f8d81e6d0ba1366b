namespace EpiNotebooks;

/// <summary>A way to give a table's rows their dates.</summary>
internal interface IRowDating
{
    /// <summary>The columns that are used up as dates.</summary>
    int[] Columns { get; }

    /// <summary>The rows that have a date, for a first pass that needs only their cells.</summary>
    IEnumerable<string[]> Survey();

    /// <summary>
    /// After the survey: the rows that the filter keeps, each with its date. It notes those that have none.
    /// </summary>
    IEnumerable<(DateOnly Date, string[] Cells)> Rows(RowFilter filter);

    /// <summary>The date of the period after one.</summary>
    DateOnly Next(DateOnly date);
}

/// <summary>Dates rows by what their cells say.</summary>
internal sealed class WrittenDates(RawTable table, DateSource source, ReadOptions options, Notes notes) : IRowDating
{
    // In the order in which they first appear.
    private readonly OrderedDictionary<DateCell, bool> _cells = [];

    public int[] Columns => source.Columns;

    public IEnumerable<string[]> Survey()
    {
        foreach (var row in table.Rows())
        {
            var cell = source.Read(row);
            if (cell.IsDate)
                _cells.TryAdd(cell, true);
            if (cell.IsDate || source.Weeks?.Read(row).IsDate == true)
                yield return row;
        }
    }

    public IEnumerable<(DateOnly Date, string[] Cells)> Rows(RowFilter filter)
    {
        var headings = string.Join(' ', source.Columns.Select(column => table.Header[column]));
        foreach (var remark in source.Remarks)
            notes.Add(remark);
        if (Vocabulary.EndOfPeriod.IsMatch(headings))
        {
            notes.Add($"'{headings}' dates each period by its last day, so each count covers the days up to its date");
        }

        var calendar = new Calendar([.. _cells.Keys], $"{headings} {table.Titles}", options, notes);
        var filler = new Lazy<Func<string[], DateOnly?>>(() => source.GapFiller(table, calendar));
        var (comments, undated, words, filled) = (new RowTally(), new RowTally(), new RowTally(), 0);
        foreach (var row in table.Lines())
        {
            if (Row.IsComment(row))
            {
                comments.Add(row);
            }
            else if (Row.IsBlank(row) || !filter.Keeps(row))
            {
                continue;
            }
            else if (source.Read(row) is { IsDate: true } cell)
            {
                yield return (calendar.DateOf(cell) ?? throw NoDate(row), row);
            }
            else if (!Row.HasNumber(row))
            {
                words.Add(row);
            }
            else if (source.Columns.All(column => row[column] is [>= '0' and <= '9', ..]))
            {
                throw NoDate(row);
            }
            else if (filler.Value(row) is not { } date)
            {
                undated.Add(row);
            }
            else
            {
                filled++;
                yield return (date, row);
            }
        }
        if (filled > 0)
            notes.Add($"year and week give the date of {Numbers.Count(filled, "row")} with none");
        notes.LeftOut(undated, "with numbers but no date");
        notes.LeftOut(words, "with no date");
        notes.LeftOut(comments, "of comment");
    }

    public DateOnly Next(DateOnly date) =>
        _cells.GetAt(0).Key.Shape switch
        {
            DateShape.Week or DateShape.IsoWeek => date.AddDays(7),
            DateShape.Month or DateShape.NumberAndMonth => date.AddMonths(1),
            DateShape.Quarter => date.AddMonths(3),
            DateShape.Year or DateShape.Season => date.AddYears(1),
            _ => date.AddDays(1),
        };

    private InputException NoDate(string[] row) =>
        new(
            $"{Row.Quoted([.. source.Columns.Select(column => Written(row, column))])} is not a date or week that "
                + "exists, in the form that the other rows have"
        );

    // An unfolded table has only keys where its dates were.
    private string Written(string[] row, int column) =>
        source.Columns.Length == 1 && row[column].Length < 8 && source.Read(row) is { IsWeek: true } week
            ? $"week {week.B} of {week.A}"
            : row[column];
}
