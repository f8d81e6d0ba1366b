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
    public InputException Error(string cause) => new(cause, Line, Column);

    public string Quoted => Kind == TokenKind.End ? "the end of the line" : $"'{Names.Shortened(Text)}'";
}

/// <summary>An expression as its author wrote it, which is how it is typeset.</summary>
internal abstract record Syntax(Token At);

internal sealed record NumberSyntax(Token At, double Value) : Syntax(At);

internal sealed record NameSyntax(Token At) : Syntax(At);

internal sealed record NegationSyntax(Token At, Syntax Operand) : Syntax(At);

internal sealed record GroupSyntax(Token At, Syntax Inner) : Syntax(At);

internal sealed record PowerSyntax(Token At, Syntax Base, Syntax Exponent) : Syntax(At);

/// <summary>A function call or a delayed state.</summary>
internal sealed record CallSyntax(Token At, IReadOnlyList<Syntax> Arguments) : Syntax(At);

internal enum Precedence
{
    Or,
    And,
    Comparison,
    Sum,
    Product,
}

/// <summary>Operands joined by operators of one precedence. It is flat, so a long sum is not a deep tree.</summary>
internal sealed record ChainSyntax(Precedence Level, Syntax First, IReadOnlyList<(Token Operator, Syntax Operand)> Rest)
    : Syntax(First.At);

internal enum NameKind
{
    Parameter,
    State,
    Let,
}

/// <summary>A declared name. Its note is the comment after it, when its line declares nothing else.</summary>
internal sealed record Declaration(NameKind Kind, Token Name, Syntax Value, string Note);

/// <summary>
/// A flow, or with <paramref name="IsFlow"/> false a term added to the derivative of <paramref name="To"/>.
/// </summary>
internal sealed record TermSyntax(Token? From, Token? To, Syntax Rate, bool IsFlow);

internal sealed class ModelSyntax
{
    public List<Declaration> Declarations { get; } = [];
    public List<TermSyntax> Terms { get; } = [];
    public List<Token> Infected { get; } = [];
    public List<(Token State, Syntax Value)> Histories { get; } = [];
}
