using System.CommandLine;
using System.Text.Json.Nodes;

namespace EpiNotebooks.Cli;

internal static class DeriveVerb
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("derive", "Writes formulas for R0, the equilibria and their stability as JSON")
        {
            Arguments.ModelFile,
            Arguments.Set,
        };
        command.SetAction(parsed =>
        {
            var model = parsed.WithValues(Model.Load(parsed.GetRequiredValue(Arguments.ModelFile)), terminal);
            terminal.Output.WriteLine(Json.Text(Report(model, terminal)));
        });
        return command;
    }

    private static JsonObject Report(Model model, Terminal terminal)
    {
        var said = new HashSet<string>();
        foreach (var warning in model.Warnings)
            terminal.Warn(warning);
        var derived = model.Derive();
        return new()
        {
            ["disease_free"] = IfAny(() => Named(derived.DiseaseFree)),
            ["r0"] = IfAny(() => derived.R0.ToString()),
            ["elasticities"] = IfAny(() => Named(derived.Elasticities)),
            ["endemic"] = IfAny(() => Json.List(derived.Endemic, Endemic)),
            ["characteristic"] = IfAny(() =>
                new JsonObject
                {
                    ["variable"] = derived.Stability.Variable,
                    ["disease_free"] = Json.List(derived.Stability.Characteristic, factor => factor.ToString()),
                }
            ),
            ["backward"] = IfAny(() => derived.Backward.ToString()),
            ["assumed"] = Json.List(derived.Assumed, each => each),
        };

        JsonNode? IfAny(Func<JsonNode?> part)
        {
            try
            {
                return part();
            }
            catch (AnalysisException missing)
            {
                if (said.Add(missing.Message))
                    terminal.Note($"note: {missing.Message}");
                return null;
            }
        }
    }

    private static JsonObject Endemic(DerivedEndemic endemic) =>
        new()
        {
            ["unknown"] = endemic.Unknown,
            ["equation"] = endemic.Equation?.ToString(),
            ["state"] = Named(endemic.State),
        };

    private static JsonObject Named(NamedFormulas formulas) =>
        new(formulas.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)each.Value.ToString())));
}
