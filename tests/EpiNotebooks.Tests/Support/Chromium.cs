using PuppeteerSharp;

namespace EpiNotebooks;

/// <summary>The installed browser, headless, for driving whole pages. The benchmarks compile this file too.</summary>
internal static class Chromium
{
    /// <summary>A wait is one command to the browser, so none can be longer than this.</summary>
    public const int PatienceMilliseconds = 900_000;

    public static bool IsInstalled => InstalledBrowser.Find() is not null;

    /// <summary>Puppeteer gives it a new profile.</summary>
    public static Task<IBrowser> Launch() =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = InstalledBrowser.Find() ?? throw new IOException(InstalledBrowser.Absence),
                Headless = true,
                ProtocolTimeout = PatienceMilliseconds,
                Args = InstalledBrowser.Flags,
            }
        );
}
