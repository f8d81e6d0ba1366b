using System.Text.Json.Nodes;
using Plotly.NET;

namespace EpiNotebooks;

/// <summary>A chart as a notebook output.</summary>
internal static class ChartOutput
{
    public const string MimeType = "application/vnd.plotly.v1+json";

    public static string Json(GenericChart chart) => GenericChart.toJson(chart);

    /// <summary>What a reader gets who cannot see the chart.</summary>
    public static string Description(GenericChart chart)
    {
        var figure = JsonNode.Parse(Json(chart))!;
        var names = figure["data"]!.AsArray().Select(trace => trace!["name"]?.ToString()).OfType<string>().Distinct();
        var title = figure["layout"]?["title"] is JsonObject titled ? titled["text"]?.ToString() : null;
        return System.Net.WebUtility.HtmlDecode(
            $"Chart{(title is null ? "" : $" \"{title}\"")}: {string.Join(", ", names)}".TrimEnd(':', ' ')
        );
    }

    /// <summary>Draws the chart once <see cref="Loader"/> has run on the page.</summary>
    public static string Html(string figure)
    {
        var id = "epi" + Guid.NewGuid().ToString("N");
        return $$"""
            <div id="{{id}}"></div>
            <script>(function draw(tries) {
              const place = document.getElementById("{{id}}");
              if (place && window.Plotly) window.Plotly.newPlot(place, {{EpiNotebooks.Html.ScriptData(figure)}});
              else if (tries > 0) setTimeout(draw, 100, tries - 1);
              else if (place) place.textContent = "Run the first cell again to load the chart library.";
            })(100);</script>
            """;
    }

    /// <summary>plotly.js itself. Hiding any module loader of the page makes it set window.Plotly.</summary>
    public static string Loader() =>
        "<script>if (!window.Plotly) (function (define, module, exports) {\n"
        + PlotlyScript()
        + "\n}).call(window);</script>";

    public static string PlotlyScript()
    {
        var library = typeof(GenericChart).Assembly;
        var name = library
            .GetManifestResourceNames()
            .Single(each => each.EndsWith(".min.js", StringComparison.Ordinal));
        return Resources.Text(library, name);
    }
}
