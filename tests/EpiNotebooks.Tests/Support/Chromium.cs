using PuppeteerSharp;

namespace EpiNotebooks;

/// <summary>The installed browser, headless, for driving whole pages. The benchmarks compile this file too.</summary>
internal static class Chromium
{
    public static bool IsInstalled => InstalledBrowser.Find() is not null;

    /// <summary>Puppeteer gives it a new profile.</summary>
    public static Task<IBrowser> Launch() =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = InstalledBrowser.Find() ?? throw new IOException(InstalledBrowser.Absence),
                Headless = true,
                Args = InstalledBrowser.Flags,
            }
        );
}
