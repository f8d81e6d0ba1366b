using Microsoft.FSharp.Collections;
using Plotly.NET;
using Plotly.NET.LayoutObjects;
using Plotly.NET.TraceObjects;

namespace EpiNotebooks;

/// <summary>
/// Builds a Plotly.NET chart in the shared theme. Its parts have Plotly.NET's own types, so that its styling functions
/// work on them.
/// </summary>
internal sealed class Figure
{
    private readonly List<Trace> _traces = [];
    private readonly HashSet<string> _named = [];

    public Figure(int height = 400) =>
        Layout = Set(
            new Layout(),
            ("height", height),
            ("autosize", true),
            ("paper_bgcolor", "#ffffff"),
            ("plot_bgcolor", "#ffffff"),
            ("hovermode", "closest"),
            ("font", Set(new Font(), ("family", Theme.Font), ("size", 13), ("color", Theme.Ink))),
            ("margin", Set(new Margin(), ("l", 70), ("r", 24), ("t", 44), ("b", 52))),
            (
                "legend",
                Set(
                    new Legend(),
                    ("orientation", "h"),
                    ("x", 0),
                    ("y", 1.0),
                    ("yanchor", "bottom"),
                    ("tracegroupgap", 0)
                )
            )
        );

    public Layout Layout { get; }

    public static T Set<T>(T target, params (string Name, object? Value)[] properties)
        where T : DynamicObj.DynamicObj
    {
        foreach (var (name, value) in properties.Where(property => property.Value is not null))
            target.SetProperty(name, value);
        return target;
    }

    public static Title Title(string text) => Set(new Title(), ("text", Escaped(text)));

    public static Title AxisTitle(string text) => Set(Title(text), ("standoff", 8));

    public static LinearAxis NewAxis(string title, bool log = false) =>
        Set(
            new LinearAxis(),
            ("title", AxisTitle(title)),
            ("type", log ? "log" : null),
            ("gridcolor", Theme.Grid),
            ("zeroline", false),
            ("showline", true),
            ("linecolor", "#888888"),
            ("ticks", "outside"),
            ("tickcolor", "#888888"),
            ("automargin", true),
            ("exponentformat", "power"),
            ("minexponent", 4),
            ("separatethousands", true)
        );

    /// <summary>
    /// Six digits are more than a figure shows, and keep stored notebooks small. A value that is not finite is a gap.
    /// </summary>
    public static double?[] Data(IEnumerable<double> values) =>
        [.. values.Select(value => double.IsFinite(value) ? Numbers.Round(value, 6) : (double?)null)];

    /// <summary>Sets an axis, such as "xaxis" or "yaxis2".</summary>
    public Figure Axis(string key, string title, bool log = false, params (string, object?)[] more)
    {
        Layout.SetProperty(key, Set(NewAxis(title, log), more));
        return this;
    }

    public Trace Line(
        string? name,
        IEnumerable<double> x,
        IEnumerable<double> y,
        string colour,
        string dash = "solid",
        double width = 2.2
    ) =>
        Add(
            new Trace2D("scatter"),
            name,
            ("mode", "lines"),
            ("x", Data(x)),
            ("y", Data(y)),
            ("line", Set(new Line(), ("color", colour), ("dash", dash), ("width", width)))
        );

    public Trace Points(
        string? name,
        IEnumerable<double> x,
        IEnumerable<double> y,
        string colour,
        string symbol = "circle",
        double size = 9
    ) =>
        Add(
            new Trace2D("scatter"),
            name,
            ("mode", "markers"),
            ("x", Data(x)),
            ("y", Data(y)),
            ("marker", Set(new Marker(), ("color", colour), ("symbol", symbol), ("size", size)))
        );

    /// <summary>The area between two curves, where both are finite.</summary>
    public Trace Band(
        string? name,
        IEnumerable<double> x,
        IEnumerable<double> low,
        IEnumerable<double> high,
        string colour,
        double opacity
    )
    {
        var points = x.Zip(low, high).Where(point => double.IsFinite(point.Second + point.Third)).ToArray();
        var outline = points
            .Select(point => (X: point.First, Y: point.Second))
            .Concat(Enumerable.Reverse(points).Select(point => (X: point.First, Y: point.Third)))
            .ToArray();
        return Set(
            Line(name, outline.Select(point => point.X), outline.Select(point => point.Y), colour, width: 0),
            ("fill", "toself"),
            ("fillcolor", colour),
            ("opacity", opacity),
            ("hoverinfo", "skip")
        );
    }

    /// <summary>Traces of one name share one entry in the legend; a trace with no name has none.</summary>
    public Trace Add(Trace trace, string? name, params (string, object?)[] properties)
    {
        var label = name is null ? null : Escaped(name);
        _traces.Add(
            Set(
                Set(
                    trace,
                    ("name", label),
                    ("legendgroup", label),
                    ("showlegend", name is not null && _named.Add(name))
                ),
                properties
            )
        );
        return trace;
    }

    public GenericChart ToChart()
    {
        Layout.SetProperty("showlegend", _named.Count > 1);
        return GenericChart.NewMultiChart(
            ListModule.OfSeq(_traces),
            Layout,
            Set(new Config(), ("responsive", true), ("displaylogo", false)),
            Defaults.DefaultDisplayOptions
        );
    }

    public static string Escaped(string text) => Html.Escape(text).Replace("&quot;", "\"");
}
