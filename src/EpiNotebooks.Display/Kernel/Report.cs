using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.DotNet.Interactive.Formatting;

namespace EpiNotebooks;

/// <summary>
/// A notebook's displays for a program with no kernel, such as one from <c>epi export</c>. Text goes to the console as
/// it is shown.
/// </summary>
public sealed class Report
{
    private readonly string _name;
    private readonly StringBuilder _page = new();
    private readonly List<string> _figures = [];
    private readonly List<ClaimBook> _books = [];

    public Report(string name)
    {
        _name = name;
        Formatters.Register(Show);
    }

    /// <summary>Shows anything that a cell can show.</summary>
    public void Show(object? value)
    {
        if (value is null)
            return;
        Console.WriteLine(value.ToDisplayString("text/plain"));
        if (Formatter.GetPreferredMimeTypesFor(value.GetType()).Contains(ChartOutput.MimeType))
        {
            _figures.Add(value.ToDisplayString(ChartOutput.MimeType));
            _page.Append(ChartOutput.Html(_figures[^1]));
        }
        else
        {
            _page.Append(
                value is Model model ? $"<pre>{Html.Escape(model.Text)}</pre>" : value.ToDisplayString("text/html")
            );
        }
    }

    /// <summary>Includes a book's claims, as they are when the report is saved.</summary>
    public void Collect(ClaimBook claims) => _books.Add(claims);

    /// <summary>Writes index.html with all that was shown, claims.json, and each figure as Plotly JSON.</summary>
    public void Save(string folder)
    {
        JsonArray claims = [.. _books.Distinct().SelectMany(book => book).Select(claim => claim.ToJson(_name))];
        AtomicFile.WriteText(
            Path.Combine(folder, "claims.json"),
            claims.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n"
        );
        foreach (var (index, figure) in _figures.Index())
            AtomicFile.WriteText(Path.Combine(folder, $"figure-{index + 1:00}.json"), figure);
        AtomicFile.WriteText(
            Path.Combine(folder, "index.html"),
            $"<!DOCTYPE html><meta charset=\"utf-8\"><title>{Html.Escape(_name)}</title>"
                + $"<body style=\"max-width:900px;margin:auto;font-family:sans-serif\">"
                + $"<script>{ChartOutput.Loader()}</script>{_page}"
        );
        Console.WriteLine($"Wrote {Path.Combine(folder, "index.html")}");
    }
}
