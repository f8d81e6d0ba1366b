namespace EpiNotebooks;

/// <summary>A flow between states by their indices, or a term added to one derivative.</summary>
internal sealed record Term(int? From, int? To, Expr Rate, TermSyntax Syntax)
{
    public bool IsFlow => Syntax.IsFlow;

    /// <summary>The derivative of each state.</summary>
    public static Expr[] Rates(ExprGraph graph, int states, IEnumerable<Term> terms)
    {
        var rates = Enumerable.Repeat(graph.Zero, states).ToArray();
        foreach (var term in terms)
        {
            if (term.From is { } from)
                rates[from] -= term.Rate;
            if (term.To is { } to)
                rates[to] += term.Rate;
        }
        return rates;
    }
}

/// <summary>
/// What a model's text says, apart from the values in use. Models that differ only in values share one.
/// </summary>
internal sealed class ModelDefinition(
    string text,
    ModelSyntax syntax,
    Dictionary<string, Expr> meanings,
    Equations equations,
    Term[] terms,
    Expr[] values,
    Expr?[] histories
)
{
    private readonly Dictionary<string, Declaration> _declarations = syntax.Declarations.ToDictionary(each =>
        each.Name.Text
    );

    public string Text { get; } = text;
    public ModelSyntax Syntax { get; } = syntax;
    public Equations Equations { get; } = equations;
    public Term[] Terms { get; } = terms;

    /// <summary>Each state before time 0, or null where it is the initial value.</summary>
    public Expr?[] Histories { get; } = histories;

    public string[] Parameters { get; } =
    [.. syntax.Declarations.Where(each => each.Kind == NameKind.Parameter).Select(each => each.Name.Text)];
    public string[] States => Equations.States;

    /// <summary>
    /// The parameters, the initial values and the delays, in that order. The first two have a slot each: where the
    /// extra input of a slot is 1, its parameter input replaces the formula in the text.
    /// </summary>
    public Routine Values { get; } = new(values);

    /// <summary>The expressions that <see cref="Values"/> computes.</summary>
    public Expr[] ValueFormulas { get; } = values;

    /// <summary>
    /// The derivatives of <see cref="Values"/> along a direction in the slots, which is passed as the states.
    /// </summary>
    public Routine ValueSlopes =>
        Equations.Derived(
            _ => new Routine(
                Derivatives.Along(ValueFormulas, input =>
                    input.Op == Op.Parameter ? Equations.Graph.Input(Op.State, input.Index) : null
                )
            ),
            nameof(ValueSlopes)
        );

    public IEnumerable<Term> Infections =>
        Terms.Where(term => term.IsFlow && IsInfected(term.To) && !IsInfected(term.From));

    /// <summary>The rate of new infections.</summary>
    public Expr Incidence =>
        Infections.Any() ? Equations.Graph.Sum(Infections.Select(term => term.Rate))
        : Equations.Infected.Length == 0 ? throw NoInfected()
        : throw new InputException(
            "no flow leads into the infected states, so nothing is a new infection. Write one, as in S -> I : β*S*I"
        );

    public static InputException NoInfected() =>
        new("the model does not say which states are infected. Add a line such as: infected E, I");

    /// <summary>
    /// With every rate and let rewritten, and more flows. Its text stays the same, and so no longer tells all.
    /// </summary>
    public ModelDefinition Changed(Rewriter rewriter, IEnumerable<Term> flows)
    {
        Term[] changed = [.. Terms.Select(term => term with { Rate = rewriter.Rewrite(term.Rate) }), .. flows];
        var system = new Equations(
            Equations.Graph,
            States,
            Term.Rates(Equations.Graph, States.Length, changed),
            Equations.Lags,
            Equations.NonNegative,
            Equations.Infected
        );
        var names = meanings.ToDictionary(
            each => each.Key,
            each => _declarations[each.Key].Kind == NameKind.Let ? rewriter.Rewrite(each.Value) : each.Value
        );
        return new ModelDefinition(Text, Syntax, names, system, changed, ValueFormulas, Histories);
    }

    public bool IsInfected(int? state) => state is { } index && Equations.Infected.Contains(index);

    public Declaration? Find(string typed) =>
        _declarations.GetValueOrDefault(typed)
        ?? (Names.Find(typed, _declarations.Keys) is { } name ? _declarations[name] : null);

    public int StateIndex(string typed) => Array.IndexOf(States, Required.Name(typed, States, "state"));

    public int Slot(string typed) =>
        Find(typed) switch
        {
            null => throw new InputException(Names.Unknown(typed, Parameters.Concat(States), "parameter")),
            { Kind: NameKind.Let } let => throw new InputException(
                $"{let.Name.Quoted} is a formula (let). Only a parameter or an initial value can be set"
            ),
            var found => meanings[found.Name.Text].Index + (found.Kind == NameKind.State ? Parameters.Length : 0),
        };

    public string SlotName(int slot) => slot < Parameters.Length ? Parameters[slot] : States[slot - Parameters.Length];

    /// <summary>A name, any expression in the model's names, or a flow by its ends, such as "S -> E".</summary>
    public Expr Quantity(string text) =>
        Equations.Derived(
            _ =>
                text.Split(["->", "→"], StringSplitOptions.TrimEntries) is [var from, var to]
                    ? Flow(from, to)
                    : Translate(text),
            text
        );

    private Expr Flow(string from, string to)
    {
        int? source = from == "" ? null : StateIndex(from),
            target = to == "" ? null : StateIndex(to);
        var rates = Terms
            .Where(term => term.IsFlow && term.From == source && term.To == target)
            .Select(term => term.Rate)
            .ToArray();
        return rates.Length > 0
            ? Equations.Graph.Sum(rates)
            : throw new InputException($"the model has no flow '{$"{from} -> {to}".Trim()}'");
    }

    private Expr Translate(string expression)
    {
        try
        {
            return new Translator(Equations.Graph, Resolve, KnownLag).Number(Parser.ParseExpression(expression));
        }
        catch (InputException error)
        {
            throw new InputException($"in \"{Names.Shortened(expression)}\", column {error.Column}: {error.Cause}");
        }
    }

    private Expr Resolve(Token name) =>
        Find(name.Text) is { } found
            ? meanings[found.Name.Text]
            : throw name.Error(Names.Unknown(name.Text, _declarations.Keys, "name"));

    private Expr KnownLag(Token name, int state, Expr delay)
    {
        var index = Array.FindIndex(Equations.Lags, lag => lag.State == state && lag.Delay == delay);
        return index >= 0
            ? Equations.Inputs[States.Length + index]
            : throw name.Error("the model does not use this delay. Add it with a let");
    }
}
