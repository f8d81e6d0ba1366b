using System.CommandLine;

namespace EpiNotebooks.Cli;

internal static class RunVerb
{
    // Each kernel holds about half a gigabyte.
    private const int MostAtOnce = 4;

    private static readonly Argument<string[]> Paths = new("PATH")
    {
        Description = "Notebooks, or folders of them [default: all]",
    };

    private static readonly Option<string> Out = new("--out")
    {
        Description = "Where the pages go",
        HelpName = "DIR",
        DefaultValueFactory = _ => "out",
    };

    private static readonly Option<bool> Save = new("--save")
    {
        Description = "Also stores the outputs in the source notebooks",
    };

    private static readonly Option<string> Timeout = new("--timeout")
    {
        Description = "The time limit for each cell [default: 120]",
        HelpName = "SECONDS",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Executes notebooks, and writes them as pages with an index and claims.json")
        {
            Paths,
            Out,
            Save,
            Timeout,
        };
        command.SetAction((parsed, _) => Run(parsed, terminal));
        return command;
    }

    private static async Task<int> Run(ParseResult parsed, Terminal terminal)
    {
        var seconds = parsed.Number(Timeout) ?? 120;
        if (seconds is not (> 0 and <= 1e6))
        {
            throw new InputException(
                $"--timeout is {Numbers.Text(seconds)}, but must be above 0 and at most a million"
            );
        }

        var folder = parsed.GetRequiredValue(Out);
        var notebooks = NotebookSearch.Find(parsed.GetValue(Paths) ?? [], folder);
        var site = SiteWriter.Open(folder, notebooks);
        var runs = await Schedule(notebooks, async notebook =>
        {
            var run = await NotebookRun.Execute(notebook, TimeSpan.FromSeconds(seconds), terminal.Progress);
            Announce(run, terminal);
            if (run is { Failure: null, NeedsData: false } && notebook.StoresOutputs && parsed.GetValue(Save))
            {
                await ChartImages.AddTo(notebook, terminal.Warn);
                notebook.Write(notebook.Path);
            }
            site.WritePage(run);
            return run;
        });
        terminal.Output.WriteLine(site.WriteIndex(runs));
        return runs.All(run => run.Failure is null) ? Program.Success : Program.FailedRun;
    }

    /// <summary>In order, except that neighbours which are marked independent run side by side.</summary>
    private static async Task<NotebookRun[]> Schedule(
        NotebookFile[] notebooks,
        Func<NotebookFile, Task<NotebookRun>> execute
    )
    {
        var runs = new NotebookRun[notebooks.Length];
        var options = new ParallelOptions { MaxDegreeOfParallelism = Math.Min(Environment.ProcessorCount, MostAtOnce) };
        var first = 0;
        while (first < notebooks.Length)
        {
            var count = Math.Max(1, notebooks.Skip(first).TakeWhile(notebook => notebook.IsIndependent).Count());
            await Parallel.ForAsync(first, first + count, options, async (index, _) =>
                runs[index] = await execute(notebooks[index])
            );
            first += count;
        }
        return runs;
    }

    private static void Announce(NotebookRun run, Terminal terminal)
    {
        var name = run.Notebook.Name;
        if (run.Failure is not null)
        {
            terminal.Error(run.Failure);
        }
        else if (run.NeedsData)
        {
            terminal.Note($"{name}: not run, because it needs data. Download it with: epi data get");
        }
        else
        {
            terminal.Note(
                $"{name}: ran in {run.Time.TotalSeconds:0.0} s{(run.Claims.Count == 0 ? "" : $", {run.Tally}")}"
            );
        }
    }
}
