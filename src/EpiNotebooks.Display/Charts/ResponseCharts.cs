using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace EpiNotebooks;

/// <summary>
/// Charts of any number that follows from a model, such as <c>m => m.R0()</c>, as parameters vary. Where it does not
/// exist there is a gap.
/// </summary>
public static class ResponseCharts
{
    private const int CurvePoints = 121;
    private const int SurfacePoints = 31;

    /// <summary>The outcome against one parameter.</summary>
    public static GenericChart PlotResponse(
        this Model model,
        string label,
        Func<Model, double> outcome,
        (string Name, double From, double To) x
    ) => new[] { (label, model) }.PlotResponse(label, outcome, x);

    /// <summary>The outcome against one parameter, in several labelled models.</summary>
    public static GenericChart PlotResponse(
        this IEnumerable<(string Label, Model Model)> models,
        string label,
        Func<Model, double> outcome,
        (string Name, double From, double To) x
    )
    {
        var figure = new Figure().Axis("yaxis", label);
        foreach (var (index, (name, model)) in models.Index())
        {
            var range = ParameterRange.Of(model, x);
            var (values, (colour, dash)) = (range.Grid(CurvePoints), Theme.Series(index));
            figure
                .Axis("xaxis", Labels.Axis(model, range.Name), range.IsWide)
                .Line(name, values, Evaluate(model.Vary(range.Name, values), outcome), colour, dash);
        }
        return figure.ToChart();
    }

    /// <summary>The outcome over two parameters, as a surface that can be turned.</summary>
    public static GenericChart PlotSurface(
        this Model model,
        string label,
        Func<Model, double> outcome,
        (string Name, double From, double To) x,
        (string Name, double From, double To) y
    )
    {
        var (across, up) = Analyses.Plane(model, x, y);
        var (xs, ys) = (across.Grid(SurfacePoints), up.Grid(SurfacePoints));
        var heights = Evaluate(
            [.. ys.SelectMany(value => model.With((up.Name, value)).Vary(across.Name, xs))],
            outcome
        );
        var figure = new Figure(height: 500);
        figure.Add(
            new Trace3D("surface"),
            label,
            ("x", Figure.Data(xs)),
            ("y", Figure.Data(ys)),
            ("z", heights.Chunk(SurfacePoints).Select(Figure.Data).ToArray()),
            ("colorscale", "Viridis"),
            (
                "colorbar",
                Figure.Set(
                    new ColorBar(),
                    ("title", Figure.Title(label)),
                    ("thickness", 14),
                    ("len", 0.7),
                    ("exponentformat", "power")
                )
            )
        );
        figure.Layout.SetProperty("margin", Figure.Set(new Margin(), ("l", 0), ("r", 0), ("t", 36), ("b", 0)));
        figure.Layout.SetProperty(
            "scene",
            Figure.Set(
                new Scene(),
                ("xaxis", Axis(across)),
                ("yaxis", Axis(up)),
                ("zaxis", Figure.NewAxis(label)),
                ("aspectmode", "cube"),
                (
                    "camera",
                    Figure.Set(
                        new Camera(),
                        (
                            "eye",
                            new
                            {
                                x = -1.45,
                                y = -1.65,
                                z = 0.75,
                            }
                        ),
                        (
                            "center",
                            new
                            {
                                x = 0,
                                y = 0,
                                z = -0.15,
                            }
                        )
                    )
                )
            )
        );
        return figure.ToChart();

        LinearAxis Axis(ParameterRange range) =>
            Figure.Set(
                Figure.NewAxis(
                    Labels.Name(model, range.Name)
                        + (Labels.NoteOf(model, range.Name).Unit is { } unit ? $" ({unit})" : ""),
                    range.IsWide
                ),
                ("exponentformat", "e"),
                ("nticks", 6)
            );
    }

    /// <summary>Named numbers, such as elasticities, as bars in order of size.</summary>
    public static GenericChart Plot(this NamedValues values, string label = "value")
    {
        var bars = values.OrderBy(each => Numbers.Round(Math.Abs(each.Value), 6)).ToArray();
        var figure = SensitivityCharts.Tornado(label, height: 120 + 24 * bars.Length);
        figure.Add(
            new Trace2D("bar"),
            label,
            ("orientation", "h"),
            ("x", Figure.Data(bars.Select(bar => bar.Value))),
            ("y", bars.Select(bar => PlainFormula.Name(bar.Key)).ToArray()),
            ("marker", SweepCharts.Filled(bars.Select(bar => bar.Value > 0 ? Theme.Vermilion : Theme.Blue).ToArray()))
        );
        return figure.ToChart();
    }

    private static double[] Evaluate(IReadOnlyList<Model> models, Func<Model, double> outcome) =>
        Parallelism.Map(models, model => model.OrNaN(outcome));
}
