using System.Collections;
using System.Globalization;
using Plotly.NET;

namespace EpiNotebooks;

/// <summary>
/// A user's own values in the shared theme. They are not rounded, since nothing is known of their scale.
/// </summary>
internal static class ArrayChart
{
    public static GenericChart Of(IEnumerable x, IReadOnlyList<(string? Label, IEnumerable Y)> curves)
    {
        if (curves.Count == 0)
            throw new InputException("there is no curve to plot. Pass y, or pairs of a label and its values");
        var positions = x.Cast<object?>().Select(Position).ToArray();
        if (positions.Length == 0)
            throw new InputException("x is empty, so there is nothing to plot");
        // A single curve has no legend, so its label goes on the axis.
        var figure = new Figure().Axis("xaxis", "").Axis("yaxis", curves is [({ } only, _)] ? only : "");
        foreach (var (index, (label, y)) in curves.Index())
        {
            var name = label is null ? "y" : $"'{label}'";
            var heights = y.Cast<object?>().Select(value => Number(value, name, "numbers")).ToArray();
            if (heights.Length != positions.Length)
                throw new InputException($"x has {positions.Length} values, but {name} has {heights.Length}");
            var (colour, dash) = Theme.Series(index);
            var line = figure.Line(label, [], [], colour, dash);
            Figure.Set(
                line,
                ("x", positions),
                ("y", heights),
                ("mode", HasLonePoint(heights) ? "lines+markers" : null)
            );
        }
        return figure.ToChart();
    }

    /// <summary>A value between two gaps has no line, so it would not be seen.</summary>
    private static bool HasLonePoint(double?[] heights) =>
        heights
            .Index()
            .Any(point =>
                point.Item is not null
                && heights.ElementAtOrDefault(point.Index - 1) is null
                && heights.ElementAtOrDefault(point.Index + 1) is null
            );

    private static object? Position(object? value) =>
        value switch
        {
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            string category => Figure.Escaped(category),
            _ => Number(value, "x", "numbers, dates or text"),
        };

    /// <summary>Null, a gap, for what is missing or not finite.</summary>
    private static double? Number(object? value, string name, string allowed)
    {
        if (value is null)
            return null;
        if (value is not (double or float or decimal or long or ulong or int or uint or short or ushort or byte))
            throw new InputException($"{name} holds a {value.GetType().Name}, but must hold {allowed}");
        var number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
        return double.IsFinite(number) ? number : null;
    }
}
