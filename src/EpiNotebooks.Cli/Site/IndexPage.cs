using static EpiNotebooks.Html;

namespace EpiNotebooks.Cli;

/// <summary>
/// The front page: each paper with a picture, its findings and its verdict counts, then the other notebooks by folder.
/// </summary>
internal static class IndexPage
{
    private const string Lead =
        "Each paper's notebook rebuilds its model, redraws its figures and checks what it says, one claim at a time. "
        + "A claim is\n<em>reproduced</em>, <em>differs</em> from what we compute, "
        + "or is <em>not-checkable</em> from what the paper gives.";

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
        var links = groups.Select((group, index) => $"<a href=\"#part-{index + 1}\">{group.Key}</a>");
        var claims = runs.Sum(run => run.Claims.Count);
        return Assets.Page(
            "EpiNotebooks",
            $"""
            {Assets.Header("")}
            <main class="wide">
            <h1>How do news and social media change an epidemic?</h1>
            <p class="lead">{Lead}</p>
            <p class="links">{string.Concat(links)}<a href="claims.html">All {claims} claims</a></p>
            {string.Concat(groups.Select(Part))}
            </main>
            """
        );
    }

    private static string Part(IGrouping<string, NotebookRun> group, int index)
    {
        var cards = string.Join('\n', group.Select(Card));
        return $"<h2 id=\"part-{index + 1}\">{group.Key}</h2><div class=\"cards\">{cards}</div>";
    }

    private static string Card(NotebookRun run)
    {
        var outline = new Outline(run.Notebook);
        var counts = run.Claims.Count == 0 ? [] : Enum.GetValues<Verdict>().Select(verdict => Badge(run, verdict));
        return $"""
            <article class="card">
            <h3><a href="{Uri.EscapeDataString(run.Notebook.Name)}.html">{Escape(outline.Title)}</a></h3>
            <p class="about">{Escape(outline.Lead)}</p>
            {Story(run, outline)}
            <p><code>{Escape(run.Notebook.Name)}</code> {string.Join(' ', counts)} {Weighty(run)}</p>
            {NotebookPage.Status(run)}
            </article>
            """;
    }

    private static string Badge(NotebookRun run, Verdict verdict) =>
        $"<span class=\"verdict {Claim.Name(verdict)}\">{run.Count(verdict)} {Claim.Name(verdict)}</span>";

    private static string Weighty(NotebookRun run)
    {
        var count = run.Count(Impact.Conclusion);
        if (count == 0)
            return "";
        var address = $"claims.html?notebook={Uri.EscapeDataString(run.Notebook.Name)}&amp;verdict=differs";
        var verb = count == 1 ? "changes" : "change";
        return $"<a class=\"weighty\" href=\"{address}\">{count} of those that differ {verb} a conclusion</a>";
    }

    private static string Story(NotebookRun run, Outline outline)
    {
        if (outline.Findings is not { } findings)
            return "";
        var cover = run
            .Notebook.Cells.Where(cell => cell.HasTag("cover"))
            .SelectMany(cell => cell.Outputs)
            .FirstOrDefault(output => output.Form(ChartOutput.MimeType) is not null);
        var picture = cover is null ? "" : $"<div class=\"cover\">{NotebookPage.OutputHtml(cover)}</div>";
        return $"<div class=\"story\"><div>{Prose.OfCell(findings, address => address)}</div>{picture}</div>";
    }
}
