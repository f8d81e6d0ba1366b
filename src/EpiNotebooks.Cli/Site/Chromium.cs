using PuppeteerSharp;

namespace EpiNotebooks.Cli;

/// <summary>A headless browser that is already installed. None is ever downloaded.</summary>
internal static class Chromium
{
    public const string Setting = "EPI_CHROMIUM";

    private static readonly string[] Commands =
    [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "chrome.exe",
        "msedge.exe",
    ];

    private static readonly string[] UsualPlaces =
    [
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        @"C:\Program Files\Google\Chrome\Application\chrome.exe",
        @"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
    ];

    private static readonly string[] Quiet =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    /// <summary>The program, or null if there is none.</summary>
    public static string? Find() =>
        Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } chosen
            ? File.Exists(chosen)
                ? chosen
                : null
            : (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .SelectMany(folder => Commands.Select(command => Path.Combine(folder, command)))
                .Concat(UsualPlaces)
                .FirstOrDefault(File.Exists);

    /// <summary>Puppeteer gives it a new profile. Chromium refuses to start its sandbox as root.</summary>
    public static Task<IBrowser> Launch(string program) =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = program,
                Headless = true,
                Args = Environment.IsPrivilegedProcess ? [.. Quiet, "--no-sandbox"] : Quiet,
            }
        );
}
