namespace EpiNotebooks;

/// <summary>Reads a file in two passes. The first looks at every cell to settle what the file means, and the second converts.</summary>
internal static class SeriesReader
{
    public static Series Read(byte[] bytes, string name, ReadOptions options)
    {
        if (options.Every is < 1 or > 3660)
            throw new InputException($"the days between rows (every) are {options.Every}, but must be from 1 to 3660");
        try
        {
            if (Workbook.Is(bytes)) return ReadWorkbook(new Workbook(bytes, name), name, options);
            using var start = new DelimitedText(new MemoryStream(bytes), name, options.Encoding);
            return Read(RawTable.Find(Rows, name), start.Separator, options, []);
        }
        catch (InputException error) when (!error.Message.StartsWith(name, StringComparison.Ordinal))
        {
            throw new InputException($"{name}: {error.Message}");
        }

        IEnumerable<string[]> Rows()
        {
            using var text = new DelimitedText(new MemoryStream(bytes), name, options.Encoding);
            foreach (var row in text.Rows()) yield return row;
        }
    }

    private static Series ReadWorkbook(Workbook workbook, string name, ReadOptions options)
    {
        var sheets = workbook.Sheets();
        var sheet = options.Sheet is not null ? Names.Require(options.Sheet, sheets, "sheet") : sheets.Length == 1 ? sheets[0]
            : sheets.FirstOrDefault(HasSeries, sheets[0]);
        List<string> notes = sheets.Length > 1 && options.Sheet is null
            ? [$"this is the sheet '{sheet}', one of {sheets.Length}. --sheet chooses another"] : [];
        return Read(RawTable.Find(() => workbook.Rows(sheet), name), separator: default, options, notes);

        bool HasSeries(string each) => workbook.Rows(each).Take(100).Any(row => row.Any(cell => NumberCell.Read(cell).IsNumber))
            && RawTable.Find(() => workbook.Rows(each), name) is var table && (table.IsWide || DateSource.Find(table, null) is not null);
    }

    private static Series Read(RawTable table, char separator, ReadOptions options, List<string> notes)
    {
        var filter = new RowFilter(table, options.Where);
        if (table.IsWide)
        {
            var kept = table.Rows().Where(filter.Keeps).Where(row => row.Any(cell => NumberCell.Read(cell).IsNumber)).ToArray();
            var series = Read(table.Transposed(kept.Length > 0 ? kept : throw filter.NothingKept()), separator,
                options with { Where = [], Date = null }, notes);
            return options.Sum ? series.Sum("total") : series;
        }
        var source = options.Start is { } first ? Counted(first, options.Every) : DateSource.Find(table, options.Date) ?? throw new InputException(
            $"no column holds dates or weeks. The columns are {Names.Shortened(string.Join(", ", table.Header))}. Name one with --date, "
            + "or date the rows with --start and --every (Date, Start and Every in C#)");
        var (profiles, cells) = Survey(table, source);
        var calendar = new Calendar(cells, string.Join(' ', source.Columns.Select(column => table.Header[column]).Append(table.Titles)),
            options, notes);
        var numeric = NumericColumns(profiles, source, separator, options, notes);

        var rows = new DatedRows(table, numeric, row => Array.ConvertAll(numeric, column => profiles[column].Value(row[column])), options.Sum);
        var (undated, filled, filler) = (0, 0, new Lazy<Func<string[], DateOnly?>>(() => source.GapFiller(table, calendar)));
        if (options.Start is { } again) source = Counted(again, options.Every);
        foreach (var row in table.Rows().Where(filter.Keeps))
        {
            if (source.Read(row) is { IsDate: true } cell) rows.Add(calendar.DateOf(cell) ?? throw NoDate(source, row), row);
            else if (!numeric.Any(column => NumberCell.Read(row[column]).IsNumber)) continue;
            else if (source.Columns.All(column => row[column] is [>= '0' and <= '9', ..])) throw NoDate(source, row);
            else if (filler.Value(row) is not { } date) undated++;
            else
            {
                rows.Add(date, row);
                filled++;
            }
        }
        if (filled > 0) notes.Add($"year and week give the date of {Numbers.Count(filled, "row")} with none");
        if (undated > 0) notes.Add($"{Numbers.Count(undated, "row")} with numbers but no date {(undated == 1 ? "is" : "are")} left out");
        return rows.Count > 0 ? rows.ToSeries(notes) : throw filter.NothingKept();
    }

    private static (ColumnProfile[] Profiles, HashSet<DateCell> Dates) Survey(RawTable table, DateSource source)
    {
        var (profiles, dates) = (Array.ConvertAll(table.Header, heading => new ColumnProfile(heading)), new HashSet<DateCell>());
        foreach (var row in table.Rows())
        {
            if (source.Read(row) is { IsDate: true } date) dates.Add(date);
            else if (source.Weeks?.Read(row).IsDate != true) continue;
            if (row.Length > profiles.Length && row.Skip(profiles.Length).Any(cell => cell != ""))
                throw new InputException(
                    $"the row of {Written(source, row)} has {row.Length} cells, but the header has {profiles.Length}. A number with a comma in it needs quotes");
            for (var column = 0; column < profiles.Length; column++) profiles[column].See(row[column]);
        }
        return (profiles, dates);
    }

    private static int[] NumericColumns(ColumnProfile[] profiles, DateSource source, char separator, ReadOptions options, List<string> notes)
    {
        var numeric = Enumerable.Range(0, profiles.Length).Except(source.Columns)
            .Where(column => profiles[column].IsNumeric && !(options.Sum && DateSource.IsPartOfDate(profiles[column].Name))).ToArray();
        if (numeric.Length == 0) throw new InputException("no column beside the dates holds numbers");
        var (point, comma) = (numeric.Any(column => profiles[column].NeedsPoint is not null),
            numeric.Any(column => profiles[column].NeedsComma is not null));
        foreach (var column in numeric)
            profiles[column].Settle(options.Mark, point == comma ? null : point ? DecimalMark.Point : DecimalMark.Comma, separator, notes);
        return numeric;
    }

    /// <summary>Gives each row that it is asked about the next date.</summary>
    private static DateSource Counted(DateOnly first, int every)
    {
        var next = first.DayNumber;
        return new DateSource([], _ =>
        {
            var day = next <= DateOnly.MaxValue.DayNumber ? DateOnly.FromDayNumber(next)
                : throw new InputException("the rows run past the year 9999");
            next += every;
            return new DateCell(DateShape.Clear, day.Year, day.Month, day.Day);
        });
    }

    private static string Written(DateSource source, string[] row) =>
        Names.Shortened(string.Join(' ', source.Columns.DefaultIfEmpty().Select(column => row[column])));

    private static InputException NoDate(DateSource source, string[] row) =>
        new($"'{Written(source, row)}' is not a date or week that exists, in the form that the other rows have");
}
