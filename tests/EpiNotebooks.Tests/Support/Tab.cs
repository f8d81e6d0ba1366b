using PuppeteerSharp;

namespace EpiNotebooks.Tests;

/// <summary>A page in headless Chromium with no network, and everything that went wrong on it.</summary>
public sealed class Tab(Visitor visitor, IPage page) : IAsyncDisposable
{
    public IPage Page { get; } = page;

    public List<string> Problems { get; } = [];

    public static async Task<Tab> Open()
    {
        var visitor = await Visitor.Arrive();
        var tab = new Tab(visitor, await visitor.NewPage());
        await tab.Page.SetOfflineModeAsync(true);
        tab.Page.Console += (_, logged) => tab.Note(logged.Message.Type == ConsoleType.Error, logged.Message.Text);
        tab.Page.PageError += (_, error) => tab.Note(true, error.Message);
        tab.Page.RequestFailed += (_, failed) => tab.Note(true, $"failed to load {failed.Request.Url}");
        tab.Page.Request += (_, sent) =>
            tab.Note(sent.Request.Url.StartsWith("http", StringComparison.Ordinal), $"asked for {sent.Request.Url}");
        return tab;
    }

    public Task Go(string file) =>
        Page.GoToAsync(new Uri(file).AbsoluteUri, new NavigationOptions { Timeout = 180_000 });

    public Task<int> Count(string selector) =>
        Page.EvaluateFunctionAsync<int>("selector => document.querySelectorAll(selector).length", selector);

    public Task Until(string condition) =>
        Page.WaitForExpressionAsync(condition, new WaitForFunctionOptions { Timeout = 120_000, PollingInterval = 100 });

    public ValueTask DisposeAsync() => visitor.DisposeAsync();

    private void Note(bool isProblem, string text)
    {
        if (isProblem)
        {
            lock (Problems)
                Problems.Add(text);
        }
    }
}
