namespace EpiNotebooks;

/// <summary>
/// The equations of an outbreak too small to disturb anyone else: the infected states follow their linearised rates,
/// and the others their disease-free ones. States that cannot affect new infections stand still.
/// </summary>
internal sealed class SmallOutbreak
{
    private static readonly Memo<ModelDefinition, SmallOutbreak> Made = new(definition => new(definition));

    private readonly Equations _full;
    private readonly InfectedTerm[] _terms;
    private readonly PerHead _perHead;
    private readonly Expr[] _termRates;
    private readonly Expr[] _rates;
    private readonly bool[] _matters;
    private readonly Routine _all;

    private SmallOutbreak(ModelDefinition definition)
    {
        _full = definition.Equations;
        _terms = InfectionSlopes.Of(definition).Terms;
        _perHead = new PerHead(_full);
        _termRates = Linearised([.. _terms.Select(term => term.Term.Rate)]);
        _rates = WithInfected(_perHead.Cure.Rewrite(_full.Rates), _termRates);
        Events = Array.ConvertAll(_full.Events, rule => new EventRule(
            rule.Syntax,
            null,
            rule.Timing,
            Array.ConvertAll(rule.Assignments, Jump)
        ));
        var infections = _termRates.Where((_, term) => _terms[term].IsInfection);
        _matters = Upstream.Of(_full, infections, _rates, Events.SelectMany(rule => rule.Assignments));
        var states = Enumerable.Range(0, _full.Count).Where(state => _matters[state]).ToArray();
        Live = [.. states.Intersect(_full.Infected)];
        Background = [.. states.Except(Live)];
        var jumps = Events.SelectMany(rule => rule.Assignments).Where(Matters).ToArray();
        Expr[] changes =
        [
            .. states.Select(state => _rates[state]),
            .. jumps.Where(jump => jump.Kind == NameKind.State).Select(jump => jump.Value),
        ];
        _all = new Routine([.. changes, .. jumps.Select(jump => jump.Value)]);
        var operands = Expr.Walk(changes)
            .Where(node => node.DependsOn(Uses.Varying))
            .SelectMany(node => new[] { node.A, node.B, node.C }.OfType<Expr>());
        var read = operands.Concat(changes).Concat(_full.Lags.Select(lag => lag.Delay));
        Constants = new Routine([.. read.Where(node => node.Uses == Uses.Parameter).Distinct()]);
    }

    /// <summary>The infected states that can lead to a new infection.</summary>
    public int[] Live { get; }

    /// <summary>The uninfected states that those depend on.</summary>
    public int[] Background { get; }

    /// <summary>The events, as they act on so small an outbreak.</summary>
    public EventRule[] Events { get; }

    /// <summary>All that the states feel of the parameters: mod(n, 7), say, and not n.</summary>
    public Routine Constants { get; }

    public bool HasLags => _all.Code.Any(instruction => instruction.Op == Op.Lag);

    public bool BackgroundHasLags => Background.Any(state => _rates[state].DependsOn(Uses.Lag));

    public static SmallOutbreak Of(Model model) => Made.Of(model.Definition);

    public Forcing ForcingIn(Model model) => Forcing.Of(model, _all);

    /// <summary>Whether the seasons or the pulses reach the uninfected.</summary>
    public bool BackgroundVaries(Model model) =>
        Forcing.Of(model, new Routine([.. Background.Select(state => _rates[state])])).Varies;

    /// <summary>The equations, with one more state at the end: the factor of the divided terms.</summary>
    /// <param name="isDivided">For each of <see cref="InfectionSlopes.Terms"/>.</param>
    /// <param name="start">Until this time the states wait, while the events and their parameters get going.</param>
    public Equations Build(bool[] isDivided, double start)
    {
        var graph = _full.Graph;
        var factor = graph.Input(Op.State, _full.Count);
        var hasStarted = start > 0 ? graph.Time >= start : graph.One;
        var makeRoom = Rewriter.ReplacingInputs(input =>
            input.Op == Op.Lag ? graph.Input(Op.Lag, input.Index + 1) : input
        );
        var rates = WithInfected(_rates, [.. _termRates.Select((rate, term) => isDivided[term] ? factor * rate : rate)])
            .Select(
                (rate, state) => _matters[state] ? Expr.If(hasStarted, makeRoom.Rewrite(rate), graph.Zero) : graph.Zero
            );
        var events = Events.Select(rule => new EventRule(
            rule.Syntax,
            null,
            rule.Timing,
            [.. rule.Assignments.Where(Matters).Select(Waiting)]
        ));
        var signed = new bool[_full.Count + 1];
        return new Equations(graph, [.. _full.States, "1/R0"], [.. rates, graph.Zero], _full.Lags, signed, Live)
        {
            Events = [.. events],
            Feeds = _full.Feeds,
        };

        Assignment Waiting(Assignment jump)
        {
            var value = makeRoom.Rewrite(jump.Value);
            var isState = jump.Kind == NameKind.State;
            return jump with { Value = isState ? Expr.If(hasStarted, value, _full.Inputs[jump.Index]) : value };
        }
    }

    /// <summary>Refuses a pulse that brings infection in.</summary>
    public void RequireCleanPulses(double[] state, double[] parameters)
    {
        foreach (var rule in _full.Events)
        {
            foreach (var jump in rule.Assignments.Where(SetsInfected))
            {
                var cured = _full.RoutineOf(new PerHead(_full).Cure.Rewrite(jump.Value));
                if (cured.Evaluate(0, _full.AtRest(state), parameters, [])[0] == 0)
                    continue;
                throw new AnalysisException(
                    "the model has no disease-free cycle: "
                        + $"the event {rule} sets {jump.Name.Text} when nobody is infected"
                );
            }
        }
    }

    private bool SetsInfected(Assignment jump) => jump.Kind == NameKind.State && _full.Infected.Contains(jump.Index);

    private bool Matters(Assignment jump) => jump.Kind != NameKind.State || _matters[jump.Index];

    private Assignment Jump(Assignment jump) =>
        jump with
        {
            Value = SetsInfected(jump) ? Linearised([jump.Value])[0] : _perHead.Limit(jump.Value),
        };

    private Expr[] Linearised(Expr[] rates)
    {
        // The direction is named by extra inputs, so that curing the point of expansion leaves it alone.
        var slopes = Derivatives.Along(_perHead.Side.Rewrite(rates), input =>
            _perHead.IsInfected(input) ? input.Graph.Input(Op.Extra, input.Index) : null
        );
        var restore = Rewriter.ReplacingInputs(input => input.Op == Op.Extra ? _full.Inputs[input.Index] : input);
        return restore.Rewrite(_perHead.Cure.Rewrite(slopes));
    }

    private Expr[] WithInfected(Expr[] others, Expr[] termRates)
    {
        var terms = _terms.Select((term, index) => term.Term with { Rate = termRates[index] });
        var linear = Term.Rates(_full.Graph, _full.Count, terms);
        Expr[] rates = [.. others];
        foreach (var state in _full.Infected)
            rates[state] = linear[state];
        return rates;
    }
}
