using System.ComponentModel;
using System.Diagnostics;

namespace EpiNotebooks.Cli;

/// <summary>Each thing that a notebook needs in order to open.</summary>
internal static class Checkup
{
    private const int SdkVersion = 10;
    private const string KernelName = ".net-csharp";
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public static IEnumerable<Finding> Of(Machine machine, bool fix) =>
        [Sdk(InstalledSdks(machine)), Library(machine), .. Editors(machine, fix), Jupyter(machine), Browser(), Data()];

    /// <summary>From the lines of "dotnet --list-sdks", which are null if there is no such command.</summary>
    public static Finding Sdk(string[]? listing)
    {
        const string Subject = ".NET SDK";
        var advice =
            $"Install the .NET {SdkVersion} SDK from https://dotnet.microsoft.com/download, "
            + "and put dotnet on the PATH.";
        if (listing is null)
            return new(Health.Problem, Subject, "the command dotnet does not run from the PATH", advice);
        var versions = listing.Select(line => line.Split(' ')[0]).ToArray();
        return
            versions.LastOrDefault(version => version.StartsWith($"{SdkVersion}.", StringComparison.Ordinal))
                is { } usable
            ? new(Health.Ok, Subject, usable)
            : new(
                Health.Problem,
                Subject,
                versions.Length == 0 ? "there is none" : $"there is only {string.Join(", ", versions)}",
                advice
            );
    }

    public static Finding Library(Machine machine)
    {
        const string Subject = "Library";
        if (NotebookSearch.Workspace(machine.Folder) is not { } root)
        {
            return new(
                Health.Note,
                Subject,
                "this is not a folder of notebooks",
                "Go into the repository, or into a folder made by: epi new DIR"
            );
        }

        var library = Path.Combine(root, "notebooks", ".lib");
        var isCheckout = Directory.Exists(Path.Combine(root, "src", "EpiNotebooks"));
        var advice = isCheckout
            ? "Run: dotnet build -c Release. Then restart any open kernel."
            : "Make a new folder with epi new DIR, and copy notebooks/.lib from there.";
        var lists = Directory.Exists(library) ? Directory.GetFiles(library, "*.csx") : [];
        if (lists.Length == 0)
            return new(Health.Problem, Subject, "it is not built yet", advice);
        var assemblies = lists
            .SelectMany(list => NewVerb.Referenced(File.ReadAllText(list)))
            .Select(file => Path.Combine(library, file))
            .ToArray();
        if (assemblies.FirstOrDefault(file => !File.Exists(file)) is { } missing)
            return new(Health.Problem, Subject, $"{missing} is missing", advice);
        return assemblies.Any(file => IsOlderThanItsSource(file, root))
            ? new(Health.Problem, Subject, "its source has changed since it was built", advice)
            : new(Health.Ok, Subject, $"built, in {library}");
    }

    public static IEnumerable<Finding> Editors(Machine machine, bool fix) =>
        Editor
            .On(machine)
            .Select(editor => new ExtensionManifest(editor).Examine(fix))
            .DefaultIfEmpty(
                new(
                    Health.Note,
                    "VS Code",
                    "none was found",
                    "To use it, install it and start it once. Then run: epi doctor --fix"
                )
            );

    public static Finding Jupyter(Machine machine)
    {
        const string Subject = "Jupyter";
        const string Restore = "dotnet tool restore";
        const string Install = $"jupyter kernelspec install --user --name {KernelName} jupyter/epinotebooks";
        var spec = JupyterFolders(machine)
            .Select(folder => Path.Combine(folder, "kernels", KernelName, "kernel.json"))
            .FirstOrDefault(File.Exists);
        if (spec is null)
        {
            var first = machine.Program("jupyter") is null ? "install JupyterLab, and " : "";
            return new(
                Health.Note,
                Subject,
                "the C# kernel is not installed",
                $"To use it, {first}run: {Restore}, and then: {Install}"
            );
        }
        var packages = machine.Variable("NUGET_PACKAGES") ?? machine.InHome(".nuget", "packages");
        var isGlobal = Directory.Exists(machine.InHome(".dotnet", "tools", ".store", "microsoft.dotnet-interactive"));
        if (!isGlobal && !Directory.Exists(Path.Combine(packages, "microsoft.dotnet-interactive")))
        {
            return new(
                Health.Problem,
                Subject,
                "the kernel is listed, but its program is not installed",
                $"Run: {Restore}"
            );
        }

        var text = File.ReadAllText(spec);
        var fault =
            !text.Contains("--http-local-only", StringComparison.Ordinal) ? "listens on every network interface"
            : !text.Contains("\"interrupt_mode\"", StringComparison.Ordinal) ? "loses its variables when you press Stop"
            : null;
        return fault is null
            ? new(Health.Ok, Subject, $"the kernel is in {spec}")
            : new(Health.Note, Subject, $"the kernel in {spec} {fault}", $"Replace it with ours: {Install}");
    }

    private static Finding Browser() =>
        InstalledBrowser.Find() is { } program
            ? new(Health.Ok, "Browser", program)
            : new(
                Health.Note,
                "Browser",
                InstalledBrowser.Absence,
                "Only saving a chart, and the pictures in stored notebooks, need it."
            );

    private static Finding Data()
    {
        const string Subject = "Data";
        var missing = new List<string>();
        foreach (var entry in Catalogue.Entries)
        {
            try
            {
                Catalogue.Read(entry.File);
            }
            catch (MissingDataException)
            {
                missing.Add(entry.File);
            }
            catch (InputException error)
            {
                return new(Health.Problem, Subject, error.Message);
            }
        }
        return missing.Count == 0
            ? new(
                Health.Ok,
                Subject,
                $"all {Catalogue.Entries.Length} series are in {Catalogue.Mirror ?? Catalogue.Cache}"
            )
            : new(
                Health.Note,
                Subject,
                $"not downloaded: {string.Join(", ", missing)}",
                "Only notebooks/explore needs them. Run: epi data get"
            );
    }

    private static string[]? InstalledSdks(Machine machine)
    {
        if (machine.Program("dotnet") is not { } dotnet)
            return null;
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(dotnet, "--list-sdks") { RedirectStandardOutput = true }
            )!;
            var listing = process.StandardOutput.ReadToEndAsync();
            if (listing.Wait(Patience))
            {
                return listing.Result.Split(
                    '\n',
                    StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
                );
            }

            process.Kill();
            return null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static bool IsOlderThanItsSource(string assembly, string root)
    {
        var project = new DirectoryInfo(Path.Combine(root, "src", Path.GetFileNameWithoutExtension(assembly)));
        return project.Exists
            && project
                .EnumerateDirectories()
                .Where(folder => folder.Name is not ("bin" or "obj"))
                .SelectMany(folder => folder.EnumerateFiles("*.cs", SearchOption.AllDirectories))
                .Any(source => source.LastWriteTimeUtc > File.GetLastWriteTimeUtc(assembly));
    }

    /// <summary>In the order in which Jupyter searches them.</summary>
    private static IEnumerable<string> JupyterFolders(Machine machine)
    {
        var user =
            machine.IsWindows ? Path.Combine(machine.Settings, "jupyter")
            : machine.IsMac ? machine.InHome("Library", "Jupyter")
            : Path.Combine(machine.SharedData, "jupyter");
        string?[] prefixes = [machine.Variable("VIRTUAL_ENV"), machine.Variable("CONDA_PREFIX"), "/usr/local", "/usr"];
        var shared = prefixes.OfType<string>().Select(prefix => Path.Combine(prefix, "share", "jupyter"));
        return [.. machine.Listed("JUPYTER_PATH"), machine.Variable("JUPYTER_DATA_DIR") ?? user, .. shared];
    }
}
