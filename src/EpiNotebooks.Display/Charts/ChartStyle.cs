using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace EpiNotebooks;

/// <summary>
/// The most common changes to a chart. Like Plotly.NET's own, they change the chart that they are given and return it.
/// </summary>
public static class ChartStyle
{
    /// <summary>Puts a title above the legend. It is shown as plain text.</summary>
    public static GenericChart Titled(this GenericChart chart, string title)
    {
        var layout = GenericChart.getLayout(chart);
        var height = layout.TryGetPropertyValue("height")?.Value as int? ?? 450;
        layout.SetProperty(
            "title",
            Figure.Set(
                Figure.Title(title),
                ("font", Figure.Set(new Font(), ("size", 15))),
                ("x", 0.01),
                ("xanchor", "left"),
                ("y", 1 - 12.0 / height),
                ("yanchor", "top")
            )
        );
        if (
            layout.TryGetPropertyValue("margin")?.Value is Margin margin
            && layout.TryGetPropertyValue("showlegend")?.Value is true
        )
        {
            margin.SetProperty("t", 78);
        }

        return chart;
    }

    /// <summary>
    /// Sets the title of the vertical axis; with several panels, of the first. It is shown as plain text.
    /// </summary>
    public static GenericChart YAxis(this GenericChart chart, string title)
    {
        Axes(chart, "yaxis").First().SetProperty("title", Figure.AxisTitle(title));
        return chart;
    }

    public static GenericChart LogX(this GenericChart chart) => Logarithmic(chart, "xaxis");

    /// <summary>Makes the vertical axis logarithmic, in every panel.</summary>
    public static GenericChart LogY(this GenericChart chart) => Logarithmic(chart, "yaxis");

    private static GenericChart Logarithmic(GenericChart chart, string key)
    {
        foreach (var axis in Axes(chart, key))
            axis.SetProperty("type", "log");
        return chart;
    }

    private static IEnumerable<LinearAxis> Axes(GenericChart chart, string key)
    {
        var layout = GenericChart.getLayout(chart);
        if (layout.TryGetPropertyValue(key) is null)
            layout.SetProperty(key, new LinearAxis());
        return layout
            .Properties.Where(each => each.Key.StartsWith(key, StringComparison.Ordinal))
            .Select(each => each.Value)
            .OfType<LinearAxis>();
    }
}
