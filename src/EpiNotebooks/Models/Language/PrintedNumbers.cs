using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>
/// Numbers as print has them. A copy from a PDF lowers an exponent to the line, where it reads as arithmetic. Such a
/// power is read if it can be nothing else, refused if its signs come from print, and doubted if they are plain.
/// </summary>
internal static partial class PrintedNumbers
{
    private const string RaisedSigns = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    private const string LoweredSigns = "0123456789-+";

    /// <summary>The number that starts here, and how much of the line it takes.</summary>
    /// <param name="line">As it was typed.</param>
    /// <param name="plain">The token that its first digits make.</param>
    /// <param name="before">The token before it, if any.</param>
    public static (Token Number, int Length) Read(string line, Token plain, Token? before)
    {
        var at = plain.Column - 1;
        if (Thousands().Match(line, at) is { Success: true } grouped)
        {
            throw plain.Error(
                $"a comma separates values, so write {grouped.Value} as {grouped.Value.Replace(",", "")}"
            );
        }

        var match = PowerOfTen().Match(line, at);
        if (!match.Success)
            return (plain, plain.Text.Length);
        var (printed, number) = (match.Value, Scientific(match));
        return Judge(match, before?.Text) switch
        {
            Reading.Power => (plain with { Text = number }, match.Length),
            Reading.Unclear => throw plain.Error(
                $"'{printed}' looks like a power of ten that was copied from print. Write {number}. "
                    + "If it is arithmetic, write it with * and -, and a space on each side of them"
            ),
            Reading.Doubtful => (
                plain with
                {
                    Doubt =
                        $"'{printed}' on line {plain.Line} is read as plain arithmetic. "
                        + $"If it is a power of ten, write {number}",
                },
                plain.Text.Length
            ),
            _ => (plain, plain.Text.Length),
        };
    }

    private static Reading Judge(Match match, string? before)
    {
        var (factor, times, minus) = (Part("factor"), Part("times"), Part("minus"));
        // In 1/2 × 10⁶ and x^2 × 10⁶, the 2 may belong to either side.
        var standsAlone = before != "^" && (factor == "" || before != "/");
        var isPrintedTimes = times is not ("" or "*");
        if (Part("raised") != "")
            return standsAlone ? Reading.Power : Reading.Unclear;
        if (minus == "")
        {
            var isMantissa = factor is [>= '1' and <= '9', '.', _, ..];
            return isPrintedTimes ? Reading.Unclear
                : isMantissa ? Reading.Doubtful
                : Reading.Arithmetic;
        }

        var (isPrintedMinus, isSign) = (minus != "-", Part("gap") == "");
        if (factor == "" && before == "^")
            return Reading.Arithmetic;
        if (isPrintedTimes)
            return isPrintedMinus && isSign && standsAlone ? Reading.Power : Reading.Unclear;
        if (isPrintedMinus && isSign)
            return Reading.Unclear;
        return isSign || isPrintedMinus ? Reading.Doubtful : Reading.Arithmetic;

        string Part(string name) => match.Groups[name].Value;
    }

    private static string Scientific(Match match)
    {
        var factor = match.Groups["factor"] is { Success: true } written ? written.Value : "1";
        var raised = match.Groups["raised"].Value.Select(sign => LoweredSigns[RaisedSigns.IndexOf(sign)]);
        return $"{factor}e{(match.Groups["minus"].Success ? "-" : "")}{match.Groups["digits"]}{string.Concat(raised)}";
    }

    [GeneratedRegex(
        @"\G((?<factor>[0-9]+(\.[0-9]+)?|\.[0-9]+)\s*(?<times>[*×·⋅∙∗xX])\s*)?10"
            + @"(\s*(?<raised>[⁻⁺]?[⁰¹²³⁴-⁹]+)"
            + @"|\s*(?<minus>[-−–‐‑])(?<gap>\s*)(?<digits>[0-9]{1,3})(?![\w.])"
            + @"|\s?(?<digits>[12][0-9]|[1-9])(?![\w.]))"
    )]
    private static partial Regex PowerOfTen();

    // No value of its own is written as 000 or 050.
    [GeneratedRegex(@"\G[1-9][0-9]{0,2}(,[0-9]{3})*,0[0-9]{2}(,[0-9]{3})*(?![0-9])")]
    private static partial Regex Thousands();

    private enum Reading
    {
        Arithmetic,
        Doubtful,
        Unclear,
        Power,
    }
}
