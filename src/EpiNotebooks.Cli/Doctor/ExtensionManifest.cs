using System.Text.Json;
using System.Text.Json.Nodes;

namespace EpiNotebooks.Cli;

/// <summary>
/// The tool manifest of the Polyglot Notebooks extension. At each launch the extension makes one, unless it finds it in
/// ".config". From SDK 10.0.102 the new file lands beside that folder, so the second launch finds it in the way and
/// fails.
/// </summary>
internal sealed class ExtensionManifest(Editor editor)
{
    private const string FileName = "dotnet-tools.json";
    private const string Empty = "{\n  \"version\": 1,\n  \"isRoot\": true,\n  \"tools\": {}\n}\n";
    private const string RunFix = "Run: epi doctor --fix";

    private readonly string _storage = Path.Combine(
        editor.DataFolder,
        "User",
        "globalStorage",
        "ms-dotnettools.dotnet-interactive-vscode"
    );

    private string Wanted => Path.Combine(_storage, ".config", FileName);

    private string Stray => Path.Combine(_storage, FileName);

    public Finding Examine(bool fix)
    {
        try
        {
            var existing = new[] { Wanted, Stray }.FirstOrDefault(File.Exists);
            if (existing is not null && !IsManifest(existing))
            {
                return Report(
                    Health.Problem,
                    $"{existing} is not a tool manifest",
                    "Delete or rename that file. Then run: epi doctor --fix"
                );
            }

            if (existing == Wanted)
                return Report(Health.Ok, "the Polyglot extension's manifest is in place");
            if (fix)
                return Repair(isLaunched: existing == Stray);
            return existing == Stray
                ? Report(
                    Health.Problem,
                    $"the Polyglot extension will offer no kernel, because {Stray} is in its way",
                    RunFix
                )
                : Report(
                    Health.Problem,
                    "the Polyglot extension has no manifest yet, so it would work on its first launch only",
                    RunFix
                );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Report(
                Health.Problem,
                $"the manifest {Wanted} is out of reach: {error.Message}",
                "Clear that obstacle. Then run: epi doctor --fix"
            );
        }
    }

    private Finding Repair(bool isLaunched)
    {
        const string Restart = "If the editor is open, restart it.";
        if (!isLaunched)
        {
            AtomicFile.Write(Wanted, stream => stream.Write(Encodings.Utf8.GetBytes(Empty)), overwrite: false);
            return Report(Health.Fixed, $"created {Wanted}", Restart);
        }
        Directory.CreateDirectory(Path.GetDirectoryName(Wanted)!);
        File.Move(Stray, Wanted, overwrite: false);
        return Report(Health.Fixed, $"moved {Stray} to {Wanted}", Restart);
    }

    private static bool IsManifest(string path)
    {
        try
        {
            return JsonNode.Parse(File.ReadAllText(path)) is JsonObject;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private Finding Report(Health health, string state, string? advice = null) =>
        new(health, editor.Name, state, advice);
}
