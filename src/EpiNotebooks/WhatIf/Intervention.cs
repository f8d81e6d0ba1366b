namespace EpiNotebooks;

/// <summary>
/// Builds the model in which a scenario's changes are switches in time, so that every solver locates them.
/// </summary>
internal sealed class Intervention(Model model)
{
    private readonly Dictionary<int, Expr> _altered = [];
    private readonly List<Term> _flows = [];

    public Model Model { get; } = model;

    private ExprGraph Graph => Model.Equations.Graph;

    public void Alter(string parameter, Func<Expr, Expr> change, double from, double to)
    {
        var slot = Model.Definition.Slot(parameter);
        if (slot >= Model.ParameterValues.Length)
            throw new InputException($"{parameter} is a state. Change it with Scenario.Move or Scenario.Add");
        var before = _altered.GetValueOrDefault(slot) ?? Graph.Input(Op.Parameter, slot);
        _altered[slot] = During(from, to, change(before), before);

        // Tried alone, so that the error names the right parameter.
        var alone = InTime(new() { [slot] = Graph.Time });
        if (Model.Equations.Lags.Any(lag => alone.Rewrite(lag.Delay) != lag.Delay))
            throw new InputException($"{parameter} sets a delay, which cannot change during a run");
        if (alone.Rewrite(Model.Equations.Rates).SequenceEqual(Model.Equations.Rates))
            throw new InputException($"no rate uses {parameter}, so changing it during a run does nothing");
    }

    public void AddFlow(string? source, string? target, Func<ExprGraph, Expr> rate, double from, double to) =>
        _flows.Add(
            new Term(
                source is null ? null : Model.Definition.StateIndex(source),
                target is null ? null : Model.Definition.StateIndex(target),
                During(from, to, rate(Graph), Graph.Zero),
                new TermSyntax(null, null, Parser.ParseExpression("scenario"), IsFlow: true)
            )
        );

    public Model Result() => Model.Redefined(Model.Definition.Changed(InTime(_altered), _flows));

    /// <summary>
    /// Puts each altered parameter's course in its place, and the formula in place of any parameter that follows one.
    /// </summary>
    private Rewriter InTime(Dictionary<int, Expr> altered)
    {
        var expand = Rewriter.ReplacingInputs(input =>
            input.Op == Op.Extra
                ? Graph.Constant(Model.IsSet(input.Index) || altered.ContainsKey(input.Index) ? 1 : 0)
                : altered.GetValueOrDefault(input.Index, input)
        );
        return Rewriter.ReplacingInputs(input =>
            input.Op == Op.Parameter
            && expand.Rewrite(Model.Definition.ValueFormulas[input.Index]) is var course
            && course.DependsOn(Uses.Time)
                ? course
                : input
        );
    }

    private Expr During(double from, double to, Expr inside, Expr outside) =>
        (Graph.Time + -from)
            .Apply(Op.AtLeast)
            .Apply(
                Op.Select,
                double.IsFinite(to) ? (Graph.Time + -to).Apply(Op.Below).Apply(Op.Select, inside, outside) : inside,
                outside
            );
}
