using System.Globalization;

namespace EpiNotebooks;

/// <summary>Reads model text, one statement a line.</summary>
internal sealed class Parser
{
    private static readonly string[][] Operators =
    [
        ["or"],
        ["and"],
        ["<", "<=", ">", ">="],
        ["+", "-"],
        ["*", "/"],
    ];

    private readonly List<Token> _tokens;
    private readonly string _comment;
    private int _next;
    private int _depth;

    private Parser(string line, int lineNumber) => (_tokens, _comment) = Lexer.Read(line, lineNumber);

    private Token Next => _tokens[_next];

    public static ModelSyntax ParseModel(string text)
    {
        var model = new ModelSyntax();
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            var parser = new Parser(line, index + 1);
            if (parser.Next.Kind != TokenKind.End)
                parser.Statement(model);
            parser.ExpectEnd();
        }
        return model;
    }

    public static Syntax ParseExpression(string text)
    {
        var parser = new Parser(text, 1);
        var expression = parser.Expression();
        parser.ExpectEnd();
        return expression;
    }

    private void Statement(ModelSyntax model)
    {
        if (Accept("param"))
        {
            Declarations(NameKind.Parameter, model);
        }
        else if (Accept("state"))
        {
            Declarations(NameKind.State, model);
        }
        else if (Accept("let"))
        {
            Declarations(NameKind.Let, model);
        }
        else if (Accept("infected"))
        {
            model.Infected.AddRange(Separated(Name));
        }
        else if (Accept("history"))
        {
            model.Histories.AddRange(Separated(Assignment));
        }
        else if (Next.Text == "->" || _tokens[_next + 1].Text == "->")
        {
            model.Terms.Add(Flow());
        }
        else if (_tokens[_next + 1].Text == "'")
        {
            model.Terms.Add(DerivativeTerm());
        }
        else
        {
            throw Next.Error(
                $"{Next.Quoted} starts no statement. Write param, state, let, infected or history, "
                    + "a flow such as S -> I : rate, or a derivative such as X' = expression"
            );
        }
    }

    private void Declarations(NameKind kind, ModelSyntax model)
    {
        var assignments = Separated(Assignment);
        var note = assignments.Count == 1 ? _comment : "";
        model.Declarations.AddRange(assignments.Select(each => new Declaration(kind, each.Name, each.Value, note)));
    }

    private (Token Name, Syntax Value) Assignment()
    {
        var name = Name();
        Expect("=", $"and a value after {name.Quoted}");
        return (name, Expression());
    }

    private TermSyntax Flow()
    {
        var from = Next.Text == "->" ? null : Name();
        var arrow = _tokens[_next++];
        var to = Next.Kind == TokenKind.Name ? Name() : null;
        if (from is null && to is null)
            throw arrow.Error("a flow needs a state on at least one side");
        Expect(":", "before the rate of the flow");
        return new TermSyntax(from, to, Expression(), IsFlow: true);
    }

    private TermSyntax DerivativeTerm()
    {
        var state = Name();
        _next++;
        Expect("=", $"after {Names.Shortened(state.Text)}'");
        return new TermSyntax(null, state, Expression(), IsFlow: false);
    }

    private Syntax Expression() => Chain(Precedence.Or);

    private Syntax Chain(Precedence level)
    {
        if (level > Precedence.Product)
            return Signed();
        var first = Chain(level + 1);
        var rest = new List<(Token, Syntax)>();
        while (Operators[(int)level].Contains(Next.Text))
            rest.Add((_tokens[_next++], Chain(level + 1)));
        return rest.Count == 0 ? first : new ChainSyntax(level, first, rest);
    }

    private Syntax Signed()
    {
        var start = Next;
        if (Accept("-"))
            return new NegationSyntax(start, Nested(Signed));
        if (Accept("+"))
            return Nested(Signed);
        var atom = Atom();
        return Accept("^") ? new PowerSyntax(start, atom, Nested(Signed)) : atom;
    }

    private Syntax Atom()
    {
        var token = Next;
        if (Accept("("))
            return new GroupSyntax(token, Closed(token, Expression));
        if (token.Kind is not (TokenKind.Number or TokenKind.Name))
        {
            var hint = token.Text == "*" && _next > 0 && _tokens[_next - 1].Text == "*" ? ". Write a power with ^" : "";
            throw token.Error($"expected a number, a name or '(' but found {token.Quoted}{hint}");
        }

        _next++;
        if (token.Kind == TokenKind.Number)
            return new NumberSyntax(token, double.Parse(token.Text, CultureInfo.InvariantCulture));
        var bracket = Next;
        return Accept("(")
            ? new CallSyntax(token, Closed(bracket, () => Separated(Expression)))
            : new NameSyntax(token);
    }

    private T Closed<T>(Token opening, Func<T> parse)
    {
        var inner = Nested(parse);
        if (Accept(")"))
            return inner;
        throw Next.Kind == TokenKind.End ? opening.Error("this '(' is never closed: a ')' is missing") : Stray();
    }

    private T Nested<T>(Func<T> parse)
    {
        if (++_depth > Limits.Nesting)
            throw Next.Error($"the expression passes the limit of {Limits.Nesting} levels of nesting");
        var result = parse();
        _depth--;
        return result;
    }

    private List<T> Separated<T>(Func<T> parse)
    {
        List<T> items = [parse()];
        while (Accept(","))
            items.Add(parse());
        return items;
    }

    private Token Name()
    {
        if (Next.Kind == TokenKind.Name)
            return _tokens[_next++];
        var afterComma = Next.Kind == TokenKind.Number && _next > 0 && _tokens[_next - 1].Text == ",";
        throw Next.Error(
            $"expected a name but found {Next.Quoted}{(afterComma ? ". Write decimals with a point, as in 0.5" : "")}"
        );
    }

    private bool Accept(string text)
    {
        if (Next.Text != text)
            return false;
        _next++;
        return true;
    }

    private void Expect(string symbol, string context)
    {
        if (!Accept(symbol))
            throw Next.Error($"expected '{symbol}' {context} but found {Next.Quoted}");
    }

    private void ExpectEnd()
    {
        if (Next.Kind != TokenKind.End)
            throw Stray();
    }

    private InputException Stray() =>
        Next.Error(
            Next.Kind != TokenKind.Symbol || Next.Text == "("
                ? $"expected an operator before {Next.Quoted}. Write a product with *"
            : Next.Text == "=" ? "unexpected '='. A condition compares with <, <=, > or >="
            : $"unexpected {Next.Quoted}"
        );
}
