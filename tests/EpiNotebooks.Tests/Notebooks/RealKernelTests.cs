using System.Diagnostics;
using System.Text.Json.Nodes;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

/// <summary>The pinned dotnet-interactive tool, driven as VS Code and Jupyter drive it.</summary>
public sealed class RealKernelTests : IAsyncLifetime, IDisposable
{
    internal static readonly string[] WithPlotlyInteractive =
    [
        "#r \"nuget: Plotly.NET.Interactive, 6.0.0\"",
        "Plotly.NET.CSharp.Chart.Line<int, int, string>([1, 2, 3], [4, 5, 6])",
        "Plotly.NET.GenericChart.combine([Plotly.NET.CSharp.Chart.Point<int, int, string>([1, 2], [3, 4]), "
            + "Papers.Pawelek2014.Simulate(50).Plot()])",
        "Papers.Pawelek2014.Simulate(50).Plot()",
    ];

    private static readonly NotebookFile Paper = NotebookFile.Read(
        Repository.PathOf("notebooks/papers/pawelek-2014.ipynb")
    );

    private static readonly int Charts = Paper
        .Cells.SelectMany(cell => cell.Outputs)
        .Count(output => output.Form(ChartOutput.MimeType) is not null);

    private static readonly Lazy<Task<string>> ShownByJupyter = new(RunThroughJupyter);

    private readonly Scratch _scratch = new();

    public async Task InitializeAsync() => (await Start("dotnet", "tool", "restore").Run()).Succeeded();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_paper_runs_over_the_protocol_of_vs_code_and_charts_survive_plotly_net_interactive()
    {
        using var kernel = Process.Start(
            Start(
                "dotnet",
                "tool",
                "run",
                "dotnet-interactive",
                "--",
                "[vscode]",
                "stdio",
                "--working-dir",
                Path.GetDirectoryName(Paper.Path)
            )
        );
        try
        {
            kernel.BeginErrorReadLine();
            while ((string)(await NextEvent(kernel))["eventType"] != "KernelReady")
                continue;
            List<JsonNode> shown = [];
            foreach (var cell in Paper.Cells.Where(cell => cell.IsCode))
                shown.AddRange(await Submit(kernel, cell.Source));
            Assert.Equal(Charts, shown.Count(form => (string)form["mimeType"] == ChartOutput.MimeType));
            Assert.Contains(shown, form => ((string)form["value"]).Contains("day 37.64"));

            await Submit(kernel, WithPlotlyInteractive[0]);
            foreach (var code in WithPlotlyInteractive[1..])
                Assert.Contains(await Submit(kernel, code), form => ((string)form["value"]).Contains("\"scatter\""));
        }
        finally
        {
            kernel.Kill(entireProcessTree: true);
        }
    }

    [JupyterFact]
    public async Task A_paper_runs_through_jupyter()
    {
        var html = await ShownByJupyter.Value;
        Mentions(html, "day 37.64");
        Assert.Equal(Charts, html.Split("Plotly.newPlot(chart").Length - 1);
    }

    [JupyterAndChromiumFact]
    public async Task Jupyters_outputs_are_pictures_until_the_chart_library_is_loaded()
    {
        var page = _scratch.Write("outputs.html", "<!DOCTYPE html><meta charset=utf-8>" + await ShownByJupyter.Value);
        await using var tab = await Tab.Open();
        await tab.Go(page);
        Assert.Equal(Charts, await tab.Count("img[src^='data:image/png']"));
        await tab.Page.AddScriptTagAsync(new PuppeteerSharp.AddTagOptions { Content = ChartOutput.Loader() });
        await tab.Until($"document.querySelectorAll('.js-plotly-plot').length == {Charts}");
    }

    [Fact]
    public void The_kernel_spec_names_the_pinned_version()
    {
        var manifest = JsonNode.Parse(File.ReadAllText(Repository.PathOf(".config/dotnet-tools.json")));
        Mentions(
            File.ReadAllText(Repository.PathOf("jupyter/epinotebooks/kernel.json")),
            $"microsoft.dotnet-interactive/{manifest["tools"]["microsoft.dotnet-interactive"]["version"]}/"
        );
    }

    /// <summary>The HTML of all the paper's outputs.</summary>
    private static async Task<string> RunThroughJupyter()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "kernels/.net-csharp/kernel.json",
            File.ReadAllText(Repository.PathOf("jupyter/epinotebooks/kernel.json"))
        );
        var start = Start(
            JupyterFactAttribute.Nbconvert,
            "--to",
            "notebook",
            "--execute",
            "--ExecutePreprocessor.timeout=600",
            "--output-dir",
            scratch.Folder,
            Paper.Path
        );
        start.Environment["JUPYTER_PATH"] = scratch.Folder;
        (await start.Run()).Succeeded();
        return string.Concat(
            NotebookFile
                .Read(scratch.PathOf("pawelek-2014.ipynb"))
                .Cells.SelectMany(cell => cell.Outputs)
                .Select(output => Cell.Joined(output.Form("text/html")))
        );
    }

    private static async Task<JsonNode> NextEvent(Process kernel)
    {
        while (await kernel.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(10)) is { } line)
        {
            if (line.StartsWith('{'))
                return JsonNode.Parse(line);
        }

        throw new InvalidOperationException("The kernel stopped.");
    }

    private static async Task<List<JsonNode>> Submit(Process kernel, string code)
    {
        var token = Guid.NewGuid().ToString("N");
        var command = new JsonObject
        {
            ["token"] = token,
            ["commandType"] = "SubmitCode",
            ["command"] = new JsonObject { ["code"] = code, ["targetKernelName"] = "csharp" },
        };
        await kernel.StandardInput.WriteLineAsync(command.ToJsonString());
        List<JsonNode> shown = [];
        for (; ; )
        {
            var next = await NextEvent(kernel);
            Assert.True((string)next["eventType"] != "CommandFailed", next.ToJsonString());
            shown.AddRange(next["event"]?["formattedValues"]?.AsArray() ?? []);
            if ((string)next["eventType"] == "CommandSucceeded" && (string)next["command"]["token"] == token)
                return shown;
        }
    }
}
