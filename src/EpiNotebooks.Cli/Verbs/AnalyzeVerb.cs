using System.CommandLine;
using System.Text.Json.Nodes;

namespace EpiNotebooks.Cli;

internal static class AnalyzeVerb
{
    private static readonly Option<string> Hopf = new("--hopf") { Description = "Finds the Hopf points along a parameter", HelpName = "p=LO..HI" };

    public static Command Create(Terminal terminal)
    {
        var command = new Command("analyze", "Writes R0, its elasticities, the equilibria and Hopf points as JSON")
        {
            Arguments.ModelFile, Hopf, Arguments.Set,
        };
        command.SetAction(parsed =>
        {
            var model = parsed.Model();
            var range = parsed.GetValue(Hopf) is { } text ? Range(model, text) : null;
            terminal.Output.WriteLine(Json.Text(Report(model, range, terminal)));
        });
        return command;
    }

    private static JsonObject Report(Model model, ParameterRange? range, Terminal terminal)
    {
        if (model.Equations.UsesTime) terminal.Warn("the rates depend on time. They are analysed as they are at t = 0");
        var r0 = model.Equations.Infected.Length == 0 ? null : IfDefined(() => Json.Number(model.R0()));
        var diagram = range is null ? null : new BifurcationDiagram(model, range);
        foreach (var warning in diagram?.Warnings ?? []) terminal.Warn(warning);
        return new JsonObject
        {
            ["r0"] = r0,
            ["elasticities"] = (r0 is null ? null : IfDefined(() => Json.Named(model.Elasticities()))) ?? new JsonObject(),
            ["equilibria"] = Json.List(model.Equilibria(), Describe),
            ["hopf"] = Json.List(diagram?.HopfPoints ?? [], Describe),
        };

        JsonNode? IfDefined(Func<JsonNode?> compute)
        {
            try
            {
                return compute();
            }
            catch (Exception error) when (error is AnalysisException or InputException)
            {
                terminal.Warn(error.Message);
                return null;
            }
        }
    }

    private static JsonObject Describe(Equilibrium equilibrium) => new()
    {
        ["state"] = Json.Named(equilibrium.State),
        ["stable"] = equilibrium.IsStable,
        ["isolated"] = equilibrium.IsIsolated,
        ["eigenvalues"] = Json.List(equilibrium.Roots ?? [], root => new JsonObject { ["re"] = root.Real, ["im"] = root.Imaginary }),
    };

    private static JsonObject Describe(HopfPoint point) => new()
    {
        ["value"] = point.Value,
        ["omega"] = point.Omega,
        ["l1"] = Json.Number(point.L1),
        ["state"] = Json.Named(point.Equilibrium.State),
    };

    private static ParameterRange Range(Model model, string text) =>
        text.Split('=', 2) is [var name, var ends] && ends.Split("..") is [var low, var high]
            ? ParameterRange.Of(model, (name, Arguments.Number(low, "--hopf"), Arguments.Number(high, "--hopf")))
            : throw new InputException($"--hopf takes p=LO..HI, as in --hopf tau=0..80, but got '{Names.Shortened(text)}'");
}
