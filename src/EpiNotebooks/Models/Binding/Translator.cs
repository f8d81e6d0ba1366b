namespace EpiNotebooks;

/// <summary>Turns the syntax of a number or a condition into an expression.</summary>
internal sealed class Translator(Scope scope)
{
    private readonly ExprGraph _graph = scope.Graph;
    private readonly HashSet<Expr> _surfaces = [];
    private readonly Dictionary<TotalSyntax, Expr> _totals = new(ReferenceEqualityComparer.Instance);

    /// <summary>The rate of a flow that a quantity names by its ends.</summary>
    public Func<FlowSyntax, Expr>? Flows { get; init; }

    public Expr Number(Syntax syntax) =>
        syntax switch
        {
            NumberSyntax number => _graph.Constant(number.Value),
            NameSyntax name => Name(name.At),
            NegationSyntax negation => -Number(negation.Operand),
            GroupSyntax group => Number(group.Inner),
            PowerSyntax { Base: NameSyntax name } power when IsEuler(name.At) => Number(power.Exponent).Apply(Op.Exp),
            PowerSyntax power => Number(power.Base).Apply(Op.Power, Number(power.Exponent)),
            CallSyntax call => Call(call),
            TotalSyntax total => Total(total),
            FlowSyntax flow when Flows is not null => Flows(flow),
            ChainSyntax { Level: >= Precedence.Sum } chain => Calculation(chain),
            _ => throw syntax.At.Error("a condition is not a number. Use it in if(condition, a, b)"),
        };

    /// <summary>1 where it holds, and otherwise 0.</summary>
    public Expr Condition(Syntax syntax) =>
        syntax switch
        {
            GroupSyntax group => Condition(group.Inner),
            ChainSyntax { Level: Precedence.Or } any => any.Rest.Aggregate(Condition(any.First), (holds, link) =>
                Expr.If(holds, _graph.One, Condition(link.Operand))
            ),
            ChainSyntax { Level: Precedence.And } all => all.Rest.Aggregate(Condition(all.First), (holds, link) =>
                Expr.If(holds, Condition(link.Operand), _graph.Zero)
            ),
            ChainSyntax { Level: Precedence.Comparison } comparisons => Comparisons(comparisons),
            _ => throw syntax.At.Error("expected a condition, such as t >= 30"),
        };

    private bool IsEuler(Token name) => name.Text == "e" && scope.Find("e") is null;

    private Function? FunctionOf(Token name) => scope.Find(name.Text) is null ? Functions.Find(name.Text) : null;

    private Expr Name(Token name)
    {
        if (name.Text == "t")
            return _graph.Time;
        if (name.Text == "pi" || name.Text == "π" && scope.Find("π") is null)
            return _graph.Constant(Math.PI);
        if (IsEuler(name))
            return _graph.Constant(Math.E);
        if (ReservedWords.Has(name.Text) || FunctionOf(name) is not null)
            throw name.Error($"{name.Quoted} is not a value. A function takes brackets, as in exp(x)");
        return scope.Meaning(name);
    }

    private Expr Total(TotalSyntax total) =>
        _totals.GetValueOrDefault(total) ?? (_totals[total] = _graph.Sum(total.Terms.Select(Number)));

    private Expr Calculation(ChainSyntax chain)
    {
        var result = Number(chain.First);
        foreach (var (symbol, operand) in chain.Rest)
        {
            var operation = symbol.Text switch
            {
                "+" => Op.Add,
                "-" => Op.Subtract,
                "*" => Op.Multiply,
                _ => Op.Divide,
            };
            result = result.Apply(operation, Number(operand));
        }
        return result;
    }

    private Expr Comparisons(ChainSyntax chain)
    {
        var holds = _graph.One;
        var left = Number(chain.First);
        foreach (var (symbol, operand) in chain.Rest)
        {
            var right = Number(operand);
            holds = Expr.If(holds, Comparison(left, symbol.Text, right), _graph.Zero);
            left = right;
        }
        return holds;
    }

    /// <summary>a &gt; b and b &lt; a test the same difference, so that a solver sees one switching surface.</summary>
    private Expr Comparison(Expr left, string symbol, Expr right)
    {
        var isMirrored = _surfaces.Contains(right - left);
        var surface = isMirrored ? right - left : left - right;
        _surfaces.Add(surface);
        var isGreater = symbol[0] == '>' != isMirrored;
        var isStrict = symbol.Length == 1;
        return surface.Apply(
            (isGreater, isStrict) switch
            {
                (true, true) => Op.Above,
                (true, false) => Op.AtLeast,
                (false, true) => Op.Below,
                (false, false) => Op.AtMost,
            }
        );
    }

    private Expr Call(CallSyntax call)
    {
        var (name, arguments) = (call.At, call.Arguments);
        if (name.Text == "if")
        {
            if (arguments.Count != 3)
                throw name.Error("if takes 3 arguments: if(condition, a, b)");
            return Expr.If(Condition(arguments[0]), Number(arguments[1]), Number(arguments[2]));
        }
        if (FunctionOf(name) is not { } function)
            return Delayed(call);
        Expr[] values = [.. arguments.Select(Number)];
        return function.Takes(values.Length)
            ? function.Of(values)
            : throw name.Error($"{name.Text} takes {function.Needs}");
    }

    private Expr Delayed(CallSyntax call)
    {
        var name = call.At;
        var isValue = ReservedWords.Has(name.Text) || IsEuler(name) || scope.Require(name).Kind == NameKind.Parameter;
        if (isValue)
        {
            throw name.Error(
                $"{name.Quoted} is not a function, and only a state, a let or an input can be delayed. "
                    + "Write a product with *"
            );
        }
        if (call.Arguments is [NumberSyntax { Value: 0 }])
            throw name.Error($"{name.Text}(0) can stand only in an initial value. Give that number a name of its own");

        var when = Number(call.Arguments[0]);
        var delay = -Rewriter.ReplacingInputs(input => input.Op == Op.Time ? _graph.Zero : input).Rewrite(when);

        // A delay that jumps has no slope in time, but is not constant either.
        var keepsPace = Derivatives.By([when], _graph.Time)[0].Is(1) && !Expr.Walk([when]).Any(node => node.IsSwitch);
        if (call.Arguments.Count > 1 || !keepsPace || !scope.IsConstant(delay))
            throw name.Error($"a delay must be constant, as in {name.Text}(t - τ). Write a product with *");
        return delay.Is(0) ? scope.Meaning(name) : scope.Past.Delayed(scope.Meaning(name), delay, name);
    }
}
