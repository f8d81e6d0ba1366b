using System.Text.Json.Nodes;
using Plotly.NET;

namespace EpiNotebooks;

/// <summary>A chart as a notebook output.</summary>
internal static class ChartOutput
{
    public const string MimeType = "application/vnd.plotly.v1+json";
    private const string Loaded = "epi-plotly-loaded";

    public static string Json(GenericChart chart) => GenericChart.toJson(chart);

    /// <summary>What a reader gets who cannot see the chart.</summary>
    public static string Description(string json)
    {
        var figure = JsonNode.Parse(json)!;
        var names = figure["data"]!.AsArray().Select(trace => trace!["name"]?.ToString()).OfType<string>().Distinct();
        var title = figure["layout"]?["title"] is JsonObject titled ? titled["text"]?.ToString() : null;
        return System.Net.WebUtility.HtmlDecode(
            $"Chart{(title is null ? "" : $" \"{title}\"")}: {string.Join(", ", names)}".TrimEnd(':', ' ')
        );
    }

    /// <summary>
    /// Draws the chart once <see cref="Loader"/> has run on the page. Until then, and wherever scripts do not run, the
    /// reader sees the stand-in, which is HTML.
    /// </summary>
    public static string Html(string figure, string standIn = "")
    {
        var id = "epi" + Guid.NewGuid().ToString("N");
        return $$"""
            <div id="{{id}}">{{standIn}}</div>
            <script>(function draw() {
              if (!window.Plotly) return addEventListener("{{Loaded}}", draw, { once: true });
              const place = document.getElementById("{{id}}");
              if (!place) return;
              const chart = document.createElement("div");
              place.replaceChildren(chart);
              Plotly.newPlot(chart, {{EpiNotebooks.Html.ScriptData(figure)}});
              new ResizeObserver(() => place.clientWidth > 0 && Plotly.Plots.resize(chart)).observe(place);
            })();</script>
            """;
    }

    /// <summary>A script with plotly.js itself. Hiding any module loader of the page makes it set window.Plotly.</summary>
    public static string Loader() =>
        "if (!window.Plotly) (function (define, module, exports) {\n"
        + PlotlyScript()
        + $"\n}}).call(window);\nwindow.dispatchEvent(new Event(\"{Loaded}\"));";

    public static string PlotlyScript()
    {
        var library = typeof(GenericChart).Assembly;
        var name = library
            .GetManifestResourceNames()
            .Single(each => each.EndsWith(".min.js", StringComparison.Ordinal));
        return Resources.Text(library, name);
    }
}
