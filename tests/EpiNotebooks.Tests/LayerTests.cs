using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EpiNotebooks.Tests;

/// <summary>The library's folders stand in rows, and a folder uses only the rows below its own.</summary>
public class LayerTests
{
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; "
        + "global using System.IO; global using System.Linq; "
        + "global using System.Threading; global using System.Threading.Tasks;";

    private static readonly string[][] Rows =
    [
        ["Numerics", "Text"],
        ["Data"],
        ["Models"],
        ["Solvers"],
        ["Dynamics", "Sensitivity"],
        ["Inference", "WhatIf", "Claims"],
    ];

    [Fact]
    public void No_file_uses_a_folder_in_its_own_row_or_above()
    {
        var root = Repository.PathOf("src/EpiNotebooks");
        var files = Directory
            .GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path: Path.GetRelativePath(root, path).Replace('\\', '/'), Text: File.ReadAllText(path)))
            .Where(file => Folder(file.Path) is not ("bin" or "obj"))
            .ToArray();
        Assert.Equal(Rows.SelectMany(row => row).Order(), files.Select(file => Folder(file.Path)).Distinct().Order());
        var violations = string.Join('\n', Violations(files));
        Assert.True(violations == "", violations);
    }

    [Theory]
    [InlineData("Solvers", false)]
    [InlineData("Sensitivity", true)]
    [InlineData("Claims", true)]
    public void A_use_is_seen_even_through_an_extension_method(string folder, bool isViolation)
    {
        (string, string)[] files =
        [
            ("Dynamics/User.cs", "class User { int Use() => 1.Twice(); }"),
            ($"{folder}/Used.cs", "static class Used { public static int Twice(this int x) => 2 * x; }"),
        ];
        Assert.Equal(isViolation, Violations(files).Any());
    }

    private static string Folder(string path) => path.Split('/')[0];

    private static int RowOf(string path) => Array.FindIndex(Rows, row => row.Contains(Folder(path)));

    private static IEnumerable<string> Violations((string Path, string Text)[] files)
    {
        var options = new CSharpParseOptions(LanguageVersion.Preview);
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Text, options, file.Path)).ToArray();
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("EpiNotebooks", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(
            "Layers",
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings, options)],
            references
        );
        return trees.SelectMany(tree => Uses(compilation.GetSemanticModel(tree))).Distinct();
    }

    private static IEnumerable<string> Uses(SemanticModel model)
    {
        var user = model.SyntaxTree.FilePath;
        foreach (
            var name in model.SyntaxTree.GetRoot().DescendantNodes(descendIntoTrivia: true).OfType<SimpleNameSyntax>()
        )
        {
            if (model.GetSymbolInfo(name).Symbol is not { Kind: not SymbolKind.Namespace } symbol)
                continue;
            // A partial type belongs to the lowest folder that declares it, and each member to its own.
            var home = symbol.Locations.Select(place => place.SourceTree?.FilePath).OfType<string>().MinBy(RowOf);
            if (home is not null && Folder(home) != Folder(user) && RowOf(home) >= RowOf(user))
                yield return $"{user} uses {symbol.Name} of {home}";
        }
    }
}
