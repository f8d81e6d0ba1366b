using System.CommandLine;

namespace EpiNotebooks.Cli;

internal static class RunVerb
{
    private static readonly Argument<string[]> Paths = new("PATH") { Description = "Notebooks, or folders of them [default: all]" };

    private static readonly Option<string> Out =
        new("--out") { Description = "Where the pages go", HelpName = "DIR", DefaultValueFactory = _ => "out" };

    private static readonly Option<bool> Save = new("--save") { Description = "Also stores the outputs in the source notebooks" };

    private static readonly Option<string> Timeout =
        new("--timeout") { Description = "The time limit for each cell [default: 120]", HelpName = "SECONDS" };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Executes notebooks, and writes them as pages with an index and claims.json") { Paths, Out, Save, Timeout };
        command.SetAction((parsed, _) => Run(parsed, terminal));
        return command;
    }

    private static async Task<int> Run(ParseResult parsed, Terminal terminal)
    {
        var seconds = parsed.Number(Timeout) ?? 120;
        if (seconds is not (> 0 and <= 1e6))
            throw new InputException($"--timeout is {Numbers.Text(seconds)}, but must be above 0 and at most a million");
        var folder = parsed.GetRequiredValue(Out);
        var notebooks = NotebookSearch.Find(parsed.GetValue(Paths) ?? [], folder);
        var site = SiteWriter.Open(folder, notebooks);
        List<NotebookRun> runs = [];
        foreach (var notebook in notebooks)
        {
            var run = await NotebookRun.Execute(notebook, TimeSpan.FromSeconds(seconds), terminal.Progress);
            runs.Add(run);
            if (run.Failure is not null) terminal.Error(run.Failure);
            else if (run.NeedsData) terminal.Note($"{notebook.Name}: not run, because it needs data. Download it with: epi data get");
            else terminal.Note($"{notebook.Name}: ran in {run.Time.TotalSeconds:0.0} s{(run.Claims.Count == 0 ? "" : $", {run.Tally}")}");
            if (run is { Failure: null, NeedsData: false } && notebook.StoresOutputs && parsed.GetValue(Save))
            {
                await ChartImages.AddTo(notebook, terminal.Warn);
                notebook.Write(notebook.Path);
            }
            site.WritePage(run);
        }
        terminal.Output.WriteLine(site.WriteIndex(runs));
        return runs.TrueForAll(run => run.Failure is null) ? Program.Success : Program.FailedRun;
    }
}
