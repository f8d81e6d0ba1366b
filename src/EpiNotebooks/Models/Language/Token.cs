namespace EpiNotebooks;

internal enum TokenKind
{
    Name,
    Number,
    Symbol,
    End,
}

internal sealed record Token(TokenKind Kind, string Text, int Line, int Column)
{
    /// <summary>What follows a name in square brackets. Once groups are expanded, it is part of the text.</summary>
    public IReadOnlyList<Subscript> Subscripts { get; init; } = [];

    /// <summary>For one value of an index, such as S[young], what the text has in its place: S[age].</summary>
    public Token? Pattern { get; init; }

    /// <summary>A warning that its author may have meant something else.</summary>
    public string? Doubt { get; init; }

    public string Spelling => Subscripts.Count == 0 ? Text : Names.Element(Text, Subscripts.Select(each => $"{each}"));

    public string Quoted => Kind == TokenKind.End ? "the end of the line" : $"'{Names.Shortened(Spelling)}'";

    public InputException Error(string cause) => new(cause, Line, Column);

    /// <summary>Another name at the same place in the text.</summary>
    public Token Renamed(string text) => new(TokenKind.Name, text, Line, Column);
}

/// <summary>One of age, young, age + 1 and "a in age".</summary>
/// <param name="Value">An index, one of its values, or a variable.</param>
/// <param name="Over">The index that a new variable runs over.</param>
/// <param name="Offset">How many places further on.</param>
internal sealed record Subscript(Token Value, Token? Over, int Offset)
{
    public override string ToString() => Offset == 0 ? Value.Text : $"{Value.Text}{Offset:+0;-0}";
}
