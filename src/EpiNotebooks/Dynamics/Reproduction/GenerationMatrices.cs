namespace EpiNotebooks;

/// <summary>F and V as expressions in the state and the parameters.</summary>
internal sealed class GenerationMatrices
{
    private readonly Equations _equations;
    private readonly List<(bool InF, int Row, int Column, Expr Value)> _entries = [];
    private readonly Routine _values;

    public GenerationMatrices(ModelDefinition model)
    {
        _ = model.Incidence;
        _equations = model.Equations;
        var infections = model.Infections.ToHashSet();
        var echoes = model.Terms.Where(term => IsEcho(model, term)).ToHashSet();
        HasEchoes = echoes.Count > 0;
        AddEntries(inF: true, model.Terms.Where(term => infections.Contains(term) || echoes.Contains(term)));
        AddEntries(inF: false, model.Terms.Where(term => !infections.Contains(term) && !echoes.Contains(term)));
        _values = new Routine([.. _entries.Select(entry => entry.Value)]);
    }

    public bool HasEchoes { get; }

    private Routine Slopes =>
        field ??= new Routine(Derivatives.Along([.. _entries.Select(entry => entry.Value)], input => input.Op switch
                {
                    Op.State => _equations.Graph.Input(Op.Extra, 1 + input.Index),
                    Op.Parameter => _equations.Graph.Input(Op.Extra, 1 + _equations.Count + input.Index),
                    _ => null,
                }));

    /// <summary>The matrices, for an outbreak that grows at a rate so small that only its first power counts.</summary>
    public (double[,] F, double[,] V) At(double[] state, double[] parameters, double growth) =>
        Fill(_values.Evaluate(0, state, parameters, [growth]));

    public (double[,] F, double[,] V) Change(
        double[] state,
        double[] parameters,
        double growth,
        double[] stateSlope,
        double[] parameterSlope
    ) => Fill(Slopes.Evaluate(0, state, parameters, [growth, .. stateSlope, .. parameterSlope]));

    /// <summary>
    /// A delayed flow out of an infected state that repeats an earlier infection, as βS(t − τ)I(t − τ) does after a
    /// fixed latency. It moves those who were infected then, so it belongs with the new infections.
    /// </summary>
    private static bool IsEcho(ModelDefinition model, Term term)
    {
        if (!model.IsInfected(term.From) || !term.Rate.DependsOn(Uses.Lag))
            return false;
        var inputs = Expr.Walk([term.Rate])
            .Where(node => node.Op is Op.State or Op.Lag)
            .Select(node => (node.Op, State: model.Equations.StateOf(node.Index)))
            .ToArray();
        return inputs.All(input => input.State != term.From)
            || inputs.All(input => input.Op == Op.Lag)
                && inputs.Any(input => model.Infections.Any(infection => infection.From == input.State));
    }

    private void AddEntries(bool inF, IEnumerable<Term> terms)
    {
        var (graph, infected, rest) = (_equations.Graph, _equations.Infected, _equations.Rest());
        var gains = infected.Select(state => terms.Aggregate(graph.Zero, (sum, term) => term.To == state
                    ? sum + term.Rate
                : term.From == state ? sum - term.Rate
                : sum));
        var inputs = _equations.Inputs.Where(input => infected.Contains(_equations.StateOf(input.Index))).ToArray();
        var growth = graph.Input(Op.Extra, 0);
        var slopes = Derivatives
            .Jacobian([.. gains.Select(gain => inF ? gain : -gain)], inputs)
            .Select(entry => (entry.Row, Input: inputs[entry.Column].Index, Value: rest.Rewrite(entry.Value)));
        foreach (var group in slopes.GroupBy(entry => (entry.Row, State: _equations.StateOf(entry.Input))))
        {
            var lateness = graph.Sum(
                group
                    .Where(entry => entry.Input >= _equations.Count)
                    .Select(entry => _equations.Lags[entry.Input - _equations.Count].Delay * entry.Value)
            );
            _entries.Add(
                (
                    inF,
                    group.Key.Row,
                    Array.IndexOf(infected, group.Key.State),
                    graph.Sum(group.Select(entry => entry.Value)) - growth.Apply(Op.Chain, lateness)
                )
            );
        }
    }

    private (double[,] F, double[,] V) Fill(double[] values)
    {
        var size = _equations.Infected.Length;
        double[,] f = new double[size, size],
            v = new double[size, size];
        for (var i = 0; i < values.Length; i++)
            (_entries[i].InF ? f : v)[_entries[i].Row, _entries[i].Column] = values[i] + 0.0;
        return (f, v);
    }
}
