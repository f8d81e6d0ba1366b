using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace EpiNotebooks;

/// <summary>Sentences under a chart. They are part of it, so that they stay with it when it is styled or saved.</summary>
internal static class Footnotes
{
    private const int MostNotes = 5;
    private const int LineLength = 90;
    private const int LineHeight = 16;
    private const int AxisHeight = 56;

    /// <summary>For a chart from <see cref="Figure"/>, which grows by the height of the notes. It is noted once.</summary>
    public static GenericChart Noting(this GenericChart chart, string[] notes)
    {
        var layout = GenericChart.getLayout(chart);
        var isNoted = layout.TryGetPropertyValue("annotations") is not null;
        if (notes.Length == 0 || isNoted)
            return chart;
        string[] shown =
            notes.Length <= MostNotes ? notes : [.. notes[..MostNotes], $"{notes.Length - MostNotes} more."];
        var lines = shown.SelectMany(Wrapped).ToArray();
        var room = LineHeight * (lines.Length + 1);

        layout.SetProperty("height", (int)layout.GetPropertyValue("height") + room);
        ((Margin)layout.GetPropertyValue("margin")).SetProperty("b", AxisHeight + room);
        layout.SetProperty("annotations", new[] { UnderTheAxis(lines) });
        return chart;
    }

    private static Annotation UnderTheAxis(string[] lines) =>
        Figure.Set(
            new Annotation(),
            ("text", string.Join("<br>", lines.Select(line => Html.Escape(line).Replace("&quot;", "\"")))),
            ("font", Figure.Set(new Font(), ("size", 12), ("color", Theme.Vermilion))),
            ("showarrow", false),
            ("align", "left"),
            ("xref", "paper"),
            ("x", 0),
            ("xanchor", "left"),
            ("yref", "paper"),
            ("y", 0),
            ("yanchor", "top"),
            ("yshift", -AxisHeight)
        );

    /// <summary>Plotly breaks no line by itself.</summary>
    private static IEnumerable<string> Wrapped(string note)
    {
        var line = "";
        foreach (var word in note.Split(' '))
        {
            if (line != "" && line.Length + word.Length >= LineLength)
            {
                yield return line;
                line = "";
            }
            line += line == "" ? word : " " + word;
        }
        yield return line;
    }
}
