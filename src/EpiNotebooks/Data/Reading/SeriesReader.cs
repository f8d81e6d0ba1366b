namespace EpiNotebooks;

/// <summary>
/// Reads a file in two passes. The first looks at every cell to settle what the file means, and the second converts.
/// </summary>
internal static class SeriesReader
{
    private const int MostDaysBetweenRows = 3660;

    public static Series Read(byte[] bytes, string name, ReadOptions options)
    {
        if (options.Every is < 1 or > MostDaysBetweenRows)
        {
            throw new InputException(
                $"the days between rows (every) are {options.Every}, but must be from 1 to {MostDaysBetweenRows}"
            );
        }

        if (options is { Sum: true, Count: true })
            throw new InputException("--sum adds up the values of a date, and --count counts its rows. Choose one");
        return InputFile.Naming(name, () =>
        {
            var notes = new Notes();
            var sheet = Sheet.Open(bytes, name, options, notes, each => HasSeries(each, options));
            return Read(TableFinder.Find(sheet, notes), sheet.Separator, options, notes);
        });
    }

    private static bool HasSeries(Sheet sheet, ReadOptions options)
    {
        var table = TableFinder.Find(sheet, new Notes());
        var hasValues = options.Count || table.Sample.Count(Row.HasNumber) > Math.Min(1, table.Sample.Length / 2);
        return hasValues
            && (
                options.Start is not null
                || PeriodsAcross.Of(table.Header) is not null
                || new DateColumns(table).Find() is not null
            );
    }

    private static Series Read(RawTable table, char separator, ReadOptions options, Notes notes)
    {
        if (options is { Start: null, Every: not 1 })
            notes.Add("--every needs --start, so it is not used");
        if (Unfolded(table, options, notes) is var (unfolded, dates))
        {
            return Collect(
                unfolded,
                new WrittenDates(unfolded, dates, options, notes),
                separator,
                options with
                {
                    Where = [],
                },
                notes
            );
        }

        return Collect(
            table,
            options.Start is { } start ? FromStart(table, start, options, notes) : FromCells(table, options, notes),
            separator,
            options,
            notes
        );
    }

    private static (RawTable, DateSource)? Unfolded(RawTable table, ReadOptions options, Notes notes)
    {
        if (options.Count)
            return null;
        if (options.Start is null)
            return Unfolding.Of(table, options, notes);
        if (PeriodsAcross.Of(table.Header)?.Kind != PeriodKind.Dates)
            return null;
        throw new InputException("the file has dates of its own across the columns. Leave out --start");
    }

    private static WrittenDates FromCells(RawTable table, ReadOptions options, Notes notes)
    {
        var columns = new DateColumns(table);
        var source = options.Date is { } named
            ? columns.Named(table.Column(named))
                ?? throw new InputException(
                    $"the column '{Names.Shortened(named)}' does not hold dates or weeks. "
                        + "If it counts days or weeks, give the date of the first with --start (Start in C#)"
                )
            : columns.Find()
                ?? throw new InputException(
                    $"no column holds dates or weeks. The columns are {Notes.Listed(table.Header.Where(each => each != ""))}. "
                        + "Name one with --date, or date the rows with --start and --every (Date, Start and Every in C#)"
                );
        return new WrittenDates(table, source, options, notes);
    }

    private static IRowDating FromStart(RawTable table, DateOnly start, ReadOptions options, Notes notes)
    {
        if (options.Order is not null || options.Weeks is not null)
            notes.Add("--start dates the rows, so --order and --weeks are not used");
        if (options.Date is null)
            CheckOwnDates(table, options, notes);
        return StartedDates.FindColumn(table, options.Date) is { } column
            ? new StartedDates(table, column, start, options, notes)
            : new CountedDates(table, start, options.Every, notes);
    }

    /// <summary>
    /// Counting rows from a start is only right if the file's own dates, where it has any, rise evenly.
    /// </summary>
    private static void CheckOwnDates(RawTable table, ReadOptions options, Notes notes)
    {
        var filter = new RowFilter(table, options.Where);
        var source = new DateColumns(table).Find();
        var cells = source is null
            ? []
            : table.Sample.Where(filter.Keeps).Select(source.Read).Where(cell => cell.IsDate).ToArray();
        if (
            source is not null
            && cells.Any(cell => cell.Shape is not (DateShape.NumberAndMonth or DateShape.Year or DateShape.Season))
        )
        {
            var heading = table.Describe(source.Columns[^1]);
            if (
                !Enum.GetValues<DateOrder>()
                    .Any(order => Enum.GetValues<WeekKind>().Any(weeks => RiseEvenly(cells, order, weeks)))
            )
            {
                throw new InputException(
                    $"the file has dates of its own in '{heading}', which do not rise evenly from row to row. Leave out --start"
                );
            }

            notes.Add($"--start replaces the file's own dates in '{heading}'");
        }
        // Dates in a spelling that is not known still show when the newest is first.
        foreach (
            var column in table.Columns.Where(column =>
                source is null && Vocabulary.AnyDate.IsMatch(table.Header[column])
            )
        )
        {
            var written = table
                .Sample.Select(row => row[column])
                .Where(cell => cell is ['1' or '2', _, _, _, _, _, _, ..])
                .ToArray();
            if (
                written.Length > 1
                && written.Zip(written.Skip(1)).All(pair => string.CompareOrdinal(pair.First, pair.Second) > 0)
            )
            {
                throw new InputException(
                    $"'{table.Header[column]}' seems to have the newest row first, so --start would date the rows backwards"
                );
            }
        }
    }

    private static bool RiseEvenly(DateCell[] cells, DateOrder order, WeekKind weeks)
    {
        var calendar = new Calendar(cells, "", new() { Order = order, Weeks = weeks }, new Notes());
        var days = Array.ConvertAll(cells, cell => calendar.DateOf(cell)?.DayNumber);
        var steps = days.Zip(days.Skip(1), (before, after) => after - before).ToArray();
        return steps.All(step => step > 0) && !(steps.Max() > Coverage.UnevenRatio * steps.Min());
    }

    private static Series Collect(RawTable table, IRowDating dating, char separator, ReadOptions options, Notes notes)
    {
        var filter = new RowFilter(table, options.Where);
        var values = new ValueColumns(table, dating.Survey());
        if (options.Count)
            return ToSeries(LineList.Count(dating.Rows(filter).Select(row => row.Date), dating.Next, notes), ["count"]);

        var candidates = table
            .Columns.Except(dating.Columns)
            .ToLookup(column => options.Sum && Vocabulary.IsPartOfDate(table.Header[column]));
        notes.LeftOutColumns(candidates[true].Select(table.Describe), "with a part of the date");
        values.Choose(candidates[false], options.Mark, separator, notes);
        if (values.Places.Length == 0)
        {
            throw new InputException(
                $"no column beside the dates holds numbers. If each row is one case, use --count (Count in C#)"
            );
        }

        if (LineList.IsLikely(values))
            notes.Add("the columns look like a list with one row a case. --count counts the rows of each date");
        var rows = options.Sum
            ? SummedRows.Collect(dating.Rows(filter), values, [.. candidates[false].Except(values.Places)], notes)
            : DatedRows.Collect(dating.Rows(filter), values);
        return ToSeries(rows, [.. values.Places.Select(column => table.Header[column])]);

        Series ToSeries(Dictionary<DateOnly, double[]> byDate, string[] names)
        {
            DateOnly[] dates = byDate.Count > 0 ? [.. byDate.Keys.Order()] : throw filter.NothingKept();
            var ordered = Array.ConvertAll(dates, date => byDate[date]);
            return new Series(
                dates,
                names,
                [.. names.Select((_, column) => Array.ConvertAll(ordered, row => row[column]))],
                notes
            );
        }
    }
}
