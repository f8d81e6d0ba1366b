using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>The ways in which people write a date, a week or a month in one cell.</summary>
internal static partial class DateSpellings
{
    private const int Shortest = 5;
    private const int Longest = 80;

    // A spreadsheet's day numbers from 1954 to 2091, and Unix seconds from 1979 to 2096.
    private const decimal LeastDayNumber = 20_000;
    private const decimal MostDayNumber = 70_000;
    private const decimal LeastUnixTime = 3e8m;
    private const decimal MostUnixTime = 4e9m;

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>A spelling that needs no heading to be known for a date.</summary>
    public static DateCell Read(string text)
    {
        if (text.Length is < Shortest or > Longest || !text.AsSpan().ContainsAnyInRange('0', '9'))
            return default;
        // A provisional date often points to a footnote.
        text = text.TrimEnd('*', '†', '‡', ' ');
        if (ReadOne(text) is { IsDate: true } date)
            return date;
        return DateRanges.Start(text, ReadOne) is { IsDate: true } start
            ? start with
            {
                Extra = DateExtra.EndOfRange,
            }
            : default;
    }

    /// <summary>Under a heading that says "week", where 2013.32, 201332 and 2013-32 are weeks.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="lostZero">Whether a spreadsheet has turned 2013.10 into 2013.1.</param>
    public static DateCell ReadWeek(string text, bool lostZero) =>
        YearAndNumber(text, DateShape.Week, lostZero) ?? ReadDate(text, mayBeYear: false);

    /// <summary>Under a heading that says "month", where the same spellings are months.</summary>
    public static DateCell ReadMonth(string text, bool lostZero) =>
        YearAndNumber(text, DateShape.Month, lostZero) ?? ReadDate(text, mayBeYear: false);

    /// <summary>Under a heading that says "date", where a whole number may be one.</summary>
    public static DateCell ReadDate(string text, bool mayBeYear = true)
    {
        if (mayBeYear && PeriodLabels.Year(text) is { Shape: DateShape.Year } year)
            return year;
        if (!decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number))
            return Read(text);
        if (CompactDate().Match(text) is { Success: true } compact)
            return WithTime(Ordered(compact), compact.Groups["time"].Value);
        return number switch
        {
            > LeastDayNumber and < MostDayNumber => FromDayNumber((double)number),
            > LeastUnixTime and < MostUnixTime => FromUnix((double)number),
            > 1000 * LeastUnixTime and < 1000 * MostUnixTime => FromUnix((double)number / 1000),
            _ => default,
        };
    }

    private static DateCell ReadOne(string text)
    {
        var time = text.Length > 10 ? TimeOfDay().Match(text) : Match.Empty;
        if (!time.Success)
            return ReadBare(text);
        var date = text.Remove(time.Index, time.Length);
        return WithTime(
            CompactDate().Match(date) is { Success: true } compact ? Ordered(compact) : ReadBare(date),
            time.Groups["clock"].Value
        );
    }

    private static DateCell ReadBare(string text)
    {
        if (YearFirst().Match(text) is { Success: true } ordered)
            return WithTime(Ordered(ordered), ordered.Groups["time"].Value);
        if (YearLast().Match(text) is { Success: true } loose)
            return Loose(loose);
        if (EastAsian().Match(text) is { Success: true } asian)
            return InEra(asian);
        if (MonthOfYear().Match(text) is { Success: true } month)
            return Ordered(month);
        if (LetteredWeek().Match(text) is { Success: true } week)
        {
            return new(
                week.Groups["iso"].Success ? DateShape.IsoWeek : DateShape.Week,
                Number(week, "y"),
                Number(week, "w")
            );
        }

        if (Quarter().Match(text) is { Success: true } quarter)
            return new(DateShape.Quarter, Number(quarter, "y"), 3 * Number(quarter, "q") - 2);
        return Named(NamedDay().Match(text), DateShape.Clear)
            ?? Named(NamedMonth().Match(text), DateShape.Month)
            ?? Named(NumberAndMonth().Match(text), DateShape.NumberAndMonth)
            ?? default;
    }

    private static DateCell Ordered(Match match) =>
        new(
            match.Groups["d"].Success ? DateShape.Clear : DateShape.Month,
            Number(match, "y"),
            Number(match, "m"),
            Number(match, "d")
        );

    private static DateCell Loose(Match match)
    {
        var shape = match.Groups["mark"].Value switch
        {
            "." => DateShape.Dotted,
            "-" when match.Groups["y"].Length == 2 => DateShape.Dashed,
            _ => DateShape.Slashed,
        };
        return new(shape, Number(match, "a"), Number(match, "b"), Number(match, "y"));
    }

    /// <summary>Japanese agencies count years from the start of an era.</summary>
    private static DateCell InEra(Match match)
    {
        var yearsBefore = match.Groups["era"].Value switch
        {
            "令和" => 2018,
            "平成" => 1988,
            "昭和" => 1925,
            _ => 0,
        };
        var date = Ordered(match);
        return date with { A = date.A + yearsBefore };
    }

    private static DateCell? Named(Match match, DateShape shape) =>
        match.Success && MonthNames.Number(match.Groups["m"].Value) is { } month
            ? new(shape, Number(match, "y"), month, Number(match, "d"))
            : null;

    private static DateCell? YearAndNumber(string text, DateShape shape, bool lostZero) =>
        BareNumbers().Match(text) is { Success: true } match
            ? new(shape, Number(match, "y"), Number(match, "n") * (lostZero && text is [.., '.' or ',', _] ? 10 : 1))
            : null;

    private static DateCell FromDayNumber(double days) =>
        DateCell.Of(DateTime.FromOADate(days)) with
        {
            Extra = DateExtra.DayNumber,
        };

    private static DateCell FromUnix(double seconds) =>
        DateCell.Of(DateTime.UnixEpoch.AddSeconds(seconds)) with
        {
            Extra = DateExtra.UnixTime,
        };

    /// <summary>Midnight says nothing, so it is not worth a note.</summary>
    private static DateCell WithTime(DateCell date, string clock) =>
        date.IsDate && clock.AsSpan().ContainsAnyInRange('1', '9') ? date with { Extra = DateExtra.TimeOfDay } : date;

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 1;

    // The year may follow the time, as in tweets: Mon Mar 01 10:00:00 +0000 2021.
    [GeneratedRegex(
        @"(T|,? +|(?<=[0-9]{4}):|_)(?<clock>[0-9]{1,2}[:h時][0-9:.分]*|(?<=T)[0-9]{2,6})( ?[AaPp]\.?[Mm]\.?)?"
            + @"( ?(Z|[A-Z]{3,4}|Uhr))?( ?[+-][0-9:]{2,5})?( \(.*\))?(?=$| [0-9]{4}$)"
    )]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(
        "^(?<y>1[5-9][0-9]{2}|20[0-9]{2})((?<m>[0-9]{2})(?<d>[0-9]{2})|(?<m>0[1-9]|1[0-2])"
            + "((?<d>0[1-9]|[12][0-9]|3[01])(?<time>([01][0-9]|2[0-4])([0-5][0-9]){0,2}))?)$(?<!^1[5-7][0-9]{8})"
    )]
    private static partial Regex CompactDate();

    [GeneratedRegex(
        @"^X?(?<y>[0-9]{4})[-/._] ?(?<m>[0-9]{1,2})[-/._] ?(?<d>[0-9]{1,2})(?<time>([-._ ][0-9]{2}){1,3})?\.?"
            + @"( ?[(（]\p{L}+[)）])?$"
    )]
    private static partial Regex YearFirst();

    [GeneratedRegex(
        @"^(\p{L}{2,10}\.?,? )?(?<a>[0-9]{1,2})(?<mark>[-/.]) ?(?<b>[0-9]{1,2})\k<mark> ?"
            + @"(?<y>[0-9]{4}|[0-9]{2})\.?( ?[гr]\.)?$"
    )]
    private static partial Regex YearLast();

    [GeneratedRegex(
        @"^((?<y>[0-9]{4})|(?<era>令和|平成|昭和)((?<y>[0-9]{1,2})|元)) ?[年년] ?(?<m>[0-9]{1,2}) ?[月월]"
            + @"( ?(?<d>[0-9]{1,2}) ?[日号일]?( ?[(（]\p{L}+[)）])?)?$"
    )]
    private static partial Regex EastAsian();

    [GeneratedRegex(
        "^((?<y>[0-9]{4})(([-/]|-?M)(?<m>0[1-9]|1[0-2])|[Mm](?<m>[1-9]))|(?<m>0?[1-9]|1[0-2])[-/](?<y>[12][0-9]{3}))$"
    )]
    private static partial Regex MonthOfYear();

    [GeneratedRegex(
        @"^((?<y>[0-9]{4})((?<iso>-?W|[-/ ]?KW ?)|[-/ _,]*(W|EW|SE|S|wk|week) ?"
            + @"|[年년] ?第?(?=.*[周週주]))(?<w>[0-9]{1,2})(-[1-7]|[周週주])?"
            + @"|((?<iso>KW)|W|wk|week) ?(?<w>[0-9]{1,2})([-/, ]+| of )(?<y>[0-9]{4}))( ?\(.*\))?$",
        AnyCase
    )]
    private static partial Regex LetteredWeek();

    [GeneratedRegex("^((?<y>[12][0-9]{3})[- /]?Q(?<q>[1-4])|Q(?<q>[1-4])[- /]?(?<y>[12][0-9]{3}))$", AnyCase)]
    private static partial Regex Quarter();

    [GeneratedRegex(
        "^((?<y>[12][0-9]{3})([-/._ ,](?<n>[0-9]{1,2})|(?<n>[0-9]{2}))|(?<n>[0-9]{1,2})[-/.](?<y>[12][0-9]{3}))$"
    )]
    private static partial Regex BareNumbers();

    [GeneratedRegex(
        @"^(\p{L}{2,10}\.?,? )??((?<d>[0-9]{1,2})(st|nd|rd|th|er|\.)?[-/ ]?(de |of )?"
            + @"(?<m>\p{L}{3,12})\.?[-/, ]*(de )?(?<y>[0-9]{4}|[0-9]{2})"
            + @"|(?<m>\p{L}{3,12})\.?[-/ ]+(?<d>[0-9]{1,2})(st|nd|rd|th)?[-/, ]+(?<y>[0-9]{4}|[0-9]{2})"
            + @"|(?<y>[0-9]{4})[-/ ](?<m>\p{L}{3,12})[-/ ](?<d>[0-9]{1,2}))( ?[гr]\.)?$"
    )]
    private static partial Regex NamedDay();

    [GeneratedRegex(
        @"^((?<m>\p{L}{3,12})\.?([-/, ]*| de )(?<y>[0-9]{4})|(?<y>[0-9]{4})[-/ ]*(?<m>\p{L}{3,12})\.?"
            + @"|(?<m>\p{L}{3,12})\.? ?['’](?<y>[0-9]{2}))$"
    )]
    private static partial Regex NamedMonth();

    [GeneratedRegex(@"^((?<m>\p{L}{3,12})\.?[-/ ]?(?<y>[0-9]{1,2})|(?<y>[0-9]{1,2})\.?[-/ ]?(?<m>\p{L}{3,12})\.?)$")]
    private static partial Regex NumberAndMonth();
}
