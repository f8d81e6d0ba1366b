using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>The caller's own code for a model.</summary>
internal static partial class CSharpSource
{
    private const int Longest = 300;

    /// <summary>In a form that ".With(…)" can follow. Where it is unknown, or too long to show, "model".</summary>
    public static string AsReceiver(string? source) =>
        source is not { Length: > 0 and <= Longest } ? "model"
        : CallChain().IsMatch(Literal().Replace(source, "")) ? source.ReplaceLineEndings("\n")
        : $"({source.ReplaceLineEndings("\n")})";

    [GeneratedRegex(@"""(\\.|[^""\\])*""")]
    private static partial Regex Literal();

    /// <summary>Names and dots, with anything at all inside brackets.</summary>
    [GeneratedRegex(@"^\w(?>(?<open>[(\[])|(?<-open>[)\]])|(?(open)[^()\[\]]|(?:\w|\s*\.)))*$")]
    private static partial Regex CallChain();
}
