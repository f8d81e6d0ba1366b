using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace EpiNotebooks.Tests;

public sealed class DoctorTests : IDisposable
{
    private const string Storage = "User/globalStorage/ms-dotnettools.dotnet-interactive-vscode";
    private const string Installed =
        """{ "version": 1, "isRoot": true, "tools": { "microsoft.dotnet-interactive": {} } }""";

    private readonly Scratch _home = new();
    private readonly Dictionary<string, string> _variables = [];

    public static TheoryData<string, string> DataFolders =>
        new()
        {
            { "LINUX", ".config/Code" },
            { "LINUX", ".config/Code - Insiders" },
            { "LINUX", ".vscode-server/data" },
            { "LINUX", ".vscode-server-insiders/data" },
            { "LINUX", ".local/share/code-server" },
            { "OSX", "Library/Application Support/Code" },
            { "OSX", "Library/Application Support/Code - Insiders" },
            { "OSX", ".vscode-server/data" },
            { "WINDOWS", "AppData/Roaming/Code" },
            { "WINDOWS", "AppData/Roaming/Code - Insiders" },
            { "WINDOWS", ".vscode-server/data" },
        };

    public void Dispose() => _home.Dispose();

    [Theory]
    [MemberData(nameof(DataFolders))]
    public void After_the_first_launch_the_manifest_is_moved_and_only_on_request(string platform, string data)
    {
        var stray = _home.Write($"{data}/{Storage}/dotnet-tools.json", Installed);
        Assert.Equal(Health.Problem, Editor(platform, fix: false).Health);
        Assert.Equal([Path.GetFullPath(stray)], Files());

        Mentions(Editor(platform, fix: true).State, "moved", ".config");
        Assert.Equal(Installed, File.ReadAllText(_home.PathOf($"{data}/{Storage}/.config/dotnet-tools.json")));
        Assert.Single(Files());
        Assert.Equal(Health.Ok, Editor(platform, fix: true).Health);
    }

    [Theory]
    [MemberData(nameof(DataFolders))]
    public void Before_the_first_launch_an_empty_manifest_is_made(string platform, string data)
    {
        Directory.CreateDirectory(_home.PathOf(data));
        Assert.Equal(Health.Fixed, Editor(platform, fix: true).Health);
        var manifest = JsonNode.Parse(File.ReadAllText(_home.PathOf($"{data}/{Storage}/.config/dotnet-tools.json")));
        Assert.Equal(
            (1, true, 0),
            ((int)manifest["version"], (bool)manifest["isRoot"], manifest["tools"].AsObject().Count)
        );
    }

    [Theory]
    [InlineData("LINUX", "XDG_CONFIG_HOME")]
    [InlineData("WINDOWS", "APPDATA")]
    public void An_editor_that_never_ran_is_known_by_its_extensions_and_follows_the_variables(
        string platform,
        string variable
    )
    {
        Assert.Equal(Health.Note, Editor(platform, fix: true).Health);
        Assert.Empty(Directory.GetFileSystemEntries(_home.Folder));

        Directory.CreateDirectory(_home.PathOf(".vscode/extensions"));
        _variables[variable] = _home.PathOf("elsewhere");
        Editor(platform, fix: true);
        Assert.True(File.Exists(_home.PathOf($"elsewhere/Code/{Storage}/.config/dotnet-tools.json")));
    }

    [Theory]
    [InlineData(".config/dotnet-tools.json", "{}", "Ok")]
    [InlineData(".config/dotnet-tools.json", "{ cut", "Problem")]
    [InlineData(".config", "a file in the way", "Problem")]
    public void Nothing_is_overwritten(string name, string content, string health)
    {
        var kept = _home.Write($".config/Code/{Storage}/{name}", content);
        var stray = _home.Write($".config/Code/{Storage}/dotnet-tools.json", Installed);
        Assert.Equal(health, Editor("LINUX", fix: true).Health.ToString());
        Assert.Equal((content, Installed), (File.ReadAllText(kept), File.ReadAllText(stray)));
    }

    [Fact]
    public void An_old_or_missing_sdk_is_a_problem()
    {
        Assert.Equal("10.0.401", Checkup.Sdk(["8.0.100 [/sdk]", "10.0.401 [/sdk]"]).State);
        Assert.All(
            [
                ["9.0.300 [/sdk]"],
                [],
                null,
            ],
            (string[] listing) => Mentions(Checkup.Sdk(listing).Advice, "Install the .NET 10 SDK")
        );
    }

    [Fact]
    public void The_library_must_be_built_whole_and_newer_than_its_source()
    {
        _home.Write("notebooks/setup.csx", "");
        var source = _home.Write("src/EpiNotebooks/Models/Model.cs", "");
        Mentions(Checkup.Library(On("LINUX")).Advice, "dotnet build -c Release");
        _home.Write("notebooks/.lib/list.csx", "#r \"EpiNotebooks.dll\"");
        Mentions(Checkup.Library(On("LINUX")).State, "EpiNotebooks.dll is missing");
        _home.Write("notebooks/.lib/EpiNotebooks.dll", "");
        Assert.Equal(Health.Ok, Checkup.Library(On("LINUX")).Health);
        File.SetLastWriteTimeUtc(source, DateTime.UtcNow.AddHours(1));
        Mentions(Checkup.Library(On("LINUX")).State, "has changed");
    }

    [Theory]
    [InlineData("LINUX", ".local/share/jupyter")]
    [InlineData("OSX", "Library/Jupyter")]
    [InlineData("WINDOWS", "AppData/Roaming/jupyter")]
    public void Jupyter_needs_the_kernel_and_its_program(string platform, string folder)
    {
        _home.Write(
            $"{folder}/kernels/.net-csharp/kernel.json",
            File.ReadAllText(Repository.PathOf("jupyter/epinotebooks/kernel.json"))
        );
        Mentions(Checkup.Jupyter(On(platform)).Advice, "dotnet tool restore");
        Directory.CreateDirectory(_home.PathOf(".nuget/packages/microsoft.dotnet-interactive"));
        Assert.Equal(Health.Ok, Checkup.Jupyter(On(platform)).Health);
    }

    [UnixFact]
    public async Task The_command_reports_each_part_and_fails_until_the_repair_is_made()
    {
        _home.Write($".vscode-server/data/{Storage}/dotnet-tools.json", Installed);
        var before = await Doctor();
        Assert.Equal(1, before.Code);
        Mentions(
            before.Output,
            ".NET SDK: 10.",
            "Library:",
            "VS Code Server:",
            "epi doctor --fix",
            "Jupyter:",
            "epi data get"
        );
        Mentions((await Doctor("--fix")).Succeeded().Output, "moved");
        (await Doctor()).Succeeded();

        Task<Finished> Doctor(params string[] options)
        {
            var start = Commands.FreshEpi(["doctor", .. options]).In(_home.Folder);
            foreach (var name in new[] { "HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "EPI_DATA" })
                start.Environment[name] = _home.Folder;
            start.Environment.Remove("VSCODE_PORTABLE");
            return start.Run();
        }
    }

    private Machine On(string platform) =>
        new(OSPlatform.Create(platform), _home.Folder, _home.Folder, _variables.GetValueOrDefault);

    private Finding Editor(string platform, bool fix) => Assert.Single(Checkup.Editors(On(platform), fix));

    private string[] Files() => Directory.GetFiles(_home.Folder, "*", SearchOption.AllDirectories);
}
