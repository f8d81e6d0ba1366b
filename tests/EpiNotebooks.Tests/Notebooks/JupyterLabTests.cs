using System.Text.Json.Nodes;

namespace EpiNotebooks.Tests;

/// <summary>One sitting in JupyterLab: in German, and in a folder with no tool manifest above it.</summary>
public sealed class JupyterLabTests : IDisposable
{
    private const string Drawn = ".jp-OutputArea .js-plotly-plot .cartesianlayer";
    private const int Charts = 4;
    private const int EndlessLoop = 7;
    private const int LongSweep = 8;
    private const int LongSleep = 9;
    private const int Afterwards = 10;

    private static readonly string[] Cells =
    [
        Repository.Setup + "\nvar (model, kept) = (Papers.Pawelek2014, 42);\nmodel.Simulate(50).Plot(\"I\")",
        "Plot([1, 2], ($\"τ = {10.758}\", [3, 4]), (\"other\", [4, 3]))",
        "Plotly.NET.CSharp.Chart.Point<int, int, string>([1, 2, 3], [4, 5, 6])",
        "var (f, z) = (model.NextGeneration().F, model.Endemic().Eigenvalues);\n"
            + "var eigenvalues = f.Evd().EigenValues;\nif (kept > 0) ;\neigenvalues.Count",
        "var shown = display(\"first\"); display(\"second\"); shown.Update(\"updated\");",
        RealKernelTests.WithPlotlyInteractive[0],
        RealKernelTests.WithPlotlyInteractive[1],
        "Console.Write(\"looping\"); while (true) { }",
        "model.Sweep(Samples.Of((\"β\", new double[100_000])), 1, "
            + "Measure.Of(\"x\", _ => { System.Threading.Thread.Sleep(20); return 1; }))",
        "Console.Write(\"sleeping\"); System.Threading.Thread.Sleep(-1);",
        "Say($\"{kept} is kept, and R0 is {model.With((\"β\", 1e-6), (\"γ\", 0.1)).R0()}\")",
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [JupyterLabFact]
    public async Task Charts_show_stop_keeps_the_variables_and_the_saved_notebook_is_small_and_readable()
    {
        (await Commands.Start("dotnet", "tool", "restore").Run()).Succeeded();
        var path = WriteNotebook();
        await using var lab = new JupyterLab(_scratch.Folder, ("LC_ALL", "de_DE.UTF-8"), ("DOTNET_CLI_CULTURE", "de"));
        await lab.Open("mine");
        await lab.UntilIdle();
        await lab.UntilThereAre(1, ".jp-InputPlaceholder");

        await lab.Run(0, EndlessLoop - 1);
        await lab.UntilThereAre(Charts, Drawn);
        Mentions(await lab.Output(1), "τ = 10.758");
        Mentions(await lab.Output(3), "CS0642");
        Assert.DoesNotContain("CS170", await lab.Output(3));
        Assert.Equal("updatedsecond", (await lab.Output(4)).Replace("\n", ""));

        await Stop(lab, EndlessLoop, once: "looping");
        await Stop(lab, LongSweep, once: "Sweep: ");
        await Stop(lab, LongSleep, once: "sleeping");
        await lab.Run(Afterwards, Afterwards);
        Mentions(await lab.Output(Afterwards), "42 is kept, and R0 is 10");

        await lab.Save();
        Assert.InRange(new FileInfo(path).Length, 0, 200_000);
        await OpenAsSomeoneElse(lab, path);
        await lab.Until(
            "[...document.querySelectorAll('.jp-OutputArea "
                + $"img')].filter(img => img.naturalWidth > 500).length == {Charts}"
        );
    }

    private static async Task Stop(JupyterLab lab, int cell, string once)
    {
        await lab.Start(cell, cell);
        await lab.UntilShown(cell, once);
        await lab.Command("notebook:interrupt-kernel");
        await lab.Finish();
        Mentions(await lab.Output(cell), "Stopped.");
    }

    /// <summary>A change made elsewhere breaks the signature by which Jupyter trusts a notebook.</summary>
    private async Task OpenAsSomeoneElse(JupyterLab lab, string path)
    {
        var notebook = JsonNode.Parse(File.ReadAllText(path));
        notebook["metadata"]["title"] = "From a colleague";
        _scratch.Write("theirs.ipynb", notebook.ToJsonString());
        await lab.Open("theirs");
    }

    private string WriteNotebook()
    {
        var path = _scratch.Notebook("mine", Cells);
        var json = JsonNode.Parse(File.ReadAllText(path));
        json["metadata"]["kernelspec"] = new JsonObject { ["name"] = ".net-csharp", ["display_name"] = "C#" };
        json["cells"][3]["metadata"]["tags"] = new JsonArray("hide-input");
        File.WriteAllText(path, json.ToJsonString());
        var notebook = NotebookFile.Read(path);
        notebook.Cells[3].FoldIfTagged();
        notebook.Write(path);
        return path;
    }
}
