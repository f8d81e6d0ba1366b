using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>
/// Finds arithmetic that is valid C# but does not mean what it does on paper: 1/5 is 0, and 10^6 is 12. The library
/// sees only the result, so this reads the cell's text. It knows only whole numbers that are written out.
/// </summary>
public static partial class CellSlips
{
    private const string Whole = @"(?<![\w.]|\d[eE][+-])[0-9]{1,9}(?![\w.])";

    private static int _started;

    /// <summary>
    /// Hands over the check that turns a cell's code into warnings, but only the first time, since <c>setup.csx</c>
    /// may run again.
    /// </summary>
    public static void Watch(Action<Func<string, IEnumerable<Sentence>>> install)
    {
        if (Interlocked.Exchange(ref _started, 1) == 0)
            install(Warnings);
    }

    internal static IEnumerable<Sentence> Warnings(string cell)
    {
        var code = TextOrComment().Replace(cell, "_");
        var divisions =
            from pair in Operands(Division(), code)
            where pair.Right != 0 && pair.Left % pair.Right != 0
            select $"{pair.Left}/{pair.Right} is {pair.Left / pair.Right}, since whole numbers are divided without "
                + $"a remainder. Write {pair.Left}.0/{pair.Right}";
        var powers =
            from pair in Operands(Caret(), code)
            let power = pair.Left == 10 ? $"1e{pair.Right}" : $"Math.Pow({pair.Left}, {pair.Right})"
            select $"{pair.Left}^{pair.Right} is {pair.Left ^ pair.Right}, since ^ is not a power. Write {power}";
        return divisions.Concat(powers).Distinct().Select(slip => new Sentence($"Warning: in C#, {slip}."));
    }

    private static IEnumerable<(int Left, int Right)> Operands(Regex pattern, string code) =>
        pattern.Matches(code).Select(match => (Number(match.Groups["left"]), Number(match.Groups["right"])));

    private static int Number(Group digits) =>
        int.Parse(digits.Value, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture);

    /// <summary>After a product or a cast, as in x*1/5, the left side may well be a real number.</summary>
    [GeneratedRegex($@"(?<![*/%)]\s*-?\s*)(?<left>{Whole})\s*/\s*(?<right>{Whole})")]
    private static partial Regex Division();

    [GeneratedRegex($@"(?<left>{Whole})\s*\^\s*(?<right>-?{Whole})")]
    private static partial Regex Caret();

    [GeneratedRegex(
        """"
            \$* (?<quotes>"{3,}) [\s\S]*? \k<quotes>    # a raw string
            | @\$?" (""|[^"])* "                        # a verbatim one
            | \$" (?>\\. | \{\{ | \{[^}\n]*\} | [^"])* "  # an interpolated one, whose holes may hold quotes
            | " (?>\\. | [^"\n])* "
            | ' (\\.|[^']) '
            | //.* | /\*[\s\S]*?\*/ | ^\#.*             # comments and directives
            """",
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline
    )]
    private static partial Regex TextOrComment();
}
