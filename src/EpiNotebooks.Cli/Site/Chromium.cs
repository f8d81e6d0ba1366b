using PuppeteerSharp;

namespace EpiNotebooks.Cli;

/// <summary>The installed browser, headless, for driving whole pages.</summary>
internal static class Chromium
{
    public const string Setting = InstalledBrowser.Setting;

    /// <summary>The program, or null if there is none.</summary>
    public static string? Find() => InstalledBrowser.Find();

    /// <summary>Puppeteer gives it a new profile.</summary>
    public static Task<IBrowser> Launch(string program) =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = program,
                Headless = true,
                Args = InstalledBrowser.Flags,
            }
        );
}
