namespace EpiNotebooks;

/// <summary>A term that touches the infected states. Its ends are places among those, or null.</summary>
internal sealed record InfectedTerm(Term Term, int? From, int? To, bool IsInfection)
{
    public override string ToString() => $"'{Names.Shortened(SyntaxText.Of(Term.Syntax.Rate))}'";
}

/// <summary>The slope of one term by one infected state, which is read now or through a lag.</summary>
internal readonly record struct SlopeEntry(int Term, int Column, int? Lag);

/// <summary>The linearised infected system, term by term, as expressions in the state and the parameters.</summary>
internal sealed class InfectionSlopes
{
    private static readonly Memo<ModelDefinition, InfectionSlopes> Made = new(definition => new(definition));

    private readonly Expr[] _curedRates;

    private InfectionSlopes(ModelDefinition definition)
    {
        _ = definition.Incidence;
        Definition = definition;
        var places = new int?[Equations.Count];
        foreach (var (place, state) in Equations.Infected.Index())
            places[state] = place;
        var infections = definition.Infections.ToHashSet(ReferenceEqualityComparer.Instance);
        Terms =
        [
            .. definition
                .Terms.Select(term => new InfectedTerm(
                    term,
                    Place(term.From),
                    Place(term.To),
                    infections.Contains(term)
                ))
                .Where(term => term.From is not null || term.To is not null),
        ];

        var perHead = new PerHead(Equations);
        var unshift = Frozen.Unshifting(Equations);
        List<SlopeEntry> entries = [];
        List<Expr> values = [];
        foreach (var (index, (term, _, _, _)) in Terms.Index())
        {
            var rate = term.Rate.DependsOn(Uses.Lag) ? unshift.Rewrite(term.Rate) : term.Rate;
            foreach (var (input, slope) in perHead.Of(rate, term.From))
            {
                int? lag = input.Op == Op.Lag ? input.Index - Equations.Count : null;
                entries.Add(new SlopeEntry(index, places[Equations.StateOf(input.Index)]!.Value, lag));
                values.Add(slope);
            }
        }
        Entries = [.. entries];
        AsWritten = [.. values];
        Values = perHead.Side.Rewrite(values);
        Routine = new Routine(Values);
        _curedRates = perHead.Cure.Rewrite(Terms.Select(term => term.Term.Rate));

        int? Place(int? state) => state is { } index ? places[index] : null;
    }

    public ModelDefinition Definition { get; }
    public Equations Equations => Definition.Equations;
    public InfectedTerm[] Terms { get; }
    public SlopeEntry[] Entries { get; }

    /// <summary>That of each entry.</summary>
    public Expr[] Values { get; }
    public Routine Routine { get; }

    /// <summary>The same with the model's own conditions, which differ only where nobody is infected.</summary>
    public Expr[] AsWritten { get; }

    /// <summary>The uninfected states that the values depend on, directly or through one another.</summary>
    public int[] Background => field ??= FindBackground();

    /// <summary>The derivatives of the values along a direction: in the states, and then in the parameters.</summary>
    public Routine Changes => field ??= new Routine(Derivatives.Along(Values, Direction));

    /// <summary>The delay of each lag, from the parameters.</summary>
    public Routine Delays => field ??= new Routine([.. Equations.Lags.Select(lag => lag.Delay)]);

    /// <summary>Each term's rate with nobody infected, for those in which that depends on some other state.</summary>
    public (InfectedTerm Term, Expr Rate)[] Leaks =>
        field ??= [.. Terms.Zip(_curedRates).Where(each => each.Second.DependsOn(Uses.Solution))];

    public static InfectionSlopes Of(Model model) => Made.Of(model.Definition);

    public static InfectionSlopes Of(ModelDefinition definition) => Made.Of(definition);

    public string Name(int place) => Equations.States[Equations.Infected[place]];

    /// <summary>The values for a model whose state has always been as it is now.</summary>
    public double[] At(double time, double[] state, double[] parameters) =>
        Routine.Evaluate(time, Equations.AtRest(state), parameters, []);

    /// <summary>Refuses a model in which infection passes through a state that is not listed as infected.</summary>
    /// <param name="time">The time.</param>
    /// <param name="state">The state.</param>
    /// <param name="parameters">The parameters.</param>
    /// <param name="isExempt">The states that may cause infections all the same.</param>
    public void RequireClosed(double time, double[] state, double[] parameters, Func<int, bool> isExempt)
    {
        foreach (var (term, rate) in Leaks)
        {
            foreach (var input in Expr.Walk([rate]).Where(node => node.Op is Op.State or Op.Lag))
            {
                var carrier = Equations.StateOf(input.Index);
                if (isExempt(carrier))
                    continue;
                var slope = Equations.RoutineOf(Derivatives.By([rate], input)[0]);
                if (slope.Evaluate(time, Equations.AtRest(state), parameters, [])[0] == 0)
                    continue;
                throw new AnalysisException(
                    $"the reproduction number is undefined: in {term}, {Equations.States[carrier]} changes the number "
                        + "of infected by itself. If it carries infection, list it as infected"
                );
            }
        }
    }

    private int[] FindBackground()
    {
        var cure = new PerHead(Equations).Cure;
        var matters = Upstream.Of(Equations, cure.Rewrite(Values), cure.Rewrite(Equations.Rates), []);
        return [.. Enumerable.Range(0, Equations.Count).Where(state => matters[state])];
    }

    private Expr? Direction(Expr input) =>
        input.Op switch
        {
            Op.State or Op.Lag => Equations.Graph.Input(Op.Extra, Equations.StateOf(input.Index)),
            Op.Parameter => Equations.Graph.Input(Op.Extra, Equations.Count + input.Index),
            _ => null,
        };
}
