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
internal abstract record Syntax(Token At)
{
    /// <summary>Every name in it, built in or not.</summary>
    public IEnumerable<Token> Names() =>
        this switch
        {
            NameSyntax name => [name.At],
            NegationSyntax negation => negation.Operand.Names(),
            GroupSyntax group => group.Inner.Names(),
            PowerSyntax power => [.. power.Base.Names(), .. power.Exponent.Names()],
            CallSyntax call => [call.At, .. call.Arguments.SelectMany(argument => argument.Names())],
            ChainSyntax chain => [.. chain.First.Names(), .. chain.Rest.SelectMany(link => link.Operand.Names())],
            _ => [],
        };

    /// <summary>With each part for which the rule has a replacement replaced, from the outside in.</summary>
    public Syntax Replacing(Func<Syntax, Syntax?> rule) =>
        rule(this)
        ?? this switch
        {
            NegationSyntax negation => negation with { Operand = negation.Operand.Replacing(rule) },
            GroupSyntax group => group with { Inner = group.Inner.Replacing(rule) },
            PowerSyntax power => power with
            {
                Base = power.Base.Replacing(rule),
                Exponent = power.Exponent.Replacing(rule),
            },
            CallSyntax call => call with
            {
                Arguments = [.. call.Arguments.Select(argument => argument.Replacing(rule))],
            },
            ChainSyntax chain => new ChainSyntax(
                chain.Level,
                chain.First.Replacing(rule),
                [.. chain.Rest.Select(link => (link.Operator, link.Operand.Replacing(rule)))]
            ),
            _ => this,
        };
}

internal sealed record NumberSyntax(Token At, double Value) : Syntax(At);

internal sealed record NameSyntax(Token At) : Syntax(At);

internal sealed record NegationSyntax(Token At, Syntax Operand) : Syntax(At);

internal sealed record GroupSyntax(Token At, Syntax Inner) : Syntax(At);

internal sealed record PowerSyntax(Token At, Syntax Base, Syntax Exponent) : Syntax(At);

/// <summary>A function call, or a name at a delay.</summary>
internal sealed record CallSyntax(Token At, IReadOnlyList<Syntax> Arguments) : Syntax(At);

/// <summary>In a quantity, the rate of the flows between two states.</summary>
internal sealed record FlowSyntax(Token At, Token? From, Token? To) : Syntax(At);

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
    Input,
}

/// <summary>A declared name. Its note is the comment after it, when its line declares nothing else.</summary>
internal sealed record Declaration(NameKind Kind, Token Name, Syntax Value, string Note)
{
    /// <summary>For an input: whether it is constant from each point to the next.</summary>
    public bool IsSteps { get; init; }
}

/// <summary>
/// A flow, or with <paramref name="IsFlow"/> false a term added to the derivative of <paramref name="To"/>.
/// </summary>
internal sealed record TermSyntax(Token? From, Token? To, Syntax Rate, bool IsFlow);

/// <summary>An event. It has a condition, or else a time.</summary>
internal sealed record EventSyntax(Token At, IReadOnlyList<(Token Name, Syntax Value)> Assignments)
{
    public Syntax? Condition { get; init; }
    public Syntax? Time { get; init; }
    public Syntax? Every { get; init; }
    public Syntax? Until { get; init; }
}

internal sealed class ModelSyntax
{
    public List<Declaration> Declarations { get; } = [];
    public List<TermSyntax> Terms { get; } = [];
    public List<EventSyntax> Events { get; } = [];
    public List<Token> Infected { get; } = [];
    public List<(Token State, Syntax Value)> Histories { get; } = [];
}
