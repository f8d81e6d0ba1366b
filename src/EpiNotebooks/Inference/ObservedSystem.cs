namespace EpiNotebooks;

/// <summary>
/// A model's equations with more states: a running total for each count, and then all states' derivatives along each of
/// some directions. The slopes of the parameters along those directions are more parameters, a whole set for each.
/// </summary>
internal sealed class ObservedSystem
{
    /// <param name="model">The model.</param>
    /// <param name="observations">What is read from it.</param>
    /// <param name="moves">For each direction, whether each parameter changes along it.</param>
    public ObservedSystem(Model model, Observation[] observations, bool[][] moves)
    {
        var (own, graph, parameters) = (model.Equations, model.Equations.Graph, model.ParameterValues.Length);
        var quantities = Array.ConvertAll(observations, each => model.Definition.Quantity(each.Quantity));
        var counted = quantities.Where((_, i) => observations[i].Periods is not null).Distinct().ToArray();
        Block = own.Count + counted.Length;
        var count = Block * (1 + moves.Length);
        var renumber = Rewriter.ReplacingInputs(input =>
            input.Op == Op.Lag ? graph.Input(Op.Lag, input.Index - own.Count + count) : input
        );
        var rates = renumber.Rewrite(own.Rates.Concat(counted));
        string[] names = [.. own.States, .. Enumerable.Repeat("an observed total", count - own.Count)];
        Equations = new Equations(
            graph,
            names,
            [.. rates, .. moves.SelectMany((_, direction) => Along(rates, direction))],
            own.Lags,
            [.. own.NonNegative, .. new bool[count - own.Count]],
            own.Infected
        );

        Readings =
        [
            .. observations.Select(
                (each, i) =>
                {
                    var value =
                        Constant(each.Scale, "scale")
                        * (
                            each.Periods is null
                                ? renumber.Rewrite(quantities[i])
                                : graph.Input(Op.State, own.Count + Array.IndexOf(counted, quantities[i]))
                        );
                    var speed = Derivatives.Along([value], input => input.Op switch
                        {
                            Op.State => rates[input.Index],
                            Op.Time => graph.One,
                            _ => null,
                        })[0];
                    return new Routine(
                        moves.Length == 0
                            ? [value]
                            : [value, .. moves.SelectMany((_, direction) => Along([value], direction)), speed]
                    );
                }
            ),
        ];
        Lags =
        [
            .. observations
                .Select(each => Constant(each.Lag, "lag"))
                .Select(lag => new Routine([lag, .. moves.SelectMany((_, direction) => Along([lag], direction))])),
        ];

        Expr[] Along(Expr[] roots, int direction) => Derivatives.Along(roots, input => input.Op switch
                {
                    Op.State => graph.Input(Op.State, (direction + 1) * Block + input.Index),
                    Op.Parameter when moves[direction][input.Index] => graph.Input(
                        Op.Parameter,
                        (direction + 1) * parameters + input.Index
                    ),
                    _ => null,
                });

        Expr Constant(string text, string role) =>
            model.Definition.Quantity(text) is var value && !value.DependsOn(Uses.Varying)
                ? value
                : throw new InputException(
                    $"the {role} \"{Names.Shortened(text)}\" must be constant, but uses time or a state"
                );
    }

    public Equations Equations { get; }

    /// <summary>The model's states and the totals.</summary>
    public int Block { get; }

    /// <summary>
    /// For each observation: its scaled value or total, and with directions the slope along each and then in time.
    /// </summary>
    public Routine[] Readings { get; }

    /// <summary>For each observation: its lag, and the lag's slope along each direction.</summary>
    public Routine[] Lags { get; }
}
