namespace EpiNotebooks;

/// <summary>The tokens of one line, and the place that a parser has reached in them.</summary>
internal sealed class TokenReader
{
    private readonly List<Token> _tokens;
    private int _next;

    public TokenReader(string line, int lineNumber) => (_tokens, Comment) = Lexer.Read(line, lineNumber);

    public string Comment { get; }

    public Token Next => _tokens[_next];

    public bool IsAtFlow => Next.Text == "->" || Peek(1).Text == "->";

    /// <summary>Outside the line, its end.</summary>
    public Token Peek(int ahead) => _tokens.ElementAtOrDefault(_next + ahead) ?? _tokens[^1];

    public Token Take() => _tokens[_next++];

    public bool Accept(string text)
    {
        if (Next.Text != text)
            return false;
        _next++;
        return true;
    }

    public void Expect(string symbol, string context)
    {
        if (!Accept(symbol))
            throw Next.Error($"expected '{symbol}' {context} but found {Next.Quoted}");
    }

    public void ExpectEnd()
    {
        if (Next.Kind != TokenKind.End)
            throw Stray();
    }

    public Token Name()
    {
        if (Next.Kind == TokenKind.Name)
            return Take();
        var isAfterComma = Next.Kind == TokenKind.Number && Peek(-1).Text == ",";
        throw Next.Error(
            $"expected a name but found {Next.Quoted}{(isAfterComma ? ". Write decimals with a point, as in 0.5" : "")}"
        );
    }

    /// <summary>"S -> I", where either side may be empty.</summary>
    public FlowSyntax FlowEnds()
    {
        var from = Next.Text == "->" ? null : Name();
        var arrow = Take();
        var to = Next.Kind == TokenKind.Name ? Name() : null;
        return from is null && to is null
            ? throw arrow.Error("a flow needs a state on at least one side")
            : new(arrow, from, to);
    }

    public List<T> Separated<T>(Func<T> parse)
    {
        List<T> items = [parse()];
        while (Accept(","))
            items.Add(parse());
        return items;
    }

    public InputException Stray() =>
        Next.Error(
            Next switch
            {
                { Kind: not TokenKind.Symbol } or { Text: "(" } =>
                    $"expected an operator before {Next.Quoted}. Write a product with *",
                { Text: "=" } => "unexpected '='. A condition compares with <, <=, > or >=",
                _ => $"unexpected {Next.Quoted}",
            }
        );
}
