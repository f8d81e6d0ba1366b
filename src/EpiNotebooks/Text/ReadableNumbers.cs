using System.Collections;
using System.Globalization;
using System.Numerics;

namespace EpiNotebooks;

/// <summary>
/// Formats the holes of an interpolated string for people: numbers rounded and in no particular culture, lists with
/// commas.
/// </summary>
internal sealed class ReadableNumbers : IFormatProvider, ICustomFormatter
{
    public static readonly ReadableNumbers Instance = new();

    public static string Text(object? value, string? format = null) =>
        value switch
        {
            double number when format is null => Numbers.Text(number),
            double number when format is ['G', >= '1' and <= '9' and var digits] && double.IsFinite(number) =>
                Numbers.Text(Numbers.Round(number, digits - '0'), 9),
            Complex number when format is null => Numbers.Text(number),
            bool truth => truth ? "yes" : "no",
            IFormattable formattable => formattable.ToString(format, CultureInfo.InvariantCulture),
            IEnumerable items when !DescribesItself(items) => string.Join(
                ", ",
                items.Cast<object?>().Select(item => Text(item, format))
            ),
            _ => value?.ToString() ?? "",
        };

    private static bool DescribesItself(object value) =>
        value.GetType().GetMethod(nameof(ToString), [])!.DeclaringType != typeof(object);

    public object? GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

    public string Format(string? format, object? arg, IFormatProvider? formatProvider) => Text(arg, format);
}
