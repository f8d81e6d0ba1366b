using System.Globalization;
using System.Numerics;

namespace EpiNotebooks;

/// <summary>Numbers as text, the same in every culture.</summary>
internal static class Numbers
{
    /// <summary>For people: rounded, with a short exponent.</summary>
    public static string Text(double value, int digits = 6)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "NaN"
                : value > 0 ? "infinity"
                : "-infinity";
        }

        if (value == 0)
            return "0";
        var size = Math.Abs(value);
        if (size is < 1e-4 or >= 1e9)
            return value.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture);
        var decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString("0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    public static string Text(Complex value) =>
        value.Imaginary == 0
            ? Text(value.Real)
            : $"{Text(value.Real)} {(value.Imaginary < 0 ? '-' : '+')} {Text(Math.Abs(value.Imaginary))}i";

    public static double Round(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>For programs: reads back as the same number.</summary>
    public static string Exact(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    public static string Count(int count, string noun) => $"{Text(count)} {noun}{(count == 1 ? "" : "s")}";
}
