using System.CommandLine;
using System.Text.Json.Nodes;

namespace EpiNotebooks.Cli;

internal static class AnalyzeVerb
{
    private static readonly Option<string> Hopf = new("--hopf")
    {
        Description = "Finds the Hopf points along a parameter",
        HelpName = "p=LO..HI",
    };

    private static readonly Option<string> OrbitAt = new("--orbit-at")
    {
        Description = "Finds each Hopf point's periodic orbit at p = V",
        HelpName = "V",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "analyze",
            "Writes R0, its elasticities, the equilibria, Hopf points and orbits as JSON"
        )
        {
            Arguments.ModelFile,
            Hopf,
            OrbitAt,
            Arguments.Set,
            Arguments.Input,
            Arguments.Origin,
        };
        command.SetAction(parsed =>
        {
            var model = WithoutEvents(parsed.Model(terminal), terminal);
            var range = parsed.GetValue(Hopf) is { } text ? Range(model, text) : null;
            var orbitAt = parsed.Number(OrbitAt);
            if (orbitAt is { } value)
            {
                _ = model.With(
                    (
                        range?.Name
                            ?? throw new InputException("--orbit-at needs --hopf p=LO..HI, which names the parameter"),
                        value
                    )
                );
            }

            terminal.Output.WriteLine(Json.Text(Report(model, range, orbitAt, terminal)));
        });
        return command;
    }

    private static Model WithoutEvents(Model model, Terminal terminal)
    {
        foreach (var warning in model.Warnings)
            terminal.Warn(warning);
        if (model.Equations.Events is [var first, .. var others])
        {
            var events = others.Length == 0 ? $"the event {first}" : $"the events {first} and {others.Length} more";
            terminal.Warn(
                $"an analysis of the long run cannot honour {events}. These results are for the model before any event"
            );
        }
        return model.WithoutEvents();
    }

    private static JsonObject Report(Model model, ParameterRange? range, double? orbitAt, Terminal terminal)
    {
        if (model.Equations.UsesTime)
            terminal.Warn("the rates depend on time. They are analysed as they are at t = 0");
        var r0 = model.Equations.Infected.Length == 0 ? null : IfDefined(() => Json.Number(model.R0()));
        var diagram = range is null ? null : new BifurcationDiagram(model, range);
        foreach (var warning in diagram?.Warnings ?? [])
            terminal.Warn(warning);
        return new JsonObject
        {
            ["r0"] = r0,
            ["elasticities"] = (r0 is null ? null : IfDefined(() => Json.Named(model.Elasticities())))
                ?? new JsonObject(),
            ["equilibria"] = Json.List(model.Equilibria(), Describe),
            ["hopf"] = Json.List(diagram?.HopfPoints ?? [], Describe),
            ["orbits"] = orbitAt is { } value ? Orbits(diagram!.HopfPoints, value, terminal) : [],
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

    private static JsonObject Describe(Equilibrium equilibrium) =>
        new()
        {
            ["state"] = Json.Named(equilibrium.State),
            ["stable"] = equilibrium.IsStable,
            ["isolated"] = equilibrium.IsIsolated,
            ["eigenvalues"] = Json.List(equilibrium.Roots ?? [], root => new JsonObject
            {
                ["re"] = root.Real,
                ["im"] = root.Imaginary,
            }),
        };

    private static JsonObject Describe(HopfPoint point) =>
        new()
        {
            ["value"] = point.Value,
            ["omega"] = point.Omega,
            ["l1"] = Json.Number(point.L1),
            ["state"] = Json.Named(point.Equilibrium.State),
        };

    private static JsonArray Orbits(IReadOnlyList<HopfPoint> points, double value, Terminal terminal)
    {
        var found = Parallelism.Map(points, hopf => OrbitsAt(hopf, value));
        foreach (var problem in found.Select(each => each.Problem).OfType<string>())
            terminal.Warn(problem);
        return [.. found.SelectMany(each => each.Orbits)];
    }

    private static (JsonObject[] Orbits, string? Problem) OrbitsAt(HopfPoint hopf, double value)
    {
        try
        {
            var range = hopf.Range with
            {
                Low = Math.Min(hopf.Range.Low, value),
                High = Math.Max(hopf.Range.High, value),
            };
            var branch = new OrbitBranch(hopf, range);
            // A branch that sets out away from the value may fold outside the range, and come back.
            if (
                branch is { Problem: null, Orbits: [var first, .., var last] }
                && (first.Value - hopf.Value) * (value - hopf.Value) < 0
                && !hopf.IsSupercritical
                && (last.Value == range.Low || last.Value == range.High)
                && (last.Value - hopf.Value) * (value - hopf.Value) < 0
            )
            {
                branch = new OrbitBranch(hopf, range.Widened());
            }

            return ([.. branch.At(value).Select(orbit => Describe(hopf, orbit))], branch.Problem);
        }
        catch (AnalysisException error)
        {
            return ([], error.Message);
        }
    }

    private static JsonObject Describe(HopfPoint hopf, Orbit orbit) =>
        new()
        {
            ["hopf"] = hopf.Value,
            ["period"] = orbit.Period,
            ["min"] = Json.Named(new(orbit.Model.Definition.States, [.. orbit.Model.States.Select(orbit.Min)])),
            ["max"] = Json.Named(new(orbit.Model.Definition.States, [.. orbit.Model.States.Select(orbit.Max)])),
            ["multiplier"] = orbit.LeadingMultiplier,
            ["stable"] = orbit.IsStable,
        };

    private static ParameterRange Range(Model model, string text) =>
        text.Split('=', 2) is [var name, var ends] && ends.Split("..") is [var low, var high]
            ? ParameterRange.Of(model, (name, Arguments.Number(low, "--hopf"), Arguments.Number(high, "--hopf")))
            : throw new InputException(
                $"--hopf takes p=LO..HI, as in --hopf tau=0..80, but got '{Names.Shortened(text)}'"
            );
}
