using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

internal enum DateShape
{
    None,

    /// <summary>Year, month and day, in that order.</summary>
    Clear,

    /// <summary>Three numbers as written, of which the first two may be day and month either way round.</summary>
    Slashed,

    /// <summary>The same with dots, which only those who put the day first write.</summary>
    Dotted,

    /// <summary>The same with dashes and no long year, so the year could be first too.</summary>
    Dashed,

    /// <summary>A year and a month. A season, 2010/11, looks the same.</summary>
    Month,

    /// <summary>A year and a week.</summary>
    Week,

    /// <summary>The same in ISO 8601's spelling, 2011-W22.</summary>
    IsoWeek,
}

/// <summary>The numbers in a cell that spells a date or a week. They are not yet checked against a calendar.</summary>
internal readonly partial record struct DateCell(DateShape Shape, int A, int B, int C = 1)
{
    // By their first letters, in English, German, French, Spanish and Portuguese.
    private static readonly string[][] Months =
        [.. "jan jän ene|feb fév fev|mar mär mrz|apr avr abr|may mai|jun juin|jul juil|aug aoû ago|sep set|oct okt out|nov|dec dez déc dic"
        .Split('|').Select(names => names.Split(' '))];

    public bool IsDate => Shape != DateShape.None;

    public static DateCell Read(string text)
    {
        if (text.Length is < 5 or > 45 || !text.AsSpan().ContainsAnyInRange('0', '9')) return default;
        if (text.Length > 10) text = TimeOfDay().Replace(text, "");
        if (YearFirst().Match(text) is { Success: true } ordered)
            return new(ordered.Groups["d"].Success ? DateShape.Clear : DateShape.Month, Number(ordered, "y"), Number(ordered, "m"),
                Number(ordered, "d"));
        if (YearLast().Match(text) is { Success: true } loose)
        {
            var shape = loose.Groups["mark"].Value switch { "." => DateShape.Dotted, "-" when loose.Groups["y"].Length == 2 => DateShape.Dashed, _ => DateShape.Slashed };
            return new(shape, Number(loose, "a"), Number(loose, "b"), Number(loose, "y"));
        }
        if (LetteredWeek().Match(text) is { Success: true } week)
            return new(week.Groups["iso"].Success ? DateShape.IsoWeek : DateShape.Week, Number(week, "y"), Number(week, "w"));
        return NamedMonth().Match(text) is { Success: true } named
            && Array.FindIndex(Months,
                names => names.Any(name => named.Groups["m"].Value.StartsWith(name, StringComparison.OrdinalIgnoreCase))) is >= 0 and var month
            ? new(DateShape.Clear, FullYear(Number(named, "y")), month + 1, Number(named, "d")) : default;
    }

    /// <summary>Under a heading that says "week", where 2013.32, 201332 and 2013-32 are weeks.</summary>
    public static DateCell ReadWeek(string text, bool lostZero) => BareWeek().Match(text) is { Success: true } week
        ? new(DateShape.Week, Number(week, "y"), Number(week, "w") * (lostZero && text is [.., '.', _] ? 10 : 1)) : Read(text);

    /// <summary>Under a heading that says "date", where 20200315 is one, and so is a spreadsheet's count of days.</summary>
    public static DateCell ReadDate(string text) => !int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? Read(text)
        : text.Length == 8 ? new(DateShape.Clear, number / 10000, number / 100 % 100, number % 100)
        : number is > 20_000 and < 70_000 && DateTime.FromOADate(number) is var day ? new(DateShape.Clear, day.Year, day.Month, day.Day) : default;

    public static int FullYear(int year) => year >= 100 ? year : year + (year < 69 ? 2000 : 1900);

    private static int Number(Match match, string group) =>
        match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 1;

    [GeneratedRegex(@"(T|,? )[0-9]{1,2}:[0-9]{2}[0-9:.]* ?([AaPp][Mm])? ?(Z|UTC|GMT|[+-][0-9:]{2,5})?$")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"^(?<y>[0-9]{4})([-/.](?<m>[0-9]{1,2})[-/.](?<d>[0-9]{1,2})|[-/M](?<m>0[1-9]|1[0-2])| ?[年년] ?(?<m>[0-9]{1,2}) ?[月월]( ?(?<d>[0-9]{1,2}) ?[日号일]?)?)$")]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^(?<a>[0-9]{1,2})(?<mark>[-/.]) ?(?<b>[0-9]{1,2})\k<mark> ?(?<y>[0-9]{4}|[0-9]{2})$")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^((?<y>[0-9]{4})((?<iso>-?W|[-/ ]?KW ?)|[-/ _]?(W|EW|wk|week) ?|年第?)(?<w>[0-9]{1,2})(-[1-7]|周)?|((?<iso>KW)|W|week) ?(?<w>[0-9]{1,2})[-/, ]+(?<y>[0-9]{4}))$", RegexOptions.IgnoreCase)]
    private static partial Regex LetteredWeek();

    [GeneratedRegex(@"^((?<y>[12][0-9]{3})([-/._ ,](?<w>[0-9]{1,2})|(?<w>[0-9]{2}))|(?<w>[0-9]{1,2})[-/.](?<y>[12][0-9]{3}))$")]
    private static partial Regex BareWeek();

    [GeneratedRegex(@"^(\p{L}{2,10}\.?,? )??((?<d>[0-9]{1,2})(st|nd|rd|th|\.)?[-/ ]?(de |of )?(?<m>\p{L}{3,10})\.?[-/, ]*(de )?(?<y>[0-9]{4}|[0-9]{2})|(?<m>\p{L}{3,10})\.?[- ]((?<d>[0-9]{1,2})(st|nd|rd|th)?[-, ]+)?(?<y>[0-9]{4})|(?<y>[0-9]{4})[- ](?<m>\p{L}{3,10})([- ](?<d>[0-9]{1,2}))?)$")]
    private static partial Regex NamedMonth();
}
