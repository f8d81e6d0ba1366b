using System.CommandLine;
using System.Globalization;
using System.Text;

namespace EpiNotebooks.Cli;

internal static class SweepVerb
{
    private static readonly Option<string> Parameters = new("--params")
    {
        Description = "A table with one column for each value to set; - reads standard input",
        HelpName = "ROWS.csv",
        Required = true,
    };

    private static readonly Option<string> Rows = new("--rows")
    {
        Description = "Solves only these rows, counted from 1",
        HelpName = "FIRST..LAST",
    };

    private static readonly Option<int?> Threads = new("--threads")
    {
        Description = "[default: all cores]",
        HelpName = "N",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("sweep", "Solves a model for each row of a table, and writes the final states as CSV")
        {
            Arguments.ModelFile,
            Parameters,
            Arguments.Until,
            Threads,
            Arguments.Tolerance,
            Rows,
            Arguments.Set,
            Arguments.Input,
            Arguments.Origin,
            Arguments.Mark,
            Arguments.Sheet,
            Arguments.Encoding,
        };
        command.SetAction(parsed => Run(parsed, terminal));
        return command;
    }

    private static void Run(ParseResult parsed, Terminal terminal)
    {
        var (model, path, (skip, take)) = (
            parsed.Model(terminal),
            parsed.GetRequiredValue(Parameters),
            Range(parsed.GetValue(Rows))
        );
        var options = new WorkOptions
        {
            Threads = parsed.GetValue(Threads) ?? Environment.ProcessorCount,
            Watcher = terminal.Watcher,
        };
        using var input = path == "-" ? Console.OpenStandardInput() : InputFile.Open(path, "table of parameters");
        using var table = new ParameterTable(input, path, model, parsed.FileOptions());
        foreach (var note in table.Notes)
            terminal.Note($"note: {note}");
        var plan = new SweepPlan(
            model,
            table.Columns,
            parsed.Number(Arguments.Until)!.Value,
            [.. model.States.Select(Measure.Final)],
            parsed.Number(Arguments.Tolerance) ?? WorkOptions.DefaultTolerance,
            options.Vector
        );

        foreach (var note in plan.Notes)
            terminal.Warn(note);
        using var job = new Job("Sweep", null, options);
        var (failed, warning) = (0L, (string?)null);
        terminal.Output.WriteLine(string.Join(',', model.States.Select(Csv.Cell).Append("status")));
        Parallelism.Stream(
            table.Rows().Skip(skip).Take(take).Chunk(plan.UsesLanes ? 1024 : 16),
            options.Threads,
            rows => Solve(rows, table, plan, job),
            solved =>
            {
                terminal.Output.Write(solved.Text);
                terminal.Output.Flush();
                (failed, warning) = (failed + solved.Failed, warning ?? solved.Warning);
            }
        );
        if (table.Percentage is { } percentage)
            terminal.Note($"note: a per cent sign means hundredths, as in {percentage}");
        if (warning is not null)
            terminal.Warn($"in at least one row, {warning}");
        if (failed > 0)
            terminal.Warn($"{failed} {(failed == 1 ? "row" : "rows")} failed. The status column says why");
    }

    private static SolvedRows Solve(string[][] rows, ParameterTable table, SweepPlan plan, Job job)
    {
        var (columns, faults) = table.Read(rows);
        var batch = plan.Solve(columns, rows.Length, threads: 1, job);
        var text = new StringBuilder();
        for (var row = 0; row < rows.Length; row++)
        {
            var failure = faults[row] ?? batch.Failures.GetValueOrDefault(row);
            foreach (var column in batch.Results)
            {
                (failure is null ? text.Append(CultureInfo.InvariantCulture, $"{column[row] + 0.0:R}") : text).Append(
                    ','
                );
            }

            text.Append(failure is null ? "ok" : Csv.Cell($"failed: {failure}")).Append('\n');
        }
        return new(text, batch.Failures.Count, batch.Warnings.OrderBy(each => each.Key).FirstOrDefault().Value);
    }

    private static (int Skip, int Take) Range(string? text) =>
        text is null ? (0, int.MaxValue)
        : text.Split("..") is [var from, var to]
        && int.TryParse(from, out var first)
        && int.TryParse(to, out var last)
        && first >= 1
        && last >= first
            ? (first - 1, last - first + 1)
        : throw new InputException(
            $"--rows takes FIRST..LAST, counted from 1, as in --rows 1..1000, but got '{Names.Shortened(text)}'"
        );

    private sealed record SolvedRows(StringBuilder Text, int Failed, string? Warning);
}
