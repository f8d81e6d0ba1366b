namespace EpiNotebooks.Tests;

/// <summary>Something costly: made when a test first asks for it, and kept until all tests have run.</summary>
internal sealed class Once<T>(Func<Task<T>> make)
    where T : IAsyncDisposable
{
    private readonly Lazy<Task<T>> _made = new(async () =>
    {
        var made = await Task.Run(make);
        Suite.DisposeAtTheEnd(made);
        return made;
    });

    public Task<T> Get() => _made.Value;
}
