using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace EpiNotebooks.Live;

/// <summary>Compiles a cell as the desktop kernel does: as a script that continues those before it.</summary>
internal static class Compiler
{
    // Every reference costs time in every cell, so those for networks, XML and the like are left out.
    private static readonly string[] FromFramework = (
        "netstandard System.Private.CoreLib System.Private.Uri System.Runtime System.Runtime.Numerics System.Console "
        + "System.Collections System.Collections.Concurrent System.Collections.Immutable System.Linq "
        + "System.Linq.Expressions System.Linq.Parallel System.Memory System.ObjectModel System.Threading "
        + "System.Threading.Tasks.Parallel System.Text.Json System.Text.RegularExpressions Microsoft.CSharp "
        + "Microsoft.DotNet.Interactive.Formatting Microsoft.AspNetCore.Html.Abstractions"
    ).Split(' ');

    private static readonly string[] NotForCells = ["System", "Microsoft.", "mscorlib", "WindowsBase", "Markdig"];

    private static readonly List<MetadataReference> References = [];

    private static readonly CSharpParseOptions Script = new(LanguageVersion.Latest, kind: SourceCodeKind.Script);

    private static readonly CSharpCompilationOptions Options = new(
        OutputKind.DynamicallyLinkedLibrary,
        optimizationLevel: OptimizationLevel.Release,
        allowUnsafe: true,
        concurrentBuild: false,
        assemblyIdentityComparer: DesktopAssemblyIdentityComparer.Default
    );

    private static readonly string[] Usings =
    [
        "System",
        "System.Text",
        "System.Collections",
        "System.Collections.Generic",
        "System.Threading.Tasks",
        "System.Linq",
        typeof(CellHelpers).FullName!,
    ];

    private static int _count;

    public static bool IsReference(string file)
    {
        var name = Path.GetFileNameWithoutExtension(file);
        var isOther = NotForCells.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));
        return Path.GetExtension(file) == ".dll" && (!isOther || FromFramework.Contains(name));
    }

    public static void AddReference(byte[] assembly) =>
        References.Add(MetadataReference.CreateFromImage(ImmutableCollectionsMarshal.AsImmutableArray(assembly)));

    public static Submission Submit(string source, Submission? previous)
    {
        var name = $"Cell{++_count}";
        var tree = CSharpSyntaxTree.ParseText(source, Script);
        var options = Options
            .WithScriptClassName(name)
            .WithUsings(previous is null ? Usings : [])
            .WithSourceReferenceResolver(new LoadResolver());
        var alone = CSharpCompilation.CreateScriptCompilation(name, tree, previous is null ? References : [], options);
        // Given to the call above, the previous cell would be analysed again, and refused if it had an error.
        var link = alone.ScriptCompilationInfo!.WithPreviousScriptCompilation(previous?.Compilation);
        return new Submission(source, tree, alone.WithScriptCompilationInfo(link));
    }
}
