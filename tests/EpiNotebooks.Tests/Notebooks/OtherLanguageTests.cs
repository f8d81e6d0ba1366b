using System.Text.Json.Nodes;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

/// <summary>What the editors let a notebook hold besides plain C#, under epi run.</summary>
public sealed class OtherLanguageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Diagrams_magics_and_updates_are_shown_and_tagged_cells_are_folded()
    {
        var path = Notebook(
            ("graph LR\n  S --> I", """{ "polyglot_notebook": { "kernelName": "mermaid" } }"""),
            ("#!mermaid\ngraph LR\n  I --> R", "{}"),
            ("#!html\n<b>bold</b>", "{}"),
            ("#!time\nvar answer = 42;", """{ "tags": ["hide-input"], "jupyter": { "outputs_hidden": true } }"""),
            ("#!who", "{}"),
            ("#!value --name note\nplain text", "{}"),
            ("#!set --value @value:note --name note\nnote", "{}"),
            ("var a = display(\"a\"); var b = \"b\".Display(); a.Update(\"A\"); b.Update(\"B\"); display(\"c\")", "{}")
        );
        (await Epi("run", path, "--save", "--out", _scratch.PathOf("out"))).Succeeded();
        var cells = NotebookFile.Read(path).Cells;
        Mentions(Shown(cells[0], "text/markdown"), "```mermaid\ngraph LR\n  S --> I");
        Mentions(Shown(cells[1], "text/markdown"), "```mermaid\ngraph LR\n  I --> R");
        Assert.Equal("<b>bold</b>", Shown(cells[2], "text/html").Trim());
        Assert.Matches("^Wall time: [0-9]+ ms$", Shown(cells[3], "text/plain"));
        Mentions(Shown(cells[4], "text/html"), "answer");
        Assert.Equal(("plain text", "ABc"), (Shown(cells[6], "text/plain"), Shown(cells[7], "text/plain")));
        var folds = JsonNode
            .Parse(File.ReadAllText(path))["cells"]
            .AsArray()
            .Select(cell => cell["metadata"]["jupyter"]);
        Assert.Equal(
            """{"outputs_hidden":true,"source_hidden":true}""",
            folds.OfType<JsonNode>().Single().ToJsonString()
        );
    }

    [Theory]
    [InlineData("#!fsharp\n1 / 2", "{}", "F#")]
    [InlineData("1 / 2", """{ "dotnet_interactive": { "language": "python" } }""", "python")]
    public async Task A_cell_that_computes_in_another_language_is_refused(string code, string metadata, string name) =>
        (await Epi("run", Notebook((code, metadata)), "--out", _scratch.PathOf("out"))).Failed(
            1,
            "cell 1",
            name,
            "epi run cannot execute"
        );

    private static string Shown(Cell cell, string mimeType) =>
        string.Concat(cell.Outputs.Select(output => Cell.Joined(output.Form(mimeType))));

    private string Notebook(params (string Code, string Metadata)[] cells)
    {
        var json = JsonNode.Parse(File.ReadAllText(_scratch.Notebook("mixed", [.. cells.Select(cell => cell.Code)])));
        foreach (var (index, cell) in cells.Index())
            json["cells"][index]["metadata"] = JsonNode.Parse(cell.Metadata);
        return _scratch.Write("mixed.ipynb", json.ToJsonString());
    }
}
