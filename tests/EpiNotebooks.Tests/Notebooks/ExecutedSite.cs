using System.Text.Json.Nodes;

namespace EpiNotebooks.Tests;

/// <summary>Every notebook, executed once for all the tests that read the results.</summary>
public sealed class ExecutedSite : IAsyncLifetime, IDisposable
{
    private readonly Scratch _scratch = new();

    public Finished Run { get; private set; }

    public JsonNode[] Claims => [.. JsonNode.Parse(File.ReadAllText(PathOf("claims.json"))).AsArray()];

    public string PathOf(string name) => _scratch.PathOf(name);

    public async Task InitializeAsync() =>
        Run = await Commands.Epi("run", Repository.PathOf("notebooks"), "--out", _scratch.Folder, "--timeout", "600");

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _scratch.Dispose();
}
