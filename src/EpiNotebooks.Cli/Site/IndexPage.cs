using static EpiNotebooks.Html;

namespace EpiNotebooks.Cli;

/// <summary>The list of notebooks, each with its verdict counts.</summary>
internal static class IndexPage
{
    public static string Html(IReadOnlyList<NotebookRun> runs) => Assets.Page("EpiNotebooks", $"""
        <header><a href="index.html">EpiNotebooks</a><a href="claims.json">claims.json</a></header>
        <main>
        <h1>How do news and social media change an epidemic?</h1>
        <p>Each paper's notebook rebuilds its model, redraws its figures and checks what it says, one claim at a time.
        A claim is <em>reproduced</em>, <em>differs</em> from what we compute, or is <em>not-checkable</em> from what the paper gives.</p>
        {string.Join('\n', runs.Select(Card))}
        </main>
        """);

    private static string Card(NotebookRun run)
    {
        var outline = new Outline(run.Notebook);
        var counts = run.Claims.Count == 0 ? [] : Enum.GetValues<Verdict>()
            .Select(verdict => $"<span class=\"verdict {Claim.Name(verdict)}\">{run.Count(verdict)} {Claim.Name(verdict)}</span>");
        return $"""
            <article class="card">
            <h2><a href="{Uri.EscapeDataString(run.Notebook.Name)}.html">{Escape(outline.Title)}</a></h2>
            <p>{Escape(outline.Lead)}</p>
            <p><code>{Escape(run.Notebook.Name)}</code> {string.Join(' ', counts)}</p>
            {NotebookPage.Status(run)}
            </article>
            """;
    }
}
