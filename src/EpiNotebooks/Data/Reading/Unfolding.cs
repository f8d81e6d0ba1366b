namespace EpiNotebooks;

/// <summary>Turns a table with periods across its columns into one with a date in each row.</summary>
internal sealed class Unfolding
{
    private const int LastWeek = 53;

    private readonly RawTable _table;
    private readonly PeriodsAcross _across;
    private readonly string[][] _rows;
    private readonly int[] _labels;
    private readonly Notes _notes;

    /// <summary>The column that has the other half of each date, where years and their parts form a grid.</summary>
    private readonly (int Column, Func<string, DateCell?> Read)? _down;

    private Unfolding(
        RawTable table,
        PeriodsAcross across,
        (int, Func<string, DateCell?>)? down,
        RowFilter filter,
        Notes notes
    )
    {
        (_table, _across, _down, _notes) = (table, across, down, notes);
        var (kept, empty) = (new List<string[]>(), new RowTally());
        foreach (var row in table.Rows().Where(filter.Keeps))
        {
            table.CheckWidth(row);
            var isDated = _down is not var (column, read) || read(row[column]) is not null;
            if (isDated && across.Columns.Any(place => NumberCell.Read(row[place]).IsNumber))
                kept.Add(row);
            else
                empty.Add(row);
        }
        _rows = kept.Count > 0 ? [.. kept] : throw filter.NothingKept();
        notes.LeftOut(empty, down is null ? "with no numbers" : "with no numbers or no date");
        notes.LeftOut(new RowTally(table.Lines().Where(Row.IsComment)), "of comment");

        var others = table
            .Columns.Except(across.Columns)
            .Where(column => column != _down?.Column && _rows.Any(row => row[column] != ""))
            .ToArray();
        _labels = Array.FindAll(others, column => _rows.Any(row => Vocabulary.IsWord(row[column])));
        notes.LeftOutColumns(others.Except(_labels).Select(table.Describe), "of numbers with no date");
    }

    /// <summary>Null for a table whose rows have dates already.</summary>
    public static (RawTable Table, DateSource Dates)? Of(RawTable table, ReadOptions options, Notes notes)
    {
        if (PeriodsAcross.Of(table.Header) is not { } across)
            return null;
        var columns = new DateColumns(table);
        var down = across.Kind switch
        {
            PeriodKind.Years => Parts(columns),
            PeriodKind.PartsOfYear => Years(columns, across),
            _ => null,
        };
        // Columns that are only named like years or months, beside a column of dates.
        var isDatedDown =
            across.Kind != PeriodKind.Dates
            && columns.Find() is { } source
            && !source.Columns.Intersect(across.Columns).Any()
            && table.Sample.Any(row =>
                source.Read(row) is { IsDate: true, Shape: not (DateShape.Year or DateShape.Season) }
            );
        if (isDatedDown || across.Kind == PeriodKind.PartsOfYear && down is null)
            return null;
        if (options.Date is not null)
            notes.Add($"the dates run across the columns, so {Cures.Given("Date")} is not used");
        var unfolding = new Unfolding(table, across, down, new RowFilter(table, options.Where), notes);
        return down is not null ? unfolding.Long("value")
            : options.Sum ? unfolding.Long("total")
            : unfolding.Transposed();
    }

    private static (int, Func<string, DateCell?>)? Parts(DateColumns columns)
    {
        foreach (var shape in new[] { DateShape.Week, DateShape.Month, DateShape.Quarter })
        {
            if (columns.PartColumn(shape) is var (column, read))
                return (column, cell => read(cell) is >= 1 and var number ? new(shape, 0, number) : null);
        }
        return null;
    }

    private static (int, Func<string, DateCell?>)? Years(DateColumns columns, PeriodsAcross across) =>
        columns.YearColumn(needsHeading: false) is { } column && !across.Columns.Contains(column)
            ? (column, PeriodLabels.Year)
            : null;

    /// <summary>One row for each date, and one column for each of the table's rows, named by its text cells.</summary>
    private (RawTable, DateSource) Transposed()
    {
        var names = _rows.Select(
            (row, index) =>
                string.Join(", ", _labels.Select(column => row[column]).Where(cell => cell != ""))
                    is { Length: > 0 } name
                    ? name
                    : $"row {index + 1}"
        );
        var lines = _across.Columns.Select(
            (column, place) => (string[])[Key(place), .. _rows.Select(row => row[column])]
        );
        return (new RawTable(["date", .. names], () => lines, Context), Dates(_across.Cells));
    }

    /// <summary>
    /// One row for each cell, with the labels of its row, so that they can be added up like any other rows.
    /// </summary>
    private (RawTable, DateSource) Long(string name)
    {
        if (_down is var (down, _))
            _notes.Add($"'{_table.Describe(down)}' and the headings together date each value, and all form one column");
        var seasons = SeasonsOfGrid();
        var dates = _down is null
            ? _across.Cells
            : [.. _rows.SelectMany(row => _across.Cells.Select(cell => Joined(row, cell, seasons)))];
        return (new RawTable(["date", .. _labels.Select(_table.Describe), name], Lines, Context), Dates(dates));

        IEnumerable<string[]> Lines()
        {
            foreach (var (index, row) in _rows.Index())
            {
                foreach (var (place, column) in _across.Columns.Index())
                {
                    var key = _down is null ? place : index * _across.Columns.Length + place;
                    // A grid has a cell for week 53 in every year.
                    var isFiller =
                        _down is not null && dates[key].B == LastWeek && !NumberCell.Read(row[column]).IsNumber;
                    if (!isFiller)
                        yield return [Key(key), .. _labels.Select(label => row[label]), row[column]];
                }
            }
        }
    }

    private SeasonStart? SeasonsOfGrid()
    {
        if (_down is not var (column, read))
            return null;
        DateCell[] downwards = [.. _rows.Select(row => read(row[column])!.Value)];
        var (years, parts) = _across.Kind == PeriodKind.Years ? (_across.Cells, downwards) : (downwards, _across.Cells);
        return years.Any(year => year.Shape == DateShape.Season)
            ? new(parts[0].Shape, [.. parts.Select(part => (0, part.B))], _notes)
            : null;
    }

    private DateCell Joined(string[] row, DateCell heading, SeasonStart? seasons)
    {
        var beside = _down!.Value.Read(row[_down.Value.Column])!.Value;
        var (year, part) = _across.Kind == PeriodKind.Years ? (heading, beside) : (beside, heading);
        return part with { A = seasons?.YearOf(year, part.B) ?? year.A };
    }

    /// <summary>The text that may say which kind of week is meant.</summary>
    private string Context => string.Join(' ', _table.Header.Append(_table.Titles));

    // The dates are read already, so the new table's first column holds only their place in a list.
    private static string Key(int place) => Numbers.Exact(place);

    private static DateSource Dates(DateCell[] cells) =>
        new([0], row => cells[int.Parse(row[0], System.Globalization.CultureInfo.InvariantCulture)]);
}
