using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EpiNotebooks.Live;

/// <summary>One cell's text as the compiler sees it. Nothing is analysed until it is asked for.</summary>
internal sealed class Submission(string source, SyntaxTree tree, CSharpCompilation compilation)
{
    public string Source { get; } = source;

    public SyntaxTree Tree { get; } = tree;

    public CSharpCompilation Compilation { get; } = compilation;

    public CellNames Names => field ??= new CellNames([.. Compilation.SyntaxTrees.Select(each => each.GetRoot())]);

    public Fault[] Faults() => Faults(Compilation.GetDiagnostics());

    public Fault[] Faults(IEnumerable<Diagnostic> diagnostics) =>
        Fault.OfKernelCommands(Source) is [_, ..] commands
            ? commands
            : [.. diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error).Select(Locate)];

    private Fault Locate(Diagnostic error) => Fault.Of(error, isInCell: error.Location.SourceTree == Tree);
}
