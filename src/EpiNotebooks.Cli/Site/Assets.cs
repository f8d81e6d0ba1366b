using System.Text;

namespace EpiNotebooks.Cli;

/// <summary>The styles, scripts and fonts that pages share, by their paths in the site.</summary>
internal static class Assets
{
    public const string Script = "assets/epinotebooks.js";
    public const string Plotly = "assets/plotly.min.js";

    public static IEnumerable<string> Names =>
        typeof(Assets)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith("assets/", StringComparison.Ordinal))
            .Append(Plotly);

    public static byte[] Read(string name)
    {
        if (name == Plotly)
            return Encoding.UTF8.GetBytes(ChartOutput.PlotlyScript());
        using var reader = new BinaryReader(typeof(Assets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadBytes((int)reader.BaseStream.Length);
    }

    public static string Header(string more) =>
        $"<header><a href=\"index.html\">EpiNotebooks</a><a href=\"claims.html\">All claims</a>{more}</header>";

    public static string Page(string title, string body) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Html.Escape(title)}</title>
            <link rel="icon" href="data:,">
            <link rel="stylesheet" href="assets/katex/katex.min.css">
            <link rel="stylesheet" href="assets/epinotebooks.css">
            <script defer src="assets/katex/katex.min.js"></script>
            <script defer src="{Plotly}"></script>
            <script defer src="{Script}"></script>
            </head>
            <body>
            {body}
            </body>
            </html>

            """;
}
