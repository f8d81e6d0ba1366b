using System.CommandLine;

namespace EpiNotebooks.Cli;

internal static class DoctorVerb
{
    private static readonly Option<bool> Fix = new("--fix")
    {
        Description = "Puts the Polyglot extension's tool manifest where it looks for it",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "doctor",
            "Checks the SDK, the library, VS Code, Jupyter and the data, and says what to do"
        )
        {
            Fix,
        };
        command.SetAction(parsed =>
        {
            var findings = Checkup.Of(Machine.Current, parsed.GetValue(Fix)).ToArray();
            foreach (var line in findings.SelectMany(finding => finding.Lines()))
                terminal.Output.WriteLine(line);
            return findings.Any(finding => finding.Health == Health.Problem) ? Program.FailedRun : Program.Success;
        });
        return command;
    }
}
