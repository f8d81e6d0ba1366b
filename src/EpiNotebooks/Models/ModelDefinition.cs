namespace EpiNotebooks;

/// <summary>
/// What a model's text says, apart from the values in use. Models that differ only in values share one.
/// </summary>
internal sealed class ModelDefinition(string text, ModelSyntax syntax, Scope scope, Equations equations, Term[] terms)
{
    private static readonly Memo<ModelDefinition, string, Expr> Quantities = new();

    public string Text { get; } = text;

    /// <summary>In the core of the language.</summary>
    public ModelSyntax Syntax { get; } = syntax;

    public Equations Equations { get; } = equations;
    public Term[] Terms { get; } = terms;

    public required ValueFormulas Values { get; init; }

    /// <summary>Each state before time 0, or null where it is the initial value.</summary>
    public required Expr?[] Histories { get; init; }

    public required string[] Warnings { get; init; }

    public string[] Parameters { get; } = [.. scope.Parameters.Select(each => each.Name.Text)];
    public string[] Inputs { get; } = [.. scope.Inputs.Select(each => each.Name.Text)];
    public string[] States => Equations.States;

    public int SlotCount => Parameters.Length + States.Length;

    /// <summary>Whether an event can change a delay.</summary>
    public bool DelaysChange { get; } = scope.UsesChanging(equations.Lags.Select(lag => lag.Delay));

    /// <summary>The same text with a blank line for each event.</summary>
    public ModelDefinition WithoutEvents =>
        field ??= Lowering.Lower(TextWithout(Syntax.Events.Select(each => each.At.Line)));

    public IEnumerable<Term> Infections =>
        Terms.Where(term => term.IsFlow && IsInfected(term.To) && !IsInfected(term.From));

    /// <summary>The rate of new infections.</summary>
    public Expr Incidence => field ??= FindIncidence();

    public static InputException NoInfected() =>
        new("the model does not say which states are infected. Add a line such as: infected E, I");

    public bool IsInfected(int? state) => state is { } index && Equations.Infected.Contains(index);

    public bool IsParameter(int slot) => slot < Parameters.Length;

    /// <summary>Whether it is a parameter of a <see cref="Feed"/>.</summary>
    public bool IsHidden(Expr node) => scope.IsHidden(node);

    /// <summary>Whether any reads a parameter that an event sets, or one that is defined from such.</summary>
    public bool UsesChanging(IEnumerable<Expr> expressions) => scope.UsesChanging(expressions);

    public Declaration? Find(string typed) => scope.Find(typed);

    public int StateIndex(string typed) => Array.IndexOf(States, Required.Name(typed, States, "state"));

    public int Slot(string typed) =>
        Find(typed) switch
        {
            null => throw new InputException(Names.Unknown(typed, Parameters.Concat(States), "parameter")),
            { Kind: NameKind.Let } let => throw new InputException(
                $"{let.Name.Quoted} is a formula (let). Only a parameter or an initial value can be set"
            ),
            { Kind: NameKind.Input } input => throw new InputException(
                $"{input.Name.Quoted} is an input, which takes a series and not a number"
            ),
            var found => scope.IndexOf(found) + (found.Kind == NameKind.State ? Parameters.Length : 0),
        };

    public string SlotName(int slot) => IsParameter(slot) ? Parameters[slot] : States[slot - Parameters.Length];

    /// <summary>A name, a flow by its ends such as "S -> E", or any expression in those.</summary>
    public Expr Quantity(string text) => Quantities.Of(this, text, () => Translate(text));

    /// <summary>
    /// A quantity as the model's text could have it: with names as they are declared, and flows by their rates.
    /// </summary>
    public string InOwnWords(string quantity)
    {
        _ = Quantity(quantity);
        return SyntaxText.Of(
            Parser
                .ParseQuantity(quantity)
                .Replacing(part =>
                    part switch
                    {
                        NameSyntax name when Find(name.At.Text) is { } declared => new NameSyntax(declared.Name),
                        FlowSyntax flow => new NameSyntax(
                            flow.At with
                            {
                                Text =
                                    $"({string.Join(" + ", TermsOf(flow).Select(term => SyntaxText.Of(term.Syntax.Rate)))})",
                            }
                        ),
                        _ => null,
                    }
                )
        );
    }

    private Expr FindIncidence()
    {
        if (Infections.Any())
            return Equations.Graph.Sum(Infections.Select(term => term.Rate));
        throw Equations.Infected.Length == 0
            ? NoInfected()
            : new InputException(
                "no flow leads into the infected states, so nothing is a new infection. Write one, as in S -> I : β*S*I"
            );
    }

    private Expr Flow(FlowSyntax flow) => Equations.Graph.Sum(TermsOf(flow).Select(term => term.Rate));

    private Term[] TermsOf(FlowSyntax flow)
    {
        int? source = flow.From is null ? null : StateIndex(flow.From.Text);
        int? target = flow.To is null ? null : StateIndex(flow.To.Text);
        var found = Array.FindAll(Terms, term => term.IsFlow && term.From == source && term.To == target);
        return found.Length > 0 ? found : throw new InputException($"the model has no flow '{SyntaxText.Of(flow)}'");
    }

    private Expr Translate(string expression)
    {
        try
        {
            return new Translator(scope) { Flows = Flow }.Number(Parser.ParseQuantity(expression));
        }
        catch (InputException error) when (error.Cause is not null)
        {
            throw new InputException($"in \"{Names.Shortened(expression)}\", column {error.Column}: {error.Cause}");
        }
    }

    private string TextWithout(IEnumerable<int> lineNumbers)
    {
        var lines = Text.ReplaceLineEndings("\n").Split('\n');
        foreach (var number in lineNumbers)
            lines[number - 1] = "";
        return string.Join('\n', lines);
    }
}
