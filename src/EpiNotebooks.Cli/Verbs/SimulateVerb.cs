using System.CommandLine;

namespace EpiNotebooks.Cli;

internal static class SimulateVerb
{
    private static readonly Option<string> Every = new("--every")
    {
        Description = "The time between rows [default: 1]",
        HelpName = "DT",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("simulate", "Solves a model and writes its states as CSV")
        {
            Arguments.ModelFile,
            Arguments.Until,
            Every,
            Arguments.Tolerance,
            Arguments.Set,
            Arguments.Input,
            Arguments.Origin,
        };
        command.SetAction(parsed =>
        {
            var model = parsed.Model(terminal);
            var tolerance = parsed.Number(Arguments.Tolerance) ?? WorkOptions.DefaultTolerance;
            var rows = model.Sample(
                parsed.Number(Arguments.Until)!.Value,
                parsed.Number(Every) ?? 1,
                tolerance,
                warn: terminal.Warn
            );
            StateCsv.Write(terminal.Output, model.States, rows);
        });
        return command;
    }
}
