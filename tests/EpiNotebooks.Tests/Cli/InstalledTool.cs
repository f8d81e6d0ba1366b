using System.Diagnostics;

namespace EpiNotebooks.Tests;

/// <summary>The tool, packed and installed from a local feed, and a folder that it has made and run.</summary>
public sealed class InstalledTool : IAsyncLifetime, IDisposable
{
    public Scratch Scratch { get; } = new();

    public string Feed => Scratch.PathOf("feed");

    public string Program => Scratch.PathOf("tools/epi");

    public string Work => Scratch.PathOf("my work");

    public Finished FirstRun { get; private set; }

    public async Task InitializeAsync()
    {
        string[] pack = ["pack", "-c", Repository.Configuration, "--no-build", $"-p:PackageOutputPath={Feed}"];
        (await Commands.Start("dotnet", pack).Run()).Succeeded();
        Scratch.Write(
            "nuget.config",
            $"<configuration><packageSources><add key=\"local\" value=\"{Feed}\" /></packageSources></configuration>"
        );
        string[] install = ["tool", "install", "EpiNotebooks.Cli", "--tool-path", "tools", "--source", Feed];
        (await Start("dotnet", install).In(Scratch.Folder).Run()).Succeeded();
        (await Start(Program, "new", Work).In(Scratch.Folder).Run()).Succeeded();
        FirstRun = await Run(Program, "run", "notebooks/mine", "notebooks/learn/2-threshold.ipynb");
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Scratch.Dispose();

    public async Task<Finished> Run(string program, params string[] arguments) =>
        (await Start(program, arguments).Run()).Succeeded();

    /// <summary>
    /// In the folder, with a package cache of its own, so that this build of our packages is used, and is not left
    /// behind.
    /// </summary>
    public ProcessStartInfo Start(string program, params string[] arguments)
    {
        var start = Commands.Start(program, arguments).In(Work);
        start.Environment["NUGET_FALLBACK_PACKAGES"] = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        start.Environment["NUGET_PACKAGES"] = Scratch.PathOf("packages");
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(
            Path.Combine(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "../../..")
        );
        return start;
    }
}
