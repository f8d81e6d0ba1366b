namespace EpiNotebooks;

/// <summary>Resolves the names of a parsed model, checks it, and builds its expressions.</summary>
internal sealed class Binder
{
    private readonly ModelSyntax _syntax;
    private readonly ExprGraph _graph = new();
    private readonly Dictionary<string, Declaration> _declared = [];
    private readonly Dictionary<string, Expr> _meanings = [];
    private readonly List<Lag> _lags = [];
    private readonly Dictionary<(int State, Expr Delay), Expr> _lagInputs = [];
    private readonly Declaration[] _states;
    private readonly Declaration[] _parameters;
    private readonly Translator _translator;

    private Binder(ModelSyntax syntax)
    {
        _syntax = syntax;
        _states = [.. syntax.Declarations.Where(each => each.Kind == NameKind.State)];
        _parameters = [.. syntax.Declarations.Where(each => each.Kind == NameKind.Parameter)];
        _translator = new Translator(_graph, Resolve, LagInput);
    }

    public static ModelDefinition Bind(string text) => new Binder(Parser.ParseModel(text)).Build(text);

    private ModelDefinition Build(string text)
    {
        Declare();
        foreach (var let in InDependencyOrder(each => each.Kind == NameKind.Let))
            _meanings[let.Name.Text] = _translator.Number(let.Value);

        var terms = _syntax.Terms.Select(Term).ToArray();
        var infected = _syntax.Infected.Select(StateIndex).Distinct().Order().ToArray();
        var values = Values();
        var histories = Histories();
        var equations = new Equations(
            _graph,
            [.. _states.Select(state => state.Name.Text)],
            EpiNotebooks.Term.Rates(_graph, _states.Length, terms),
            [.. _lags],
            NonNegative(terms, infected),
            infected
        );
        return new ModelDefinition(text, _syntax, _meanings, equations, terms, values, histories);
    }

    private void Declare()
    {
        foreach (var declaration in _syntax.Declarations)
        {
            var name = declaration.Name;
            if (Translator.IsReserved(name.Text))
                throw name.Error($"{name.Quoted} is a reserved word. Choose another name");
            if (!_declared.TryAdd(name.Text, declaration))
                throw name.Error($"{name.Quoted} is already declared on line {_declared[name.Text].Name.Line}");
        }
        if (_states.Length > Limits.States)
            throw _states[Limits.States].Name.Error($"the model passes the limit of {Limits.States} states");
        if (_states.Length == 0)
            throw new InputException("the model has no state. Declare one, as in: state I = 1", 1, 1);

        foreach (var (index, state) in _states.Index())
            _meanings[state.Name.Text] = _graph.Input(Op.State, index);
        foreach (var (index, parameter) in _parameters.Index())
            _meanings[parameter.Name.Text] = _graph.Input(Op.Parameter, index);
    }

    /// <summary>
    /// The chosen declarations, each after those of them that it uses. A loop, since a chain of them may be very long.
    /// </summary>
    private List<Declaration> InDependencyOrder(Func<Declaration, bool> chosen)
    {
        var order = new List<Declaration>();
        var finished = new Dictionary<string, bool>();
        var path = new Stack<(Declaration Declaration, Queue<Token> Uses)>();
        foreach (var root in _syntax.Declarations.Where(chosen))
        {
            Enter(root);
            while (path.TryPeek(out var top))
            {
                if (!top.Uses.TryDequeue(out var use))
                {
                    finished[top.Declaration.Name.Text] = true;
                    order.Add(path.Pop().Declaration);
                }
                else if (finished.TryGetValue(use.Text, out var done) && !done)
                {
                    var cycle = path.Select(step => step.Declaration.Name.Text)
                        .Reverse()
                        .SkipWhile(name => name != use.Text)
                        .Append(use.Text);
                    throw use.Error(
                        $"{use.Quoted} is defined in terms of itself, in the cycle {Names.Shortened(string.Join(" → ", cycle))}"
                    );
                }
                else if (_declared.TryGetValue(use.Text, out var used) && chosen(used))
                {
                    Enter(used);
                }
            }
        }
        return order;

        void Enter(Declaration declaration)
        {
            if (finished.TryAdd(declaration.Name.Text, false))
                path.Push((declaration, new(Translator.NamesIn(declaration.Value))));
        }
    }

    /// <summary>
    /// Parameters, initial values and delays, as functions of the values that a user has set. See
    /// <see cref="ModelDefinition.Values"/>.
    /// </summary>
    private Expr[] Values()
    {
        var count = _parameters.Length + _states.Length;
        var values = new Expr[count];
        var written = _parameters.Concat(_states).ToDictionary(each => each.Name.Text, Constant);
        var expand = Rewriter.ReplacingInputs(input => values[Slot(input)]);
        foreach (
            var name in InDependencyOrder(_ => true)
                .Where(each => each.Kind != NameKind.Let)
                .Select(each => each.Name.Text)
        )
        {
            var slot = Slot(_meanings[name]);
            values[slot] = _graph
                .Input(Op.Extra, slot)
                .Apply(Op.Select, _graph.Input(Op.Parameter, slot), expand.Rewrite(written[name]));
        }
        return [.. values, .. _lags.Select(lag => expand.Rewrite(lag.Delay))];

        int Slot(Expr input) => input.Op == Op.State ? _parameters.Length + input.Index : input.Index;
    }

    private Expr Constant(Declaration declaration)
    {
        var value = _translator.Number(declaration.Value);
        var name = declaration.Name;
        if (declaration.Kind == NameKind.Parameter && value.DependsOn(Uses.Varying))
        {
            throw name.Error(
                $"parameter {name.Quoted} must be constant, but uses time or a state. Declare it with let"
            );
        }

        if (value.DependsOn(Uses.Time | Uses.Lag))
            throw name.Error($"the initial value of {name.Quoted} cannot use time or a delayed state");
        return value;
    }

    private Expr?[] Histories()
    {
        var histories = new Expr?[_states.Length];
        foreach (var (name, syntax) in _syntax.Histories)
        {
            var (state, value) = (StateIndex(name), _translator.Number(syntax));
            if (histories[state] is not null)
                throw name.Error($"{name.Quoted} already has a history");
            if (value.DependsOn(Uses.Solution))
                throw name.Error($"the history of {name.Quoted} may use t and parameters, but no state");
            histories[state] = value;
        }
        return histories;
    }

    private Term Term(TermSyntax term)
    {
        int? from = term.From is null ? null : StateIndex(term.From),
            to = term.To is null ? null : StateIndex(term.To);
        if (from == to)
            throw term.To!.Error($"a flow from {term.To.Quoted} to itself changes nothing");
        return new Term(from, to, _translator.Number(term.Rate), term);
    }

    private bool[] NonNegative(Term[] terms, int[] infected)
    {
        var signed = terms.Where(term => !term.IsFlow).Select(term => term.To).ToHashSet();
        var compartments = terms.SelectMany(term => new[] { term.From, term.To }).Except(signed).ToHashSet();
        return
        [
            .. Enumerable
                .Range(0, _states.Length)
                .Select(state => compartments.Contains(state) || infected.Contains(state)),
        ];
    }

    private int StateIndex(Token name)
    {
        if (!_declared.TryGetValue(name.Text, out var declaration))
            throw name.Error(Names.Unknown(name.Text, _states.Select(state => state.Name.Text), "state"));
        return declaration.Kind == NameKind.State
            ? _meanings[name.Text].Index
            : throw name.Error($"{name.Quoted} is not a state");
    }

    private Expr Resolve(Token name) =>
        _meanings.GetValueOrDefault(name.Text)
        ?? throw name.Error(Names.Unknown(name.Text, _declared.Keys.Concat(Translator.BuiltInNames), "name"));

    private Expr LagInput(Token name, int state, Expr delay)
    {
        if (_lagInputs.TryGetValue((state, delay), out var input))
            return input;
        _lags.Add(new Lag(state, delay, name));
        return _lagInputs[(state, delay)] = _graph.Input(Op.Lag, _states.Length + _lags.Count - 1);
    }
}
