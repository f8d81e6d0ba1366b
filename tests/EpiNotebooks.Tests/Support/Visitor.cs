using PuppeteerSharp;

namespace EpiNotebooks.Tests;

/// <summary>Someone at the one Chromium that all tests share, with storage, cookies and a cache of their own.</summary>
public sealed class Visitor(IBrowserContext context) : IAsyncDisposable
{
    private static readonly Once<IBrowser> Browser = new(Chromium.Launch);

    public static async Task<Visitor> Arrive() => new(await (await Browser.Get()).CreateBrowserContextAsync());

    public async Task<IPage> NewPage()
    {
        var page = await context.NewPageAsync();
        // Another test's window must not take the keyboard from this one.
        await page.Client.SendAsync("Emulation.setFocusEmulationEnabled", new { enabled = true });
        return page;
    }

    public async Task SaveDownloadsIn(string folder)
    {
        var session = await context.Browser.CreateCDPSessionAsync();
        await session.SendAsync(
            "Browser.setDownloadBehavior",
            new
            {
                behavior = "allow",
                browserContextId = context.Id,
                downloadPath = folder,
            }
        );
    }

    public async ValueTask DisposeAsync() => await context.CloseAsync();
}
