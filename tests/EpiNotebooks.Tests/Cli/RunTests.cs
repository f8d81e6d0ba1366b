using System.Text.Json.Nodes;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

public sealed class RunTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("int x = \"text\";", "CS0029")]
    [InlineData("throw new Exception(\"on purpose\");", "on purpose")]
    [InlineData(
        "new ClaimBook().At(\"Fig. 1\").Number(\"R0\", \"8.0\", 9, Reproduced)",
        "expected the verdict 'reproduced'"
    )]
    [InlineData("Environment.Exit(3);", "exit code 3")]
    public async Task A_broken_cell_is_named_and_stops_its_notebook(string code, string cause)
    {
        (await Run(_scratch.Notebook("broken", "md:# Title", Repository.Setup, code, "1 + 1"))).Failed(
            1,
            "broken.ipynb, cell 3",
            cause
        );
        Assert.Empty(Executed("broken").Cells[3].Outputs);
        Mentions(File.ReadAllText(_scratch.PathOf("out/index.html")), "This run failed");
    }

    [Fact]
    public async Task An_endless_cell_is_stopped_and_costs_neither_its_source_nor_the_next_notebook()
    {
        var (endless, fine) = (_scratch.Notebook("endless", "while (true) { }"), _scratch.Notebook("fine", "6 * 7"));
        var before = File.ReadAllText(endless);
        (await Run(endless, fine, "--timeout", "10", "--save")).Failed(
            1,
            "endless.ipynb, cell 1",
            "time limit of 10 s"
        );
        Assert.Equal(before, File.ReadAllText(endless));
        Mentions(NotebookFile.Read(fine).Cells[0].Outputs.Single().ToJsonString(), "42");
    }

    [Fact]
    public async Task Every_kind_of_result_has_a_readable_display()
    {
        string[] results =
        [
            "m",
            "m.Parameters",
            "m.Simulate(50)",
            "m.Simulate(50).Peaks(\"I\")",
            "m.Sample(3)",
            "m.NextGeneration()",
            "m.NextGeneration().F",
            "m.Equilibria()",
            "m.Endemic()",
            "m.Endemic().Eigenvalues",
            "d",
            "d.Branches",
            "d.Branches[0]",
            "d.HopfPoints",
            "d.HopfPoints[0]",
            "d.Folds",
            "m.Vary(\"β\", 1, 2)",
            "m.Orbits(\"β\", 1e-6, 2e-4)",
            "d.HopfPoints[0].Orbits()",
            "d.HopfPoints[0].Orbits().At(2e-4)",
            "m.RootPaths(\"β\", 1e-6, 1e-3)",
            "m.HopfCurve((\"τ\", 0.1, 0.3), (\"β\", 1e-6, 1e-3))",
        ];
        (
            await Run(
                _scratch.Notebook(
                    "all",
                    [
                        Repository.Setup + "\nvar m = Papers.Pawelek2014; var d = m.Branches(\"β\", 1e-6, 1e-3);",
                        .. results,
                    ]
                )
            )
        ).Succeeded();
        Assert.All(Executed("all").Cells.Skip(1), cell =>
            Assert.Matches("epi-table|plotly", cell.Outputs.Single().ToJsonString())
        );
        Assert.DoesNotContain("dni-", File.ReadAllText(_scratch.PathOf("out/all.html")));
    }

    [Fact]
    public async Task Output_keeps_its_order_and_only_the_last_update()
    {
        _scratch.Write("beside.txt", "from its folder");
        const string Code =
            "Console.Write(\"a\"); Console.Write(\"b\"); var shown = display(\"start\"); "
            + "shown.Update(\"half\"); shown.Update(\"last\"); System.IO.File.ReadAllText(\"beside.txt\")";
        (await Run(_scratch.Notebook("order", Code))).Succeeded();
        Assert.Equal(
            ["ab", "last", "from its folder"],
            Executed("order").Cells[0].Outputs.Select(output => (string)(output["text"] ?? output.Form("text/plain")))
        );
    }

    [Fact]
    public async Task A_long_sweep_shows_progress_that_is_not_kept()
    {
        const string Slow =
            "Papers.Song2018.Sweep(Samples.Of((\"β\", new double[40])), 1, [Measure.Of(\"x\", "
            + "_ => { System.Threading.Thread.Sleep(100); return 1; })], new() { Threads = 1 })";
        Mentions(
            (await Run(_scratch.Notebook("slow", Repository.Setup, Slow))).Succeeded().Errors,
            "cell 2 of 2, Sweep: "
        );
        Mentions(Executed("slow").Cells[1].Outputs.Single().ToJsonString(), "Sweep of 40 rows");
    }

    [Fact]
    public async Task A_notebook_opened_before_the_build_names_the_command()
    {
        _scratch.Write("setup.csx", File.ReadAllText(Repository.PathOf("notebooks/setup.csx")));
        (await Run(_scratch.Notebook("early", "#load \"setup.csx\""))).Failed(1, "dotnet build -c Release");
    }

    [Fact]
    public async Task Notebooks_run_in_order_unless_they_are_marked_independent()
    {
        var writer = _scratch.Notebook(
            "a",
            "System.Threading.Thread.Sleep(3000); System.IO.File.WriteAllText(\"made.txt\", \"ready\");"
        );
        (await Run(writer, _scratch.Notebook("b", "System.IO.File.ReadAllText(\"made.txt\")"))).Succeeded();
        Mentions(Executed("b").Cells[0].Outputs.Single().ToJsonString(), "ready");
    }

    [Fact]
    public async Task Bad_input_is_refused_before_anything_runs()
    {
        var fine = _scratch.Notebook("fine", "1");
        (await Run(fine, _scratch.PathOf("gone.ipynb"))).Failed(2, "gone.ipynb does not exist");
        (await Run(fine, _scratch.Write("cut.ipynb", "{\n\"cells\": ["))).Failed(2, "cut.ipynb", "line 2");
        (await Run(fine, _scratch.Write("other.ipynb", "{\"cells\": [3]}"))).Failed(2, "other.ipynb", "cell 1");
        (await Epi("run", fine, "--out", _scratch.Folder)).Failed(2, "would overwrite");
        Assert.False(Directory.Exists(_scratch.PathOf("out")));
    }

    [ChromiumFact]
    public async Task Text_stays_text_and_a_users_own_chart_is_drawn_and_saved()
    {
        const string Attack = "</script><script>document.title = 'hit'</script>";
        var notebook = _scratch.Notebook(
            "own",
            $"md:# {Attack}\n\n<img src=x onerror=\"document.title = 'hit'\">\n\n$x^2$",
            Repository.Setup,
            $"Console.Write(\"{Attack}\"); "
                + $"Plotly.NET.CSharp.Chart.Point<int, int, string>([1, 2, 3], [4, 5, 6], Name: \"{Attack}\")"
        );
        (await Run(notebook, "--save")).Succeeded();
        await using var tab = await Tab.Open();
        await tab.Go(_scratch.PathOf("out/own.html"));
        await tab.Until("document.querySelectorAll('.chart .point').length == 3");
        Assert.Equal((Attack, 1), (await tab.Page.GetTitleAsync(), await tab.Count(".katex")));
        Assert.Empty(tab.Problems);

        var picture = (string)NotebookFile.Read(notebook).Cells[2].Outputs.Last().Form("image/png");
        const string Width =
            "async png => { const image = new Image(); image.src = 'data:image/png;base64,' + png; "
            + "await image.decode(); return image.width; }";
        Assert.InRange(await tab.Page.EvaluateFunctionAsync<int>(Width, picture), 500, 1000);
    }

    [Fact]
    public async Task Charts_still_display_after_plotly_net_interactive_is_loaded()
    {
        (
            await Run(_scratch.Notebook("both", [Repository.Setup, .. RealKernelTests.WithPlotlyInteractive]))
        ).Succeeded();
        Assert.All(Executed("both").Cells.Skip(2), cell =>
            Assert.IsType<JsonArray>(cell.Outputs.Single().Form(ChartOutput.MimeType)["data"])
        );
    }

    private Task<Finished> Run(params string[] arguments) =>
        Epi(["run", .. arguments, "--out", _scratch.PathOf("out")]);

    private NotebookFile Executed(string name) => NotebookFile.Read(_scratch.PathOf($"out/{name}.ipynb"));
}
