using Markdig.Renderers.Html;
using Markdig.Syntax;

namespace EpiNotebooks.Cli;

/// <summary>What a notebook's Markdown says about itself.</summary>
internal sealed class Outline(NotebookFile notebook)
{
    private readonly Block[] _blocks =
    [
        .. notebook.Cells.Where(cell => cell.Kind == "markdown").SelectMany(cell => Prose.Parse(cell.Source)),
    ];

    public string Title => Headings(1).Select(Prose.Words).FirstOrDefault() ?? notebook.Name;

    /// <summary>The first paragraph, which in a paper's notebook is the citation.</summary>
    public string Lead => _blocks.OfType<ParagraphBlock>().Select(Prose.Words).FirstOrDefault() ?? "";

    /// <summary>
    /// The Markdown of the quoted list in the first cell, in which a paper's notebook says what it found.
    /// </summary>
    public string? Findings =>
        (notebook.Cells is [{ Kind: "markdown" } first, ..] ? first.Source : "")
            .Split('\n')
            .Where(line => line is ['>', ' ', >= '0' and <= '9', ..])
            .Select(line => line[2..])
            .ToArray()
            is { Length: > 0 } lines
            ? string.Join('\n', lines)
            : null;

    public IEnumerable<(string Id, string Words)> Sections =>
        Headings(2).Select(heading => (heading.GetAttributes().Id ?? "", Prose.Words(heading)));

    private IEnumerable<HeadingBlock> Headings(int level) =>
        _blocks.OfType<HeadingBlock>().Where(heading => heading.Level == level);
}
