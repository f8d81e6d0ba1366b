namespace EpiNotebooks;

/// <summary>Finds the table among the titles and comments of a sheet, from its first rows.</summary>
internal sealed class TableFinder
{
    private readonly Sheet _sheet;
    private readonly Notes _notes;

    // The first rows with any text, and the place of each among all rows.
    private readonly string[][] _top;
    private readonly int[] _places;
    private readonly bool _expectsDates;
    private readonly bool _isDated;

    private TableFinder(Sheet sheet, Notes notes, bool expectsDates)
    {
        (_sheet, _notes, _expectsDates) = (sheet, notes, expectsDates);
        var top = sheet.Rows().Index().Where(each => !Row.IsBlank(each.Item)).Take(RawTable.SampleRows).ToArray();
        (_top, _places) = ([.. top.Select(each => each.Item)], [.. top.Select(each => each.Index)]);
        var body = _top.Where(row => !Row.IsComment(row)).ToArray();
        if (body.Length == 0)
            throw new InputException("there are no rows");
        _isDated = 3 * body.Count(Row.HasDate) > body.Length || !body.Any(Row.HasNumber);
    }

    /// <summary>
    /// Unless dates are expected, as in a matrix, no row is taken for a header because it holds dates or years.
    /// </summary>
    public static RawTable Find(Sheet sheet, Notes notes, bool expectsDates = true) =>
        new TableFinder(sheet, notes, expectsDates).Find();

    private RawTable Find()
    {
        if (_expectsDates && HeaderOfPeriods() is { } periods)
            return Under(periods, Headings.FilledFrom(_top[periods], RowAbove(periods)));
        var first = FirstOfLongestRun();
        var data = _top.Skip(first).Where(IsData).ToArray();
        var above = BestHeaderAbove(first, data);
        var namesAll = above is { } best && Row.Filled(_top[best]) >= data.Max(Row.Filled);
        if (
            data.Length > 1
            && !_isDated
            && Headings.HoldsNumbersButIsHeader(
                data[0],
                data[1..],
                namesAll,
                mayHaveCorner: !_expectsDates && above is null
            )
        )
        {
            return Under(first, Headings.Combined(RowAbove(first), _top[first], data[1..]));
        }

        if (above is not { } header)
            return Headless(first, data);
        if (header + 2 == first && !namesAll)
            return Under(header + 1, Headings.Combined(_top[header], _top[header + 1], data));
        if (header + 1 == first && !namesAll && RowAbove(header) is { } upper)
            return Under(header, Headings.Combined(upper, _top[header], data));
        return Under(header, WithRowNames(_top[header], data));
    }

    /// <summary>The row with dates, years, months or weeks across the columns, if the table has one.</summary>
    private int? HeaderOfPeriods()
    {
        var header = Array.FindIndex(_top, row => !Row.IsComment(row) && PeriodsAcross.Of(row) is not null);
        if (header < 0 || header + 1 == _top.Length)
            return null;
        var isInsideTable = _top.Take(header).Any(row => IsData(row) && Row.Filled(row) >= Row.Filled(_top[header]));
        var below = _top[(header + 1)..];
        var hasDatesBelow =
            PeriodsAcross.Of(_top[header])!.Kind == PeriodKind.Dates && 2 * below.Count(Row.HasDate) >= below.Length;
        var hasHeadingsBelow =
            !Row.HasNumber(below[0])
            && PeriodsAcross.Of(_top[header])!.Columns.All(column => Vocabulary.IsWord(Row.Cell(below[0], column)));
        return isInsideTable || hasDatesBelow || hasHeadingsBelow ? null : header;
    }

    /// <summary>The table is the longest run of rows with data. A few odd rows inside it do not end it.</summary>
    private int FirstOfLongestRun()
    {
        var runs = new List<(int First, int Last)>();
        foreach (var (index, row) in _top.Index().Where(each => IsData(each.Item)))
        {
            if (runs is [.., var run] && !_top[(run.Last + 1)..index].Any(between => Ends(run, between, row)))
                runs[^1] = (run.First, index);
            else
                runs.Add((index, index));
        }
        var longest = runs.Where(run =>
                _top[run.First..(run.Last + 1)].Any(row => Row.HasNumber(row) || Row.HasDate(row))
            )
            .Reverse()
            .ToArray();
        return longest.Length > 0
            ? longest.MaxBy(run => run.Last - run.First).First
            : throw new InputException("there are no rows of numbers");
    }

    /// <summary>
    /// A wider row starts another table. So does a row of headings, after what may be only a dated title.
    /// </summary>
    private bool Ends((int First, int Last) run, string[] between, string[] next)
    {
        const int MostTitleRows = 2;
        if (Row.IsComment(between))
            return false;
        if (
            Row.Width(between)
            > Math.Max(Row.Width(_top[run.First]), run.First > 0 ? Row.Width(_top[run.First - 1]) : 0)
        )
        {
            return true;
        }

        if (run.Last - run.First >= MostTitleRows || Row.HasNumber(between))
            return false;
        var isUnderHeader =
            run.First > 0
            && Row.Filled(_top[run.First - 1]) >= Row.Filled(next)
            && Row.Width(_top[run.First]) == Row.Width(next);
        return !isUnderHeader && 2 * between.Count(Vocabulary.IsWord) > Row.Filled(next);
    }

    private bool IsData(string[] row)
    {
        if (Row.IsComment(row))
            return false;
        if (_isDated)
            return Row.HasDate(row);
        // A row such as "NA" keeps its place, but "x" is likelier a heading.
        return Row.HasNumber(row)
            || !row.Any(Vocabulary.IsWord) && !row.Contains("x", StringComparer.OrdinalIgnoreCase);
    }

    private int? BestHeaderAbove(int first, string[][] data)
    {
        var width = data.Select(Row.Width).Order().ElementAt(data.Length / 2);
        var candidates = Enumerable
            .Range(0, first)
            .Reverse()
            .TakeWhile(index => !IsData(_top[index]))
            .Where(index => Row.Width(_top[index]) >= Math.Min(2, width - 1) && 2 * Row.Width(_top[index]) >= width)
            .Where(index =>
                Row.Width(_top[index]) >= Math.Min(2, width)
                || index + 1 == first && Headings.LacksRowNames(_top[index], data, _sheet.Separator)
            )
            .ToArray();
        return candidates.Length == 0 ? null : candidates.MaxBy(index => Headings.Score(_top[index], data[0]));
    }

    /// <summary>The row directly above, if it can be the upper half of a header.</summary>
    private string[]? RowAbove(int index) =>
        index > 0
        && _places[index - 1] + 1 == _places[index]
        && _top[index - 1] is var row
        && Row.Filled(row) > 1
        && !Row.IsComment(row)
            ? row
            : null;

    private string[] WithRowNames(string[] header, string[][] data)
    {
        if (!Headings.LacksRowNames(header, data, _sheet.Separator))
            return header;
        _notes.Add("the header is one cell short, so the first column is taken to name the rows, as R writes them");
        return ["", .. header];
    }

    private RawTable Under(int index, string[] header)
    {
        var titles = _top[..index];
        _notes.LeftOut(
            new RowTally(titles.Where(row => !row.Where(cell => cell != "").All(header.Contains))),
            "above the header"
        );
        // In a workbook, a row ends at its last cell, so the header may be the shortest.
        var width = _sheet.Separator == default ? _top.Skip(index).Max(Row.Width) : 0;
        string[] names =
        [
            header[0].TrimStart('#', ' '),
            .. header[1..],
            .. Enumerable.Repeat("", Math.Max(0, width - header.Length)),
        ];
        var firstData = _top.Skip(index + 1).FirstOrDefault(IsData) ?? [];
        var end = new TableEnd(_top[..(index + 1)], firstData, _notes);
        return new RawTable(
            names,
            () => end.Until(_sheet.Rows().Skip(_places[index] + 1)),
            string.Join(' ', titles.SelectMany(row => row))
        );
    }

    private RawTable Headless(int first, string[][] data)
    {
        _notes.LeftOut(new RowTally(_top[..first]), "above the table");
        string[] header = [.. Enumerable.Range(1, data.Max(Row.Width)).Select(column => $"column {column}")];
        return new RawTable(header, () => _sheet.Rows().Skip(_places[first]), "") { IsHeadless = true };
    }
}
