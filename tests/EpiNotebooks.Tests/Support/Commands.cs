using System.Diagnostics;

namespace EpiNotebooks.Tests;

public sealed record Finished(int Code, string Output, string Errors)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public Finished Succeeded()
    {
        Assert.True(Code == 0, $"exit code {Code}: {Errors}{Output}");
        return this;
    }

    public void Failed(int code, params string[] parts)
    {
        Assert.True(Code == code, $"exit code {Code}: {Errors}");
        Mentions(Errors, parts);
        Assert.DoesNotContain("   at ", Errors);
    }
}

public static class Commands
{
    public static async Task<Finished> Epi(params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" },
            errors = new();
        var code = await Program.Run(arguments, new Terminal(output, errors));
        return new(code, output.ToString(), errors.ToString());
    }

    /// <summary>The command in a process of its own, which no other test has prepared.</summary>
    public static ProcessStartInfo FreshEpi(params string[] arguments) =>
        Start(
            "dotnet",
            [
                Repository.PathOf($"src/EpiNotebooks.Cli/bin/{Repository.Configuration}/net10.0/EpiNotebooks.Cli.dll"),
                .. arguments,
            ]
        );

    public static ProcessStartInfo Start(string program, params string[] arguments) =>
        new(program, arguments)
        {
            WorkingDirectory = Repository.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1",
                ["DOTNET_INTERACTIVE_SKIP_FIRST_TIME_EXPERIENCE"] = "1",
                // These processes end before it could pay to profile their code, or to optimise much of it.
                ["DOTNET_TieredPGO"] = "0",
                ["DOTNET_TC_CallCountThreshold"] = "1000",
                ["MSBUILDDISABLENODEREUSE"] = "1",
            },
        };

    public static ProcessStartInfo In(this ProcessStartInfo start, string folder)
    {
        start.WorkingDirectory = folder;
        return start;
    }

    public static async Task<Finished> Run(this ProcessStartInfo start)
    {
        using var process = Process.Start(start);
        try
        {
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(15));
            return new(process.ExitCode, await output, await errors);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}
