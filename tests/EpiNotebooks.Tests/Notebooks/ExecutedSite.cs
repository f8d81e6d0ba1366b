using System.Text.Json.Nodes;

namespace EpiNotebooks.Tests;

/// <summary>Every notebook, executed once for all the tests that read the results or open the pages.</summary>
internal sealed class ExecutedSite(ServedSite pages, Finished run) : IAsyncDisposable
{
    private static readonly Once<ExecutedSite> Shared = new(async () =>
    {
        var pages = await ServedSite.Empty();
        return new(pages, await pages.Run(Repository.PathOf("notebooks")));
    });

    public ServedSite Pages { get; } = pages;

    public Finished Run { get; } = run;

    public JsonNode[] Claims => [.. JsonNode.Parse(File.ReadAllText(PathOf("claims.json"))).AsArray()];

    public static Task<ExecutedSite> Get() => Shared.Get();

    public string PathOf(string name) => Pages.PathOf(name);

    public ValueTask DisposeAsync() => Pages.DisposeAsync();
}
