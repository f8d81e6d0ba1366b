using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace EpiNotebooks;

/// <summary>
/// A headless browser with no network, which takes DevTools commands over a pair of pipes. PuppeteerSharp would open a
/// port to every user of the machine instead, and leave the browser running if the kernel were killed.
/// </summary>
internal sealed class BrowserProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan TimeToClose = TimeSpan.FromSeconds(5);

    private static readonly string[] Flags =
    [
        "--headless",
        "--remote-debugging-pipe",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        // WebGL in software, for surfaces.
        "--enable-unsafe-swiftshader",
        // On a desktop, a new profile would otherwise ask to unlock the key ring.
        "--password-store=basic",
        "--use-mock-keychain",
    ];

    private readonly string _program;
    private readonly DirectoryInfo _profile = Directory.CreateTempSubdirectory("epi-browser-");
    private readonly Process _process;
    private readonly Stream _commands;
    private readonly StreamReader _replies;
    private string? _lastComplaint;
    private int _lastId;

    public BrowserProcess(string program)
    {
        _program = program;
        string[] flags = [.. InstalledBrowser.Flags, .. Flags, $"--user-data-dir={_profile.FullName}"];
        try
        {
            (_process, _commands, var replies) = OperatingSystem.IsWindows()
                ? StartOnWindows(program, flags)
                : StartOnUnix(program, flags);
            _replies = new StreamReader(replies);
        }
        catch (Win32Exception error)
        {
            _profile.Delete(recursive: true);
            throw new IOException($"the browser {program} does not start: {error.Message}");
        }
        _process.ErrorDataReceived += (_, line) =>
            _lastComplaint = string.IsNullOrWhiteSpace(line.Data) ? _lastComplaint : line.Data;
        _process.BeginErrorReadLine();
    }

    /// <summary>The result of one command, to the browser or to a session with one of its pages.</summary>
    /// <exception cref="IOException">The browser stopped, hung or refused.</exception>
    public JsonNode Send(string method, object arguments, string? session = null)
    {
        var command = new JsonObject
        {
            ["id"] = ++_lastId,
            ["method"] = method,
            ["params"] = JsonSerializer.SerializeToNode(arguments),
        };
        if (session is not null)
            command["sessionId"] = session;
        var exchange = Task.Run(() => Exchange(command));
        if (!exchange.Wait(Patience))
            throw new IOException($"the browser {_program} gave no answer in {Patience.TotalSeconds} s");
        if (exchange.Result is not { } reply)
        {
            if (_process.WaitForExit(TimeToClose))
                _process.WaitForExitAsync().Wait(TimeToClose);
            throw new IOException($"the browser {_program} stopped. {_lastComplaint}".TrimEnd());
        }
        return reply["result"] ?? throw new IOException($"the browser {_program} says: {reply["error"]?["message"]}");
    }

    /// <summary>The browser closes when its pipe does.</summary>
    public void Dispose()
    {
        Quietly(_commands.Dispose);
        if (!_process.WaitForExit(TimeToClose))
            _process.Kill(entireProcessTree: true);
        _process.Dispose();
        Quietly(() => _profile.Delete(recursive: true));
    }

    // A failure to tidy up must not cost the picture, or hide why there is none.
    private static void Quietly(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException) { }
    }

    /// <summary>The browser reads descriptor 3 and writes to 4, which only a shell can set up for it.</summary>
    private static (Process, Stream, Stream) StartOnUnix(string program, string[] flags)
    {
        const string Redirect = "exec \"$0\" \"$@\" 3<&0 4>&1 </dev/null >&2";
        var process = Process.Start(
            new ProcessStartInfo("/bin/sh", ["-c", Redirect, program, .. flags])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        return (process, process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
    }

    private static (Process, Stream, Stream) StartOnWindows(string program, string[] flags)
    {
        var commands = new AnonymousPipeServerStream(PipeDirection.Out, HandleInheritability.Inheritable);
        var replies = new AnonymousPipeServerStream(PipeDirection.In, HandleInheritability.Inheritable);
        var handles = $"{commands.GetClientHandleAsString()},{replies.GetClientHandleAsString()}";
        var process = Process.Start(
            new ProcessStartInfo(program, [.. flags, $"--remote-debugging-io-pipes={handles}"])
            {
                RedirectStandardError = true,
                CreateNoWindow = true,
            }
        )!;
        commands.DisposeLocalCopyOfClientHandle();
        replies.DisposeLocalCopyOfClientHandle();
        return (process, commands, replies);
    }

    /// <summary>
    /// Null if the pipe closes first. Each message ends with a zero byte, and events are passed over.
    /// </summary>
    private JsonNode? Exchange(JsonObject command)
    {
        try
        {
            _commands.Write(Encoding.UTF8.GetBytes(command.ToJsonString() + '\0'));
            _commands.Flush();
            var text = new StringBuilder();
            while (_replies.Read() is var next and >= 0)
            {
                if (next != 0)
                {
                    text.Append((char)next);
                    continue;
                }
                var message = JsonNode.Parse(text.ToString())!;
                if (JsonNode.DeepEquals(message["id"], command["id"]))
                    return message;
                text.Clear();
            }
            return null;
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            return null;
        }
    }
}
