namespace EpiNotebooks;

/// <summary>A model on a cycle: at one node, the rates of the coordinates, and where each lag reads.</summary>
internal sealed record NodeRates(double[] Inputs, double[] Rates, Stencil[] Lags);

/// <summary>
/// A model in the coordinates in which its cycles are solved. A state that stays positive is replaced by its logarithm,
/// because the depth of a trough sets the period, and may be many orders of magnitude.
/// </summary>
internal sealed class OrbitSystem
{
    private readonly Model _model;
    private readonly bool[] _isLogarithmic;
    private readonly Routine _surfaces;

    public OrbitSystem(HopfPoint hopf, ParameterRange range)
    {
        _model = hopf.Equilibrium.Model;
        Range = range;
        Equations = _model.Equations;
        Conservation = SteadySystem.Of(_model).Conservation;
        Replaced = [.. Enumerable.Range(0, Count).Where(Conservation.Replaces)];
        _isLogarithmic =
        [
            .. hopf.Equilibrium.Values.Select(
                (value, state) => value > 0 && !Conservation.Replaces(state) && StaysPositive(state)
            ),
        ];
        RatesAtBirth = Equations.Resting.RateRoutine.Evaluate(0, hopf.Equilibrium.Values, _model.ParameterValues, []);
        _surfaces = new Routine([
            .. Expr.Walk(Equations.Rates).Where(node => node.IsTest && node.DependsOn(Uses.Solution)),
        ]);
    }

    public Equations Equations { get; }

    public ParameterRange Range { get; }

    public Conservation Conservation { get; }

    /// <summary>
    /// The states of conserved sums and tallies. Each has a condition on its mean, and a drift that makes room for it.
    /// </summary>
    public int[] Replaced { get; }

    /// <summary>Zero, except for a tally that keeps running.</summary>
    public double[] RatesAtBirth { get; }

    public int Count => Equations.Count;

    public bool IsLogarithmic(int state) => _isLogarithmic[state];

    public Model ModelAt(double value) => _model.WithSlots((Range.Slot, value));

    public double Coordinate(int state, double value) => _isLogarithmic[state] ? Math.Log(value) : value;

    /// <summary>How much a state changes with its coordinate.</summary>
    public double Stretch(int state, double value) => _isLogarithmic[state] ? value : 1;

    public NodeRates At(Model model, Cycle cycle, int node)
    {
        var inputs = new double[Equations.Inputs.Length];
        for (var state = 0; state < Count; state++)
            inputs[state] = Value(state, cycle[node, state]);
        var lags = ReadLags(model, cycle, cycle.Mesh.Position(node), inputs);
        var rates = Equations.RateRoutine.Evaluate(0, inputs, model.ParameterValues, []);
        for (var state = 0; state < Count; state++)
            rates[state] /= Stretch(state, inputs[state]);
        return new NodeRates(inputs, rates, lags);
    }

    /// <summary>The states and lags at any share of the period.</summary>
    public double[] InputsAt(Model model, Cycle cycle, double position)
    {
        var inputs = new double[Equations.Inputs.Length];
        var stencil = cycle.Mesh.At(position);
        for (var state = 0; state < Count; state++)
            inputs[state] = Value(state, cycle.At(stencil, state));
        ReadLags(model, cycle, position, inputs);
        return inputs;
    }

    /// <summary>The derivatives of a node's rates by the coordinates of all inputs.</summary>
    public double[,] Slopes(Model model, NodeRates node)
    {
        var slopes = Equations.Jacobian.Evaluate(0, node.Inputs, model.ParameterValues, []);
        for (var row = 0; row < Count; row++)
        {
            for (var input = 0; input < node.Inputs.Length; input++)
            {
                if (slopes[row, input] != 0)
                {
                    slopes[row, input] *=
                        Stretch(Equations.StateOf(input), node.Inputs[input]) / Stretch(row, node.Inputs[row]);
                }
            }

            if (_isLogarithmic[row])
                slopes[row, row] -= node.Rates[row];
        }
        return slopes;
    }

    /// <summary>Whether a condition flips along the cycle. Polynomials cannot follow the jump.</summary>
    public bool CrossesSwitch(Cycle cycle)
    {
        if (_surfaces.Results.Length == 0)
            return false;
        var model = ModelAt(cycle.Parameter);
        var sides = Enumerable
            .Range(0, cycle.Mesh.Nodes)
            .Select(node => _surfaces.Evaluate(0, At(model, cycle, node).Inputs, model.ParameterValues, []))
            .ToArray();
        return sides.Any(each => !each.SequenceEqual(sides[0]));
    }

    private double Value(int state, double coordinate) => _isLogarithmic[state] ? Math.Exp(coordinate) : coordinate;

    private Stencil[] ReadLags(Model model, Cycle cycle, double position, double[] inputs)
    {
        var lags = new Stencil[model.Delays.Length];
        for (var lag = 0; lag < lags.Length; lag++)
        {
            var state = Equations.Lags[lag].State;
            lags[lag] = cycle.Mesh.At(position - model.Delays[lag] / cycle.Period);
            inputs[Count + lag] = Value(state, cycle.At(lags[lag], state));
        }
        return lags;
    }

    private bool StaysPositive(int state) =>
        Equations.Infected.Contains(state)
        || Rewriter
            .ReplacingInputs(input => input == Equations.Inputs[state] ? Equations.Graph.Zero : input)
            .Rewrite(Equations.Rates[state])
            .Is(0);
}
