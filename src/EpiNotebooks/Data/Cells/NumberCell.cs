using System.Globalization;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>
/// What a cell means as a number with a decimal point, and with a decimal comma. Null where it is not one.
/// </summary>
internal readonly partial record struct NumberCell(double? WithPoint, double? WithComma)
{
    public bool IsNumber => WithPoint is not null || WithComma is not null;

    /// <summary>As "1,234" is.</summary>
    public bool IsAmbiguous => WithPoint is not null && WithComma is not null && WithPoint != WithComma;

    public double? With(DecimalMark mark) => mark == DecimalMark.Point ? WithPoint : WithComma;

    public static NumberCell Read(string text)
    {
        if (text.Length == 0 || !char.IsAsciiDigit(text[^1]) && text[^1] is not ('%' or '.'))
            return default;
        var point = text.IndexOf('.', StringComparison.Ordinal);
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain))
        {
            return new(
                plain,
                point < 0 ? plain
                    : text.Length - point == 4 ? Grouped(text, CommaStyle(), '.')
                    : null
            );
        }

        text = Spaces().Replace(text.Replace('−', '-').TrimEnd('%').TrimEnd(), " ");
        return new(Grouped(text, PointStyle(), ','), Grouped(text, CommaStyle(), '.'));
    }

    private static double? Grouped(string text, Regex style, char groupMark) =>
        style.IsMatch(text)
            ? double.Parse(
                string.Concat(text.Where(letter => letter != groupMark && letter != ' ')).Replace(',', '.'),
                CultureInfo.InvariantCulture
            )
            : null;

    [GeneratedRegex("[\u00a0\u202f\u2009'’]")]
    private static partial Regex Spaces();

    [GeneratedRegex(
        @"^[+-]?([1-9][0-9]{0,2}([, ][0-9]{3})+|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}|[0-9]+"
            + @"|(?=\.))(\.[0-9]+)?([eE][+-]?[0-9]+)?$"
    )]
    private static partial Regex PointStyle();

    [GeneratedRegex(@"^[+-]?([1-9][0-9]{0,2}([. ][0-9]{3})+|[0-9]+|(?=,))(,[0-9]+)?([eE][+-]?[0-9]+)?$")]
    private static partial Regex CommaStyle();
}
