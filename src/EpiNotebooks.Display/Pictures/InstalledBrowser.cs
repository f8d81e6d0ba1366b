namespace EpiNotebooks;

/// <summary>A browser of Chromium's family that is already installed. None is ever downloaded.</summary>
internal static class InstalledBrowser
{
    public const string Setting = "EPI_CHROMIUM";

    private static readonly string[] Commands =
    [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "microsoft-edge",
        "chrome.exe",
        "msedge.exe",
    ];

    private static readonly string[] UsualPlaces =
    [
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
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

    /// <summary>Chromium refuses to start its sandbox as root.</summary>
    public static string[] Flags => Environment.IsPrivilegedProcess ? [.. Quiet, "--no-sandbox"] : Quiet;

    /// <summary>Why <see cref="Find"/> found nothing, and what to do.</summary>
    public static string Absence =>
        Chosen is null
            ? $"no Chromium, Chrome or Edge was found. Install one, or set {Setting} to its program"
            : $"{Setting} names {Chosen}, which is not a file";

    private static string? Chosen => Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } path ? path : null;

    /// <summary>The program, or null if there is none.</summary>
    public static string? Find()
    {
        if (Chosen is { } chosen)
            return File.Exists(chosen) ? Path.GetFullPath(chosen) : null;
        return (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(folder => Commands.Select(command => Path.Combine(folder, command)))
            .Concat(UsualPlaces)
            .FirstOrDefault(File.Exists);
    }
}
