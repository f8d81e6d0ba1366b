using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>Splits one line into tokens, reading typographic characters as their plain twins.</summary>
internal static partial class Lexer
{
    public static (List<Token> Tokens, string Comment) Read(string line, int lineNumber)
    {
        var hash = line.IndexOf('#', StringComparison.Ordinal);
        var text = string.Concat((hash < 0 ? line : line[..hash]).Select(Plain));
        var tokens = new List<Token>();
        var at = 0;
        while (at < text.Length)
        {
            if (text[at] == ' ')
            {
                at++;
                continue;
            }
            var (kind, length) = Measure(text, at);
            if (length == 0)
                throw new InputException(Unexpected(text, at), lineNumber, at + 1);
            var spelling = text.Substring(at, length);
            tokens.Add(
                new Token(
                    kind,
                    kind == TokenKind.Name ? Names.Normalize(spelling) : Spelled(spelling),
                    lineNumber,
                    at + 1
                )
            );
            at += length;
        }
        tokens.Add(new Token(TokenKind.End, "", lineNumber, text.TrimEnd().Length + 1));
        return (tokens, hash < 0 ? "" : line[(hash + 1)..].Trim());
    }

    private static (TokenKind Kind, int Length) Measure(string text, int at)
    {
        if (Number().Match(text, at) is { Success: true } number)
            return (TokenKind.Number, number.Length);
        if (Symbol().Match(text, at) is { Success: true } symbol)
            return (TokenKind.Symbol, symbol.Length);
        var end = at;
        while (end < text.Length && Rune.TryGetRuneAt(text, end, out var rune) && InName(rune, first: end == at))
            end += rune.Utf16SequenceLength;
        return (TokenKind.Name, end - at);
    }

    private static bool InName(Rune rune, bool first) =>
        Rune.IsLetter(rune)
        || rune.Value == '_'
        || !first
            && (
                Rune.IsDigit(rune)
                || rune.Value is >= '₀' and <= '₉'
                || Rune.GetUnicodeCategory(rune)
                    is UnicodeCategory.NonSpacingMark
                        or UnicodeCategory.SpacingCombiningMark
            );

    private static char Plain(char character) =>
        character switch
        {
            '−' or '–' or '‐' or '‑' => '-',
            '·' or '⋅' or '∙' or '×' or '∗' => '*',
            '÷' or '∕' => '/',
            '′' or '’' or 'ʹ' => '\'',
            '\u200B' or '\u2060' or '\uFEFF' => ' ',
            _ => char.IsWhiteSpace(character) ? ' ' : character,
        };

    private static string Spelled(string symbol) =>
        symbol switch
        {
            "→" or "⟶" => "->",
            "≤" => "<=",
            "≥" => ">=",
            _ => symbol,
        };

    private static string Unexpected(string text, int at) =>
        text[at] switch
        {
            '²' or '³' or '⁻' => "write a power with ^, as in x^2",
            '{' or '}' => $"unexpected '{text[at]}': group with round brackets",
            '&' or '|' => $"unexpected '{text[at]}': join conditions with 'and' and 'or'",
            ';' => "unexpected ';': put each statement on its own line",
            var other when char.IsControl(other) || char.IsSurrogate(other) =>
                $"unexpected character U+{(int)other:X4}",
            var other => $"unexpected character '{other}'",
        };

    [GeneratedRegex(@"\G([0-9]+(\.(?!\.)[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"\G(->|<=|>=|\.\.|[-+*/^()\[\],:='<>→⟶≤≥])")]
    private static partial Regex Symbol();
}
