using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>Finds the columns that date a table's rows.</summary>
internal sealed class DateColumns(RawTable table)
{
    // Enough for any real file's different dates, and a bound on memory for one with timestamps.
    private const int MostRemembered = 100_000;

    /// <summary>Full dates come before weeks, and one column before several. Null if nothing dates the rows.</summary>
    public DateSource? Find()
    {
        var single = table.Columns.Select(column => InOne(column, isChosen: false)).OfType<DateSource>().ToArray();
        var days = single
            .Where(source => table.Sample.Select(source.Read).All(cell => cell.IsDay || !cell.IsDate))
            .ToArray();
        var weeks = InYear(DateShape.Week);
        if (days.Length == 0)
        {
            var months = InYear(DateShape.Month);
            DateSource?[] coarser = [.. single, weeks, months, InYear(DateShape.Quarter), YearsAlone()];
            return WithDays(months) ?? coarser.OfType<DateSource>().MaxBy(Different);
        }
        // A column such as "last update" has dates too, but few different ones.
        var most = days.Max(Different);
        var chosen = days.First(source => 2 * Different(source) > most);
        var others = days.Except([chosen]).Select(source => table.Describe(source.Columns[0])).ToArray();
        string[] remarks =
            others.Length == 0
                ? []
                :
                [
                    $"the rows are dated by '{table.Describe(chosen.Columns[0])}'. "
                        + Advice.Offer(
                            $"{Cures.Date(others.First())} chooses another column",
                            "To use another column, keep only that one"
                        )
                        + $": {Notes.Listed(others)}",
                ];
        return chosen with { Weeks = weeks, Remarks = remarks };
    }

    /// <summary>
    /// The column that the user named. One of weeks, months or days takes the rest from its neighbours.
    /// </summary>
    public DateSource? Named(int column)
    {
        DateSource?[] sources =
        [
            InOne(column, isChosen: true),
            InYear(DateShape.Week),
            InYear(DateShape.Month),
            InYear(DateShape.Quarter),
        ];
        return sources.Append(WithDays(InYear(DateShape.Month))).FirstOrDefault(source => source?.Columns[^1] == column)
            ?? YearsIn(column);
    }

    /// <summary>A column of years or seasons: by its heading, or else by its cells alone.</summary>
    public int? YearColumn(bool needsHeading) =>
        Headed(Vocabulary.Year, cell => YearOf(cell) is not null)
        ?? Headed(Vocabulary.Season, cell => PeriodLabels.Year(cell) is not null)
        ?? First(column =>
            table.Mostly(column, cell =>
                PeriodLabels.Year(cell) is not null && (!needsHeading || Vocabulary.IsWord(cell))
            )
        );

    /// <summary>A column of weeks, months or quarters with no year, and how to read it.</summary>
    public (int Column, Func<string, int?> Read)? PartColumn(DateShape shape)
    {
        (Regex Heading, Func<string, int?> Label) kind = shape switch
        {
            DateShape.Week => (Vocabulary.Week, PeriodLabels.Week),
            DateShape.Month => (Vocabulary.Month, PeriodLabels.Month),
            _ => (Vocabulary.Quarter, PeriodLabels.Quarter),
        };
        int? Read(string cell) => kind.Label(cell) ?? PeriodLabels.Bare(cell);
        var column = Headed(kind.Heading, cell => Read(cell) is < 100)
            ?? First(each => table.Mostly(each, cell => Vocabulary.IsWord(cell) && kind.Label(cell) is not null));
        return column is { } found ? (found, Read) : null;
    }

    private int Different(DateSource source) => table.Sample.Select(source.Read).Distinct().Count();

    private DateSource? InOne(int column, bool isChosen)
    {
        var read = ReaderOf(column, isChosen);
        // A long file repeats few dates many times.
        var known = new Dictionary<string, DateCell>();
        return table.Mostly(column, cell => read(cell).IsDate) ? new([column], row => Remembered(row[column])) : null;

        DateCell Remembered(string cell)
        {
            if (known.TryGetValue(cell, out var date))
                return date;
            if (known.Count == MostRemembered)
                known.Clear();
            return known[cell] = read(cell);
        }
    }

    private Func<string, DateCell> ReaderOf(int column, bool isChosen)
    {
        var heading = table.Header[column];
        var cells = table.Sample.Select(row => row[column]).Where(cell => cell is [>= '0' and <= '9', ..]).ToArray();
        if (AreSeasons(cells, heading))
            return cell => PeriodLabels.Year(cell) ?? default;
        // A spreadsheet drops the last zero of 2013.10, but keeps the first of 2013.01.
        var lostZero =
            !cells.Any(cell => cell is [.., '.' or ',', _, '0'])
            && (
                cells.Any(cell => cell is [.., '.', '0', _])
                || cells.Count(cell => cell is [.., '.', _]) * 4 < cells.Length
            );
        var passesDecember = cells.Any(cell =>
            cell is [_, _, _, _, '-' or '/', > '1', _] or [_, _, _, _, '-' or '/', '1', > '2']
        );
        if (Vocabulary.AnyWeek.IsMatch(heading) || passesDecember)
            return cell => DateSpellings.ReadWeek(cell, lostZero) is var week && IsLabel(week) ? week : default;
        if (Vocabulary.AnyMonth.IsMatch(heading))
            return cell => DateSpellings.ReadMonth(cell, lostZero) is var month && IsLabel(month) ? month : default;
        var saysDate = isChosen || Vocabulary.AnyDate.IsMatch(heading) || Vocabulary.Time.IsMatch(heading);
        return saysDate ? cell => DateSpellings.ReadDate(cell) : DateSpellings.Read;

        // Under "cases this week", a large number is a count.
        bool IsLabel(DateCell cell) =>
            !cell.IsDay || isChosen || Vocabulary.IsPartOfDate(heading) || cells.Any(Vocabulary.IsWord);
    }

    /// <summary>2008/09 alone could be a month, but not beside 2009/10.</summary>
    private static bool AreSeasons(string[] cells, string heading) =>
        cells.Length > 0
        && cells.All(cell => PeriodLabels.Year(cell) is { Shape: DateShape.Season })
        && (cells.Distinct().Count() > 1 || Vocabulary.Season.IsMatch(heading) || Vocabulary.Year.IsMatch(heading));

    private DateSource? YearsAlone() => YearColumn(needsHeading: true) is { } column ? YearsIn(column) : null;

    private DateSource? YearsIn(int column)
    {
        Func<string, DateCell?> read = Vocabulary.Year.IsMatch(table.Header[column]) ? YearOf : PeriodLabels.Year;
        return table.Mostly(column, cell => read(cell) is not null)
            ? new([column], row => read(row[column]) ?? default)
            : null;
    }

    private DateSource? InYear(DateShape shape)
    {
        if (YearColumn(needsHeading: true) is not { } years || PartColumn(shape) is not var (column, read))
            return null;
        var remarks = new Notes();
        var seasons = table
            .Sample.Select(row => (Year: YearOf(row[years]), Number: read(row[column])))
            .Where(row => row is { Year.Shape: DateShape.Season, Number: not null })
            .Select(row => (row.Year!.Value.A, row.Number!.Value))
            .ToArray();
        var start = seasons.Length > 0 ? new SeasonStart(shape, seasons, remarks) : null;
        return new([years, column], Read) { Remarks = remarks };

        DateCell Read(string[] row) =>
            YearOf(row[years]) is { } year && read(row[column]) is { } number
                ? new(shape, start?.YearOf(year, number) ?? year.A, number)
                : default;
    }

    private DateSource? WithDays(DateSource? months)
    {
        if (months is null || Headed(Vocabulary.Day, cell => PeriodLabels.Bare(cell) is not null) is not { } days)
            return null;
        return months with { Columns = [.. months.Columns, days], Read = Read };

        DateCell Read(string[] row) =>
            months.Read(row) is { IsDate: true } month && PeriodLabels.Bare(row[days]) is { } day
                ? month with
                {
                    Shape = DateShape.Clear,
                    C = day,
                }
                : default;
    }

    /// <summary>Under a heading that says "year", any whole number is one.</summary>
    private static DateCell? YearOf(string cell) =>
        PeriodLabels.Bare(cell) is { } year ? new(DateShape.Year, year) : PeriodLabels.Year(cell);

    private int? Headed(Regex heading, Func<string, bool> holds) =>
        First(column => heading.IsMatch(table.Header[column]) && table.Mostly(column, holds));

    private int? First(Func<int, bool> suits) => table.Columns.Where(suits).Cast<int?>().FirstOrDefault();
}
