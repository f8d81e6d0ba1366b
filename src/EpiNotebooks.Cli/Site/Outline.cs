using Markdig.Renderers.Html;
using Markdig.Syntax;

namespace EpiNotebooks.Cli;

/// <summary>What a notebook's Markdown says about itself.</summary>
internal sealed class Outline(NotebookFile notebook)
{
    private readonly Block[] _blocks = [.. notebook.Cells.Where(cell => cell.Kind == "markdown").SelectMany(cell => Prose.Parse(cell.Source))];

    public string Title => Headings(1).Select(Prose.Words).FirstOrDefault() ?? notebook.Name;

    /// <summary>The first paragraph, which in a paper's notebook is the citation.</summary>
    public string Lead => _blocks.OfType<ParagraphBlock>().Select(Prose.Words).FirstOrDefault() ?? "";

    public IEnumerable<(string Id, string Words)> Sections => Headings(2).Select(heading => (heading.GetAttributes().Id ?? "", Prose.Words(heading)));

    private IEnumerable<HeadingBlock> Headings(int level) => _blocks.OfType<HeadingBlock>().Where(heading => heading.Level == level);
}
