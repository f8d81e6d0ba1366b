using System.Globalization;
using System.Reflection;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace EpiNotebooks.Live;

/// <summary>Why a cell failed, and where in its text, if that is known.</summary>
internal sealed record Fault(string Name, string Message, TextSpan? Place = null)
{
    private const string Compilation = "CompilationError";

    private static readonly string[] KernelCommands = ["#!", "#r ", "#i "];

    public static Fault Of(Diagnostic error, bool isInCell)
    {
        var text = $"{error.GetMessage(CultureInfo.InvariantCulture)} ({error.Id})";
        var file = Path.GetFileName(error.Location.SourceTree?.FilePath);
        return isInCell
            ? new(Compilation, text, error.Location.SourceSpan)
            : new(Compilation, string.IsNullOrEmpty(file) ? text : $"{file}: {text}");
    }

    public static Fault Of(Exception error, Submission cell) =>
        error switch
        {
            AggregateException or TargetInvocationException when error.InnerException is { } inner => Of(inner, cell),
            MissingDataException => new(
                error.GetType().Name,
                $"{error.Message}. This page may not carry that file: once you have it, choose it with Add a file"
            ),
            _ => new(error.GetType().Name, error.Message, PlaceInModel(error, cell)),
        };

    /// <summary>The lines that load packages or address the desktop kernel.</summary>
    public static Fault[] OfKernelCommands(string source) =>
        [
            .. from line in SourceText.From(source).Lines
            let text = line.ToString()
            where KernelCommands.Any(command => text.StartsWith(command, StringComparison.Ordinal))
            select new Fault(Compilation, $"{text} works in VS Code and Jupyter, but not in a browser", line.Span),
        ];

    public static string ToJson(IEnumerable<Fault> faults) =>
        new JsonArray([.. faults.Select(fault => fault.ToJson())]).ToJsonString();

    /// <summary>The line of a model's text that is at fault, if the cell holds one such text.</summary>
    private static TextSpan? PlaceInModel(Exception error, Submission cell)
    {
        var tokens = cell.Tree.GetRoot().DescendantTokens().ToArray();
        var texts = tokens.Where(token => token.IsKind(SyntaxKind.MultiLineRawStringLiteralToken)).ToArray();
        var parses = tokens.Any(token => token.Text == nameof(Model.Parse));
        if (error is not InputException { Line: { } line } || texts is not [var model] || !parses)
            return null;
        var lines = cell.Tree.GetText().Lines;
        var index = lines.IndexOf(model.SpanStart) + line;
        return index < lines.IndexOf(model.Span.End) ? lines[index].Span : null;
    }

    private JsonObject ToJson() =>
        new()
        {
            ["name"] = Name,
            ["message"] = Message,
            ["from"] = Place?.Start,
            ["to"] = Place?.End,
        };
}
