using System.Globalization;

namespace EpiNotebooks;

/// <summary>Reads an expression from a line. Only a quantity may name flows in it.</summary>
internal sealed class ExpressionParser(TokenReader line, bool allowsFlows = false)
{
    private static readonly string[][] Operators =
    [
        ["or"],
        ["and"],
        ["<", "<=", ">", ">="],
        ["+", "-"],
        ["*", "/"],
    ];

    private int _depth;

    public Syntax Expression() => Chain(Precedence.Or);

    /// <summary>An expression, or values in square brackets for a name that has an index.</summary>
    public Syntax ValueOf(Token name)
    {
        var opening = line.Next;
        if (name.Subscripts.Count == 0 && opening.Text == "[")
        {
            throw opening.Error(
                $"a list of values needs an index, as in {name.Text}[age]. In arithmetic, group with round brackets"
            );
        }
        if (!line.Accept("["))
            return Expression();
        var items = Nested(() => line.Separated(() => ValueOf(name)));
        line.Expect("]", "to end the list");
        return new ListSyntax(opening, items);
    }

    private Syntax Chain(Precedence level)
    {
        if (level > Precedence.Product)
            return Signed();
        var first = Chain(level + 1);
        var rest = new List<(Token, Syntax)>();
        while (Operators[(int)level].Contains(line.Next.Text))
            rest.Add((line.Take(), Chain(level + 1)));
        return rest.Count == 0 ? first : new ChainSyntax(level, first, rest);
    }

    private Syntax Signed()
    {
        var start = line.Next;
        if (line.Accept("-"))
            return new NegationSyntax(start, Nested(Signed));
        if (line.Accept("+"))
            return Nested(Signed);
        var atom = Atom();
        return line.Accept("^") ? new PowerSyntax(start, atom, Nested(Signed)) : atom;
    }

    private Syntax Atom()
    {
        var token = line.Next;
        if (line.Accept("("))
            return new GroupSyntax(token, Closed(token, Expression));
        if (allowsFlows && line.IsAtFlow)
            return line.FlowEnds();
        if (token.Kind is not (TokenKind.Number or TokenKind.Name))
        {
            var hint =
                token.Text == "*" && line.Peek(-1).Text == "*" ? ". Write a power with ^"
                : token.Text == "[" ? ": group with round brackets"
                : "";
            throw token.Error($"expected a number, a name or '(' but found {token.Quoted}{hint}");
        }

        if (token.Kind == TokenKind.Number)
            return new NumberSyntax(line.Take(), double.Parse(token.Text, CultureInfo.InvariantCulture));
        var name = line.Name();
        var bracket = line.Next;
        if (!line.Accept("("))
            return new NameSyntax(name);
        return name.Spelling == "sum" && line.Peek(1).Text == "in"
            ? Closed(bracket, () => Sum(name))
            : new CallSyntax(name, Closed(bracket, () => line.Separated(Expression)));
    }

    /// <summary>"b in age, …", where more variables may follow the first.</summary>
    private SumSyntax Sum(Token keyword)
    {
        var variable = line.PlainName();
        line.Take();
        var index = line.PlainName();
        line.Expect(",", "before what is summed, as in sum(b in age, I[b]),");
        var body = line.Peek(1).Text == "in" ? Nested(() => Sum(keyword)) : Expression();
        return new SumSyntax(keyword, variable, index, body);
    }

    private T Closed<T>(Token opening, Func<T> parse)
    {
        var inner = Nested(parse);
        if (line.Accept(")"))
            return inner;
        throw line.Next.Kind == TokenKind.End
            ? opening.Error("this '(' is never closed: a ')' is missing")
            : line.Stray();
    }

    private T Nested<T>(Func<T> parse)
    {
        if (++_depth > Limits.Nesting)
            throw line.Next.Error($"the expression passes the limit of {Limits.Nesting} levels of nesting");
        var result = parse();
        _depth--;
        return result;
    }
}
