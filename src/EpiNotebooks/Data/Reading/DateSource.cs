using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>The columns that date a table's rows, and how a row's cells become a <see cref="DateCell"/>.</summary>
internal sealed partial record DateSource(int[] Columns, Func<string[], DateCell> Read)
{
    /// <summary>Columns of year and week beside the dates, which can fill gaps in them.</summary>
    public DateSource? Weeks { get; private init; }

    /// <summary>Full dates come before weeks, and one column before several. Null if nothing dates the rows.</summary>
    public static DateSource? Find(RawTable table, string? chosen)
    {
        var all = Enumerable.Range(0, table.Header.Length).ToArray();
        var single = (chosen is null ? all : [table.Column(chosen)]).Select(column => InOne(table, column, chosen is not null))
            .OfType<DateSource>().ToArray();
        if (chosen is not null)
            return single.FirstOrDefault() ?? throw new InputException($"the column '{Names.Shortened(chosen)}' does not hold dates or weeks");
        // A column such as "last update" has dates too, but few different ones.
        var days = single.Where(source => table.Sample.All(row => source.Read(row).Shape < DateShape.Month)).ToArray();
        var most = days.Select(Different).DefaultIfEmpty().Max();
        var (year, week, month, day) = (Named(Year()), Named(Week()), Named(Month()), Named(Day()));
        var weeks = year >= 0 && week >= 0 ? InSeveral(DateShape.Week, year, week) : null;
        return days.FirstOrDefault(source => 2 * Different(source) > most) is { } dated ? dated with { Weeks = weeks }
            : (year >= 0 && month >= 0 && day >= 0 ? InSeveral(DateShape.Clear, year, month, day) : null)
            ?? single.Append(weeks).OfType<DateSource>().MaxBy(Different)
            ?? (year < 0 ? null : month >= 0 ? InSeveral(DateShape.Clear, year, month) : InSeveral(DateShape.Clear, year));

        int Different(DateSource source) => table.Sample.Select(source.Read).Distinct().Count();

        int Named(Regex pattern) =>
            all.FirstOrDefault(column => pattern.IsMatch(table.Header[column]) && Mostly(table, column, cell => Whole(cell) >= 0), -1);
    }

    /// <summary>Dates a row by its week, if in every row that has both the date is the first day of that week, or in every one the last.</summary>
    public Func<string[], DateOnly?> GapFiller(RawTable table, Calendar calendar)
    {
        foreach (var kind in Weeks is null ? [] : Enum.GetValues<WeekKind>())
        {
            var shifts = table.Rows().Where(row => Read(row).IsDate).Select(row => calendar.DateOf(Read(row))?.DayNumber - FirstDay(row)?.DayNumber)
                .Distinct().Take(2).ToArray();
            if (shifts is [(0 or 6) and int shift]) return row => FirstDay(row)?.AddDays(shift);

            DateOnly? FirstDay(string[] row) => Weeks!.Read(row) is { IsDate: true } week ? kind.FirstDay(week.A, week.B) : null;
        }
        return _ => null;
    }

    public static bool SaysDate(string heading) => AnyDate().IsMatch(heading);

    public static bool SaysIso(string text) => Iso().IsMatch(text);

    public static bool SaysMmwr(string text) => Mmwr().IsMatch(text);

    public static bool IsPartOfDate(string heading) =>
        Year().IsMatch(heading) || Month().IsMatch(heading) || Day().IsMatch(heading) || Week().IsMatch(heading);

    private static DateSource? InOne(RawTable table, int column, bool isChosen)
    {
        var heading = table.Header[column];
        var cells = table.Sample.Select(row => row[column]).ToArray();
        // A spreadsheet drops the last zero of 2013.10, but keeps the first of 2013.01.
        var lostZero = !cells.Any(cell => cell is [.., '.' or ',', _, '0'])
            && (cells.Any(cell => cell is [.., '.', '0', _]) || cells.Count(cell => cell is [.., '.', _]) * 4 < cells.Length);
        Func<string, DateCell> read = AnyWeek().IsMatch(heading) || cells.Any(cell => cell is [_, _, _, _, '-', > '1', _]) ? cell =>
            DateCell.ReadWeek(cell, lostZero)
            : isChosen || AnyDate().IsMatch(heading) ? DateCell.ReadDate : DateCell.Read;
        // A long file repeats few dates many times.
        var known = new Dictionary<string, DateCell>();
        return Mostly(table, column, cell => read(cell).IsDate)
            ? new([column], row => known.TryGetValue(row[column], out var date) ? date : known[row[column]] = read(row[column])) : null;
    }

    private static DateSource InSeveral(DateShape shape, params int[] columns) => new(columns, row =>
        columns.Select(column => Whole(row[column])).Concat([1, 1]).ToArray() is [>= 0 and var a, >= 0 and var b, >= 0 and var c, ..]
            ? new(shape, a, b, c) : default);

    private static bool Mostly(RawTable table, int column, Func<string, bool> holds) =>
        table.Sample.Where(row => row[column] != "").Sum(row => holds(row[column]) ? 1.01 : -1) > 0;

    private static int Whole(string cell) =>
        NumberCell.Read(cell.TrimStart('W', 'w')).WithPoint is >= 0 and < 10_000 and var number && double.IsInteger(number) ? (int)number : -1;

    [GeneratedRegex(@"^(mmwr|iso|epi)?[ _.-]?(year|yr|jahr|meldejahr|ann[ée]e|año|ano|anno|年份?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Year();

    [GeneratedRegex(@"^(mmwr|iso|epi|kalender|melde)?[ _.-]?(week|wk|woche|kw|semaine|semana|settimana|周次?)[ _.-]?(no|nr|num|number)?\.?$", RegexOptions.IgnoreCase)]
    private static partial Regex Week();

    [GeneratedRegex("^(month|monat|mois|mes|mês|月份?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Month();

    [GeneratedRegex("^(day|tag|jour|d[ií]a|日)$", RegexOptions.IgnoreCase)]
    private static partial Regex Day();

    [GeneratedRegex(@"week(?!ly|[ _]?(end|start|begin|of))|woche|semaine|semana|\bkw\b|周", RegexOptions.IgnoreCase)]
    private static partial Regex AnyWeek();

    [GeneratedRegex(@"(?<![a-z])(date|datum|fecha)|date$|datum$|^day$|^data$|^week[ _]?(end|start|begin|of)|日期", RegexOptions.IgnoreCase)]
    private static partial Regex AnyDate();

    [GeneratedRegex(@"(?<![a-z])(iso(?![a-vx-z])|kw(?![a-z]))|woche", RegexOptions.IgnoreCase)]
    private static partial Regex Iso();

    [GeneratedRegex("mmwr|ilinet", RegexOptions.IgnoreCase)]
    private static partial Regex Mmwr();
}
