using System.Runtime.InteropServices;

namespace EpiNotebooks.Cli;

/// <summary>What the doctor looks at. Tests make one up for each operating system.</summary>
/// <param name="Platform">Decides where programs keep their files.</param>
/// <param name="Home">The user's home folder.</param>
/// <param name="Folder">The working folder.</param>
/// <param name="Variables">Looks up an environment variable.</param>
internal sealed record Machine(OSPlatform Platform, string Home, string Folder, Func<string, string?> Variables)
{
    public static Machine Current =>
        new(
            OperatingSystem.IsWindows() ? OSPlatform.Windows
                : OperatingSystem.IsMacOS() ? OSPlatform.OSX
                : OSPlatform.Linux,
            Environment.GetFolderPath(
                Environment.SpecialFolder.UserProfile,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            Environment.CurrentDirectory,
            Environment.GetEnvironmentVariable
        );

    public bool IsWindows => Platform == OSPlatform.Windows;

    public bool IsMac => Platform == OSPlatform.OSX;

    /// <summary>Where desktop programs keep their settings.</summary>
    public string Settings =>
        IsWindows ? Variable("APPDATA") ?? InHome("AppData", "Roaming")
        : IsMac ? InHome("Library", "Application Support")
        : Variable("XDG_CONFIG_HOME") ?? InHome(".config");

    /// <summary>Where programs that follow the XDG convention keep their data.</summary>
    public string SharedData => Variable("XDG_DATA_HOME") ?? InHome(".local", "share");

    public string? Variable(string name) => Variables(name) is { Length: > 0 } value ? value : null;

    public string InHome(params string[] parts) => Path.Combine([Home, .. parts]);

    /// <summary>The folders that a variable such as PATH lists.</summary>
    public string[] Listed(string variable) =>
        (Variable(variable) ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A program on the PATH, or null.</summary>
    public string? Program(string name)
    {
        string[] files = IsWindows ? [name + ".exe", name + ".cmd"] : [name];
        return Listed("PATH")
            .SelectMany(folder => files.Select(file => Path.Combine(folder, file)))
            .FirstOrDefault(File.Exists);
    }
}
