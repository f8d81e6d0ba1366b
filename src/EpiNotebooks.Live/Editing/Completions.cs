using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EpiNotebooks.Live;

/// <summary>The names that can start at a place in a cell, in the form that the editor takes.</summary>
internal static class Completions
{
    private static readonly SymbolDisplayFormat Signature = SymbolDisplayFormat
        .MinimallyQualifiedFormat.WithMemberOptions(
            SymbolDisplayMemberOptions.IncludeType | SymbolDisplayMemberOptions.IncludeParameters
        )
        .WithKindOptions(SymbolDisplayKindOptions.None);

    public static IEnumerable<JsonObject> At(Submission cell, int position)
    {
        var model = cell.Compilation.GetSemanticModel(cell.Tree);
        var before = cell.Tree.GetRoot().FindToken(Math.Max(0, position - 1));
        var owner = before.Parent switch
        {
            _ when !before.IsKind(SyntaxKind.DotToken) => null,
            MemberAccessExpressionSyntax access => access.Expression,
            QualifiedNameSyntax name => name.Left,
            var binding => binding?.FirstAncestorOrSelf<ConditionalAccessExpressionSyntax>()?.Expression,
        };
        var symbols = owner is null ? model.LookupSymbols(position) : Members(model, owner, position);
        return symbols
            .Where(symbol =>
                symbol.CanBeReferencedByName && symbol.ContainingType?.SpecialType != SpecialType.System_Object
            )
            .DistinctBy(symbol => symbol.Name)
            .Select(symbol => Describe(symbol, isMember: owner is not null));
    }

    private static IEnumerable<ISymbol> Members(SemanticModel model, ExpressionSyntax owner, int position)
    {
        // A half-typed "run." may parse as the start of a type's name.
        var asValue = SpeculativeBindingOption.BindAsExpression;
        var isName = owner.Parent is QualifiedNameSyntax;
        var symbol = isName
            ? model.GetSpeculativeSymbolInfo(owner.SpanStart, AsValue(owner), asValue)
            : model.GetSymbolInfo(owner);
        if (symbol.Symbol is INamespaceOrTypeSymbol container)
            return model.LookupStaticMembers(position, container);
        var type = isName
            ? model.GetSpeculativeTypeInfo(owner.SpanStart, AsValue(owner), asValue)
            : model.GetTypeInfo(owner);
        return type.Type is null
            ? []
            : model
                .LookupSymbols(position, type.Type, includeReducedExtensionMethods: true)
                .Where(member => !member.IsStatic && member is not ITypeSymbol);

        static ExpressionSyntax AsValue(ExpressionSyntax name) => SyntaxFactory.ParseExpression(name.ToString());
    }

    private static JsonObject Describe(ISymbol symbol, bool isMember) =>
        new()
        {
            ["label"] = symbol.Name,
            ["type"] = symbol.Kind switch
            {
                SymbolKind.Method => "method",
                SymbolKind.Property => "property",
                SymbolKind.NamedType => "class",
                SymbolKind.Namespace => "namespace",
                _ => "variable",
            },
            ["info"] = isMember ? symbol.ToDisplayString(Signature) : null,
            // Ours come before the framework's, which add a hundred methods to every list.
            ["boost"] = symbol.ContainingAssembly?.Name.StartsWith("System", StringComparison.Ordinal) is true ? -1 : 1,
        };
}
