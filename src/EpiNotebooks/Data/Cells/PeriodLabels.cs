using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>
/// Cells that give one part of a date: a year or a season, a month, a quarter or a week. Null where a cell is none.
/// </summary>
internal static partial class PeriodLabels
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>2020, 2020年 or X2020; or the season 2020/21.</summary>
    public static DateCell? Year(string text)
    {
        if (Captured(YearLabel(), text) is { } year)
            return new(DateShape.Year, year);
        if (Season().Match(text) is not { Success: true } season)
            return null;
        var (first, second) = (Whole(season.Groups["n"]), Whole(season.Groups["next"]));
        return second == first + 1 || second == (first + 1) % 100 ? new(DateShape.Season, first) : null;
    }

    /// <summary>January, Jan or 1月.</summary>
    public static int? Month(string text) => MonthNames.Number(text) ?? Captured(MonthLabel(), text);

    /// <summary>W01, Week 1 or 1週.</summary>
    public static int? Week(string text) => Captured(WeekLabel(), text);

    /// <summary>The first month of Q1 or 1.</summary>
    public static int? Quarter(string text) => 3 * Captured(QuarterLabel(), text) - 2;

    /// <summary>A whole number with no unit, as under a heading that gives the unit.</summary>
    public static int? Bare(string text) =>
        NumberCell.Read(text).WithPoint is >= 0 and < 10_000 and var number && double.IsInteger(number)
            ? (int)number
            : null;

    /// <summary>A month and a day with no year: 15 Mar, or 3月15日.</summary>
    public static (int Month, int Day)? DayOfYear(string text) =>
        EastAsianDay().Match(text) is { Success: true } match ? (Whole(match.Groups["m"]), Whole(match.Groups["d"]))
        : DateSpellings.Read(text) is { Shape: DateShape.NumberAndMonth } named ? (named.B, named.A)
        : null;

    private static int? Captured(Regex pattern, string text) =>
        pattern.Match(text) is { Success: true } match ? Whole(match.Groups["n"]) : null;

    private static int Whole(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^(X|Y|YR|FY ?|year ?)?(?<n>1[5-9][0-9]{2}|20[0-9]{2}|2100)(\.0|年度?|년| ?г\.?| \[YR[0-9]{4}\]|\*+)?$",
        AnyCase
    )]
    private static partial Regex YearLabel();

    [GeneratedRegex("^(?<n>1[5-9][0-9]{2}|20[0-9]{2})( ?[-/–_] ?| to )(?<next>[0-9]{4}|[0-9]{2})$")]
    private static partial Regex Season();

    [GeneratedRegex("^(M(?<n>0?[1-9]|1[0-2])|(?<n>0?[1-9]|1[0-2]) ?[月월])$")]
    private static partial Regex MonthLabel();

    [GeneratedRegex(
        @"^((W|wk|week|EW|KW|woche|SE|sem|semana|semaine|settimana)[ ._-]*(?<n>[0-9]{1,2})"
            + @"|[第제]?(?<n>[0-9]{1,2})([周週주]|\.? ?(KW|woche)))$",
        AnyCase
    )]
    private static partial Regex WeekLabel();

    [GeneratedRegex("^Q?(?<n>[1-4])$", AnyCase)]
    private static partial Regex QuarterLabel();

    [GeneratedRegex("^(?<m>[0-9]{1,2})[月월] ?(?<d>[0-9]{1,2})[日일]$")]
    private static partial Regex EastAsianDay();
}
