using System.Diagnostics;
using System.Text.Json;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Directives;
using Microsoft.DotNet.Interactive.Events;

namespace EpiNotebooks.Cli;

/// <summary>
/// The editors' kernel has more than C#. Here, what only displays is shown, and what computes is refused.
/// </summary>
internal static class OtherLanguages
{
    private static readonly (string Language, string Name, string[] Aliases)[] Refused =
    [
        ("F#", "fsharp", ["f#", "F#"]),
        ("PowerShell", "pwsh", ["powershell"]),
        ("SQL", "sql", []),
        ("KQL", "kql", []),
        ("HTTP", "http", []),
    ];

    public static void AddTo(CompositeKernel kernel)
    {
        kernel.Add(new HtmlKernel());
        kernel.Add(new KeyValueStoreKernel().UseWho());
        kernel.Add(Showing("markdown", "text/markdown", text => text));
        // GitHub and JupyterLab draw such a block. Our pages show its text.
        kernel.Add(Showing("mermaid", "text/markdown", text => $"````mermaid\n{text}\n````"));
        kernel.Add(Showing("javascript", "text/html", Script), ["js"]);
        foreach (var (language, name, aliases) in Refused)
        {
            var refusal = new InputException(Refusal(language));
            kernel.Add(new Language(name, (code, cell) => cell.Fail(code, refusal)), aliases);
        }
        kernel.AddDirective(new KernelActionDirective("#!time"), (_, cell) => Time(cell));
    }

    public static string Refusal(string language) =>
        $"this cell is {language}, which epi run cannot execute. Run the notebook in VS Code or Jupyter";

    private static string Script(string code) =>
        $"<script>new Function({Html.ScriptData(JsonSerializer.Serialize(code))})()</script>";

    private static Language Showing(string name, string mimeType, Func<string, string> markup) =>
        new(name, (code, cell) => cell.DisplayAs(markup(code.Code.Trim()), mimeType));

    private static Task Time(KernelInvocationContext cell)
    {
        var clock = Stopwatch.StartNew();
        cell.OnComplete(_ =>
        {
            var text = $"Wall time: {clock.ElapsedMilliseconds} ms";
            cell.Publish(new DisplayedValueProduced(text, cell.Command, [new("text/plain", text)]));
        });
        return Task.CompletedTask;
    }

    private sealed class Language(string name, Action<SubmitCode, KernelInvocationContext> run)
        : Microsoft.DotNet.Interactive.Kernel(name),
            IKernelCommandHandler<SubmitCode>
    {
        public Task HandleAsync(SubmitCode command, KernelInvocationContext context)
        {
            run(command, context);
            return Task.CompletedTask;
        }
    }
}
