using static EpiNotebooks.Html;

namespace EpiNotebooks.Cli;

/// <summary>
/// The front page: each paper with a picture, its findings and its verdict counts, then the other notebooks by folder.
/// </summary>
internal static class IndexPage
{
    private static readonly Dictionary<string, string> Headings = new()
    {
        ["papers"] = "The papers",
        ["explore"] = "What if, and real data",
        ["learn"] = "A course for students",
        ["mine"] = "Your own",
    };

    public static string Html(IReadOnlyList<NotebookRun> runs)
    {
        var groups = runs.GroupBy(run => Headings.GetValueOrDefault(run.Notebook.Folder, "Notebooks")).ToArray();
        return Assets.Page(
            "EpiNotebooks",
            $"""
            {Assets.Header("")}
            <main class="wide">
            <h1>How do news and social media change an epidemic?</h1>
            <p class="lead">Each paper's notebook rebuilds its model, redraws its figures and checks what it says, one claim at a time. A claim is
            <em>reproduced</em>, <em>differs</em> from what we compute, or is <em>not-checkable</em> from what the paper gives.</p>
            <p class="links">{string.Concat(
                groups.Select((group, index) => $"<a href=\"#part-{index + 1}\">{group.Key}</a>")
            )}<a href="claims.html">All {runs.Sum(run => run.Claims.Count)} claims</a></p>
            {string.Concat(
                groups.Select(
                    (group, index) =>
                        $"<h2 id=\"part-{index + 1}\">{group.Key}</h2><div class=\"cards\">{string.Join('\n', group.Select(Card))}</div>"
                )
            )}
            </main>
            """
        );
    }

    private static string Card(NotebookRun run)
    {
        var outline = new Outline(run.Notebook);
        var counts =
            run.Claims.Count == 0
                ? []
                : Enum.GetValues<Verdict>()
                    .Select(verdict =>
                        $"<span class=\"verdict {Claim.Name(verdict)}\">{run.Count(verdict)} {Claim.Name(verdict)}</span>"
                    );
        var weighty = run.Count(Impact.Conclusion) is > 0 and var count
            ? $"<a class=\"weighty\" href=\"claims.html?notebook={Uri.EscapeDataString(run.Notebook.Name)}&amp;verdict=differs\">"
                + $"{count} of those that differ {(count == 1 ? "changes" : "change")} a conclusion</a>"
            : "";
        var cover = run
            .Notebook.Cells.Where(cell => cell.HasTag("cover"))
            .SelectMany(cell => cell.Outputs)
            .FirstOrDefault(output => output.Form(ChartOutput.MimeType) is not null);
        var story = outline.Findings is not { } findings
            ? ""
            : $"<div class=\"story\"><div>{Prose.OfCell(findings, address => address)}</div>{(cover is null ? "" : $"<div class=\"cover\">{NotebookPage.OutputHtml(cover)}</div>")}</div>";
        return $"""
            <article class="card">
            <h3><a href="{Uri.EscapeDataString(run.Notebook.Name)}.html">{Escape(outline.Title)}</a></h3>
            <p class="about">{Escape(outline.Lead)}</p>
            {story}
            <p><code>{Escape(run.Notebook.Name)}</code> {string.Join(' ', counts)} {weighty}</p>
            {NotebookPage.Status(run)}
            </article>
            """;
    }
}
