using Plotly.NET;

namespace EpiNotebooks;

/// <summary>Charts of which inputs matter. Whiskers and bands are 95% intervals.</summary>
public static class SensitivityCharts
{
    /// <summary>A tornado chart: bars in order of size.</summary>
    public static GenericChart Plot(this Estimates estimates)
    {
        var (figure, bars) = (
            Tornado(estimates.Title, Height(estimates.Count)),
            estimates.OrderBy(each => Math.Abs(each.Value)).ToArray()
        );
        AddBars(
            figure,
            estimates.Title,
            bars,
            bars.Select(bar => bar.Value > 0 ? Theme.Vermilion : Theme.Blue).ToArray()
        );
        return figure.ToChart();
    }

    public static GenericChart Plot(this SobolIndices indices)
    {
        var (figure, totals) = (
            Tornado("share of the variance", Height(2 * indices.Total.Count)),
            indices.Total.OrderBy(each => each.Value).ToArray()
        );
        AddBars(figure, "alone (first-order)", [.. totals.Select(total => indices.First[total.Name])], Theme.Sky);
        AddBars(figure, "with others (total)", totals, Theme.Blue);
        return figure.ToChart();
    }

    public static GenericChart Plot(this PrccSeries series)
    {
        var figure = new Figure()
            .Axis("xaxis", Labels.Time(series.Model))
            .Axis(
                "yaxis",
                $"PRCC with {Labels.Name(series.Model, series.Quantity)}",
                false,
                ("range", Figure.Data([-1.05, 1.05])),
                ("zeroline", true),
                ("zerolinecolor", Theme.Ink)
            );
        foreach (var (index, input) in series.Values[0].Index())
        {
            var (values, (colour, dash)) = (series.Values.Select(each => each[index]).ToArray(), Theme.Series(index));
            figure.Band(
                null,
                series.Times,
                values.Select(each => each.Low),
                values.Select(each => each.High),
                colour,
                0.18
            );
            figure.Line(
                Labels.Name(series.Model, input.Name),
                series.Times,
                values.Select(each => each.Value),
                colour,
                dash
            );
        }
        return figure.ToChart();
    }

    internal static Figure Tornado(string title, int height) =>
        new Figure(height)
            .Axis("xaxis", title, false, ("zeroline", true), ("zerolinecolor", Theme.Ink))
            .Axis("yaxis", "", false, ("type", "category"));

    private static int Height(int bars) => 150 + 26 * bars;

    private static void AddBars(Figure figure, string name, Estimate[] bars, object colour) =>
        figure.Add(
            new Trace2D("bar"),
            name,
            ("orientation", "h"),
            ("x", Figure.Data(bars.Select(bar => bar.Value))),
            ("marker", SweepCharts.Filled(colour)),
            (
                "y",
                bars.Select(bar => Html.Escape(PlainFormula.Name(bar.Name)) + (bar.IsDefined ? "" : " (undefined)"))
                    .ToArray()
            ),
            (
                "error_x",
                new
                {
                    array = Figure.Data(bars.Select(bar => bar.High - bar.Value)),
                    arrayminus = Figure.Data(bars.Select(bar => bar.Value - bar.Low)),
                    color = Theme.Ink,
                    thickness = 1.2,
                }
            )
        );
}
