using System.CommandLine;
using System.Net;

namespace EpiNotebooks.Cli;

internal static class ServeVerb
{
    // A browser keeps edits by address, so the port does not change by itself.
    private const int UsualPort = 8642;

    private static readonly Argument<string> Folder = new("DIR")
    {
        Description = "The folder that epi run wrote",
        DefaultValueFactory = _ => RunVerb.DefaultFolder,
    };

    private static readonly Option<string> Port = new("--port")
    {
        Description = $"The port, or 0 for any free one [default: {UsualPort}]",
        HelpName = "P",
    };

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "serve",
            "Serves the pages to this computer, where their cells can be changed and run"
        )
        {
            Folder,
            Port,
        };
        command.SetAction((parsed, _) => Serve(parsed, terminal));
        return command;
    }

    private static async Task Serve(ParseResult parsed, Terminal terminal)
    {
        var port = parsed.Number(Port) ?? UsualPort;
        if (port is not (>= 0 and <= IPEndPoint.MaxPort) || !double.IsInteger(port))
            throw new InputException($"--port is {Numbers.Text(port)}, but must be a whole number from 0 to 65535");
        var folder = parsed.GetRequiredValue(Folder);
        if (!Directory.Exists(folder))
            throw new InputException($"there is no folder '{folder}' to serve. Write the pages first, with: epi run");
        if (!File.Exists(Path.Combine(folder, "index.html")))
            terminal.Warn($"{folder} has no index.html. Is it the folder that epi run wrote?");

        await using var server = await SiteServer.Start(folder, (int)port);
        terminal.Output.WriteLine(server.Address);
        await terminal.Output.FlushAsync();
        terminal.Note($"Open {server.Address} in a browser. Ctrl+C stops the server.");
        await server.WaitForInterrupt();
    }
}
