namespace EpiNotebooks;

/// <summary>Turns syntax into expressions, given what the names stand for.</summary>
/// <param name="graph">Where the expressions are made.</param>
/// <param name="resolve">The expression for a declared name; it throws for an unknown one.</param>
/// <param name="delayed">The input for a state, by its index, at a delay.</param>
internal sealed class Translator(ExprGraph graph, Func<Token, Expr> resolve, Func<Token, int, Expr, Expr> delayed)
{
    private static readonly Dictionary<string, Op> Functions = new()
    {
        ["exp"] = Op.Exp,
        ["log"] = Op.Log,
        ["sqrt"] = Op.Sqrt,
        ["sin"] = Op.Sin,
        ["cos"] = Op.Cos,
        ["abs"] = Op.Abs,
        ["min"] = Op.Min,
        ["max"] = Op.Max,
    };

    private readonly HashSet<Expr> _surfaces = [];

    public static IEnumerable<string> BuiltInNames => Functions.Keys.Concat(["if", "t", "pi"]);

    public static bool IsReserved(string name) =>
        BuiltInNames.Contains(name) || name is "param" or "state" or "let" or "infected" or "history" or "and" or "or";

    /// <summary>Every name in an expression, built in or not.</summary>
    public static IEnumerable<Token> NamesIn(Syntax syntax) =>
        syntax switch
        {
            NameSyntax name => [name.At],
            NegationSyntax negation => NamesIn(negation.Operand),
            GroupSyntax group => NamesIn(group.Inner),
            PowerSyntax power => [.. NamesIn(power.Base), .. NamesIn(power.Exponent)],
            CallSyntax call => [call.At, .. call.Arguments.SelectMany(NamesIn)],
            ChainSyntax chain => [.. NamesIn(chain.First), .. chain.Rest.SelectMany(link => NamesIn(link.Operand))],
            _ => [],
        };

    public Expr Number(Syntax syntax) =>
        syntax switch
        {
            NumberSyntax number => graph.Constant(number.Value),
            NameSyntax { At.Text: "t" } => graph.Time,
            NameSyntax { At.Text: "pi" } => graph.Constant(Math.PI),
            NameSyntax name when IsReserved(name.At.Text) => throw name.At.Error(
                $"{name.At.Quoted} is not a value. A function takes brackets, as in exp(x)"
            ),
            NameSyntax name => resolve(name.At),
            NegationSyntax negation => -Number(negation.Operand),
            GroupSyntax group => Number(group.Inner),
            PowerSyntax power => Number(power.Base).Apply(Op.Power, Number(power.Exponent)),
            CallSyntax call => Call(call),
            ChainSyntax { Level: >= Precedence.Sum } chain => Calculation(chain),
            _ => throw syntax.At.Error("a condition is not a number. Use it in if(condition, a, b)"),
        };

    private Expr Calculation(ChainSyntax chain)
    {
        var result = Number(chain.First);
        foreach (var (symbol, operand) in chain.Rest)
        {
            result = result.Apply(
                symbol.Text switch
                {
                    "+" => Op.Add,
                    "-" => Op.Subtract,
                    "*" => Op.Multiply,
                    _ => Op.Divide,
                },
                Number(operand)
            );
        }

        return result;
    }

    private Expr Condition(Syntax syntax)
    {
        if (syntax is GroupSyntax group)
            return Condition(group.Inner);
        if (syntax is not ChainSyntax { Level: <= Precedence.Comparison } chain)
            throw syntax.At.Error("expected a condition, such as t >= 30");
        if (chain.Level == Precedence.Or)
        {
            return chain.Rest.Aggregate(Condition(chain.First), (any, link) =>
                any.Apply(Op.Select, graph.One, Condition(link.Operand))
            );
        }

        if (chain.Level == Precedence.And)
        {
            return chain.Rest.Aggregate(Condition(chain.First), (all, link) =>
                all.Apply(Op.Select, Condition(link.Operand), graph.Zero)
            );
        }

        var (holds, left) = (graph.One, Number(chain.First));
        foreach (var (symbol, operand) in chain.Rest)
        {
            var right = Number(operand);
            (holds, left) = (holds.Apply(Op.Select, Comparison(left, symbol.Text, right), graph.Zero), right);
        }
        return holds;
    }

    /// <summary>a &gt; b and b &lt; a test the same difference, so that a solver sees one switching surface.</summary>
    private Expr Comparison(Expr left, string symbol, Expr right)
    {
        var mirrored = _surfaces.Contains(right - left);
        var surface = mirrored ? right - left : left - right;
        _surfaces.Add(surface);
        var (greater, strict) = (symbol[0] == '>' != mirrored, symbol.Length == 1);
        return surface.Apply(greater ? (strict ? Op.Above : Op.AtLeast) : (strict ? Op.Below : Op.AtMost));
    }

    private Expr Call(CallSyntax call)
    {
        var (name, arguments) = (call.At, call.Arguments);
        if (name.Text == "if")
        {
            if (arguments.Count != 3)
                throw name.Error("if takes 3 arguments: if(condition, a, b)");
            return Condition(arguments[0]).Apply(Op.Select, Number(arguments[1]), Number(arguments[2]));
        }
        if (!Functions.TryGetValue(name.Text, out var function))
            return Delayed(call);
        if (function is Op.Min or Op.Max)
        {
            if (arguments.Count < 2)
                throw name.Error($"{name.Text} takes 2 or more arguments");
            return arguments.Select(Number).Aggregate((a, b) => a.Apply(function, b));
        }
        return arguments.Count == 1
            ? Number(arguments[0]).Apply(function)
            : throw name.Error($"{name.Text} takes 1 argument");
    }

    private Expr Delayed(CallSyntax call)
    {
        var name = call.At;
        if (name.Text == "ln")
            throw name.Error("unknown function 'ln'. The natural logarithm is 'log'");
        var state = IsReserved(name.Text) ? graph.Time : resolve(name);
        if (state.Op != Op.State)
        {
            throw name.Error(
                $"{name.Quoted} is not a function, and only a state can be delayed. Write a product with *"
            );
        }

        var when = Number(call.Arguments[0]);
        var slope = Derivatives.By([when], graph.Time)[0];
        if (call.Arguments.Count > 1 || when.DependsOn(Uses.Solution) || !slope.Is(1))
            throw name.Error($"a delay must be constant, as in {name.Text}(t - τ). Write a product with *");
        var delay = -Rewriter.ReplacingInputs(input => input.Op == Op.Time ? graph.Zero : input).Rewrite(when);
        return delay.Is(0) ? state : delayed(name, state.Index, delay);
    }
}
