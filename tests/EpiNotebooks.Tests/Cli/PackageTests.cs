using System.Diagnostics;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

public sealed class PackageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Installed_from_a_local_feed_the_tool_makes_a_folder_that_runs_and_exports()
    {
        var (feed, work) = (_scratch.PathOf("feed"), _scratch.PathOf("my work"));
        (
            await Start("dotnet", "pack", "-c", Repository.Configuration, "--no-build", $"-p:PackageOutputPath={feed}")
                .Run()
        ).Succeeded();
        Assert.Equal(3, Directory.GetFiles(feed, "*.nupkg").Length);
        _scratch.Write(
            "nuget.config",
            $"<configuration><packageSources><add key=\"local\" value=\"{feed}\" /></packageSources></configuration>"
        );
        await Outside(
            _scratch.Folder,
            "dotnet",
            "tool",
            "install",
            "EpiNotebooks.Cli",
            "--tool-path",
            "tools",
            "--source",
            feed
        );

        var epi = _scratch.PathOf("tools/epi");
        await Outside(_scratch.Folder, epi, "new", work);
        Assert.Equal(
            Repository.Notebooks().Length + 1,
            Directory.GetFiles(work, "*.ipynb", SearchOption.AllDirectories).Length
        );
        Mentions(
            (await Outside(work, epi, "run", "notebooks/mine", "notebooks/learn/2-threshold.ipynb")).Errors,
            "2 reproduced",
            "2-threshold: ran",
            "too: epi serve"
        );
        await ServesLivePages(epi, work);

        // A name that is declared twice, a type, and a loaded file all need care outside a kernel.
        _scratch.Notebook(
            "my work/notebooks/learn/odd",
            "#load \"../setup.csx\"\n#load \"checks.csx\"\nusing EpiNotebooks;",
            "md:Some */ prose",
            "record Pair(int A);\nvar x = 1;",
            "var x = new Pair(2);\nforeach (var y in new[] { 1 }) display(x.A + 40)\n;",
            "var y = 0.25;\nCheck(\"1.1\", y) // last"
        );
        await Outside(work, epi, "export", "notebooks/learn/odd.ipynb");
        Mentions((await Outside(work, "dotnet", "run", "odd.cs")).Output, "42", "is right");
    }

    [Fact]
    public async Task Nothing_of_the_users_is_overwritten()
    {
        var kept = _scratch.Write("plain.cs", "mine");
        (await Epi("new", _scratch.Folder)).Failed(2, "not a new or empty folder");
        (await Epi("export", _scratch.Notebook("plain", "1"), "--out", _scratch.Folder)).Failed(2, "plain.cs exists");
        (await Epi("export", _scratch.Notebook("magic", "#!time\n1"), "--out", kept)).Failed(
            2,
            "cell 1",
            "needs a kernel"
        );
        Assert.Equal("mine", File.ReadAllText(kept));
    }

    private async Task ServesLivePages(string epi, string work)
    {
        using var server = Process.Start(StartOutside(work, epi, "serve", "--port", "0"));
        try
        {
            var address = await server.StandardOutput.ReadLineAsync();
            using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
            Assert.NotEmpty(await client.GetByteArrayAsync(address + "assets/live/runtime/runtime.zip"));
            if (!Chromium.IsInstalled)
                return;
            await using var tab = await LiveTab.Open(address + "my-paper.html?run");
            Assert.Equal("done", await tab.Outcome());
        }
        finally
        {
            server.Kill(entireProcessTree: true);
            await server.WaitForExitAsync();
        }
    }

    private async Task<Finished> Outside(string folder, string program, params string[] arguments) =>
        (await StartOutside(folder, program, arguments).Run()).Succeeded();

    /// <summary>
    /// With a package cache of its own, so that this build of our packages is used, and is not left behind.
    /// </summary>
    private ProcessStartInfo StartOutside(string folder, string program, params string[] arguments)
    {
        var start = Start(program, arguments).In(folder);
        start.Environment["NUGET_FALLBACK_PACKAGES"] = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        start.Environment["NUGET_PACKAGES"] = _scratch.PathOf("packages");
        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(
            Path.Combine(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "../../..")
        );
        return start;
    }
}
