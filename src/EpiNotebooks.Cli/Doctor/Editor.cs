namespace EpiNotebooks.Cli;

/// <summary>
/// One installation of VS Code, or of a server that it connects to, by the folder that holds its "User" folder.
/// </summary>
internal sealed record Editor(string Name, string DataFolder)
{
    private static readonly (string Name, string Folder, string Extensions, string Command)[] Desktops =
    [
        ("VS Code", "Code", ".vscode", "code"),
        ("VS Code Insiders", "Code - Insiders", ".vscode-insiders", "code-insiders"),
    ];

    private static readonly (string Name, string Folder)[] Servers =
    [
        ("VS Code Server", ".vscode-server"),
        ("VS Code Insiders Server", ".vscode-server-insiders"),
        ("VS Code in a codespace", ".vscode-remote"),
    ];

    /// <summary>Those that have left a trace on this machine, whether or not they have been started yet.</summary>
    public static IEnumerable<Editor> On(Machine machine)
    {
        foreach (var (name, folder, extensions, command) in Desktops)
        {
            var data = Path.Combine(machine.Settings, folder);
            if (
                Directory.Exists(data)
                || Directory.Exists(machine.InHome(extensions))
                || machine.Program(command) is not null
            )
            {
                yield return new(name, data);
            }
        }
        foreach (var (name, folder) in Servers.Where(server => Directory.Exists(machine.InHome(server.Folder))))
            yield return new(name, machine.InHome(folder, "data"));
        foreach (var editor in Others(machine).Where(editor => Directory.Exists(editor.DataFolder)))
            yield return editor;
    }

    private static IEnumerable<Editor> Others(Machine machine)
    {
        var localData = machine.Variable("LOCALAPPDATA") ?? machine.InHome("AppData", "Local");
        yield return new(
            "code-server",
            machine.IsWindows
                ? Path.Combine(localData, "code-server", "Data")
                : Path.Combine(machine.SharedData, "code-server")
        );
        yield return new(
            "VS Code from Flatpak",
            machine.InHome(".var", "app", "com.visualstudio.code", "config", "Code")
        );
        yield return new("Code - OSS", Path.Combine(machine.Settings, "Code - OSS"));
        yield return new("VSCodium", Path.Combine(machine.Settings, "VSCodium"));
        if (machine.Variable("VSCODE_PORTABLE") is { } portable)
            yield return new("Portable VS Code", Path.Combine(portable, "user-data"));
    }
}
