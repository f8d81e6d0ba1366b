using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>Two dates in one cell, of which the first may leave out what the second says: "19–25 April 2009".</summary>
internal static partial class DateRanges
{
    /// <summary>The first date, or none if the text is no range.</summary>
    public static DateCell Start(string text, Func<string, DateCell> read)
    {
        foreach (var dash in Dash().EnumerateMatches(text))
        {
            var (first, last) = (text[..dash.Index], text[(dash.Index + dash.Length)..]);
            var end = read(last);
            if (end.IsDate && read(first) is var whole && whole.Shape == end.Shape)
                return whole;
            // 19-25/04/2009 is a range, but a slash is too weak a sign of one.
            if (text[dash.Index] != '/' && Completed(first, last, end) is { IsDate: true } start)
                return start;
        }
        return default;
    }

    private static DateCell Completed(string first, string last, DateCell end)
    {
        if (Partial().Match(first) is not { Success: true } start)
            return default;
        var number = Whole(start, "a");
        var month = MonthNames.Number(start.Groups["m"].Value);
        if (end.Shape == DateShape.Clear && month is { } named)
            return new(DateShape.Clear, end.A - (named > end.B ? 1 : 0), named, number);
        if (month is { } only && DayAndYear().Match(last) is { Success: true } rest)
            return new(DateShape.Clear, Whole(rest, "y"), only, number);
        if (start.Groups["m"].Success)
            return default;
        if (!start.Groups["b"].Success)
        {
            // Only the day is given, and a day first shows the order.
            if (end.Shape == DateShape.Clear && number <= end.C)
                return end with { C = number };
            return end.NeedsOrder && number <= end.A ? new(DateShape.Clear, end.C, end.B, number) : default;
        }
        var second = Whole(start, "b");
        // In either order, a range that crosses New Year starts late in December and ends early in January.
        var crossesNewYear =
            (number, end.A) == (12, 1) && second > end.B || (second, end.B) == (12, 1) && number > end.A;
        return end.NeedsOrder ? end with { A = number, B = second, C = end.C - (crossesNewYear ? 1 : 0) } : default;
    }

    private static int Whole(Match match, string group) =>
        int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@" *(--|[-–—~～〜/]|\.\.| (to|through|bis|au|al|a) ) *")]
    private static partial Regex Dash();

    [GeneratedRegex(
        @"^((?<a>[0-9]{1,2})(([/.](?<b>[0-9]{1,2}))?\.?|\.? ?(?<m>\p{L}{3,12})\.?)"
            + @"|(?<m>\p{L}{3,12})\.? (?<a>[0-9]{1,2}))$"
    )]
    private static partial Regex Partial();

    [GeneratedRegex("^[0-9]{1,2},? (?<y>[0-9]{4})$")]
    private static partial Regex DayAndYear();
}
