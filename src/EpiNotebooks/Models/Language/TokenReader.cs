namespace EpiNotebooks;

/// <summary>The tokens of one line, and the place that a parser has reached in them.</summary>
internal sealed class TokenReader
{
    private readonly List<Token> _tokens;
    private int _next;

    public TokenReader(string line, int lineNumber) => (_tokens, Comment) = Lexer.Read(line, lineNumber);

    public string Comment { get; }

    public Token Next => _tokens[_next];

    public IEnumerable<string> Doubts => _tokens.Select(token => token.Doubt).OfType<string>();

    /// <summary>Each e that a minus sign joins to what follows, as when e to a power is copied from print.</summary>
    public IEnumerable<Token> LoweredExponentials =>
        _tokens.Where(
            (token, place) =>
                token.Text == "e" && _tokens[place + 1].Text == "-" && _tokens[place + 2].Column == token.Column + 2
        );

    public bool IsAtFlow => Next.Text == "->" || IsAtNameBefore("->");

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

    /// <summary>A name, with its subscripts if it has any.</summary>
    public Token Name()
    {
        var name = PlainName();
        if (!Accept("["))
            return name;
        var subscripts = Separated(Subscript);
        Expect("]", $"after the index of {name.Quoted} (in arithmetic, group with round brackets)");
        return name with { Subscripts = subscripts };
    }

    public Token PlainName()
    {
        if (Next.Kind == TokenKind.Name)
            return Take();
        var isAfterComma = Next.Kind == TokenKind.Number && Peek(-1).Text == ",";
        var hint = isAfterComma ? ". Write decimals with a point, as in 0.5" : "";
        throw Next.Error($"expected a name but found {Next.Quoted}{hint}");
    }

    public Token NameOrNumber() => Next.Kind == TokenKind.Number ? Take() : PlainName();

    /// <summary>Whether the next name is followed by these symbols, after its subscripts.</summary>
    public bool IsAtNameBefore(params ReadOnlySpan<string> symbols)
    {
        var ahead = 1;
        if (Peek(1).Text == "[")
        {
            while (Peek(ahead).Kind != TokenKind.End && Peek(ahead++).Text != "]") { }
        }
        foreach (var symbol in symbols)
        {
            if (Peek(ahead++).Text != symbol)
                return false;
        }
        return Next.Kind == TokenKind.Name;
    }

    /// <summary>Whether the line has this word other than just after a colon.</summary>
    public bool UsesAsName(string word) =>
        _tokens.Where((token, place) => token.Text == word && (place == 0 || _tokens[place - 1].Text != ":")).Any();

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
                { Text: "[" or "]" } => $"unexpected {Next.Quoted}: group with round brackets",
                { Text: "=" } => "unexpected '='. A condition compares with <, <=, > or >=",
                _ => $"unexpected {Next.Quoted}",
            }
        );

    private Subscript Subscript()
    {
        var value = NameOrNumber();
        if (Accept("in"))
            return new(value, PlainName(), 0);
        if (Next.Text is not ("+" or "-") || !int.TryParse(Peek(1).Text, out var places))
            return new(value, null, 0);
        var sign = Take().Text == "-" ? -1 : 1;
        Take();
        return new(value, null, sign * places);
    }
}
