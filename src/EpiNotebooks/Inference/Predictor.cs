namespace EpiNotebooks;

/// <summary>What a model gives for some observations, one after the other in one array.</summary>
internal sealed class Predictor
{
    // A trial that needs more is taken to have failed, so that one wild corner of the bounds cannot stall a fit.
    private const int MostSteps = 50_000;
    private const int MostExactStates = 300;

    private readonly Observation[] _observations;
    private readonly int[] _slots;
    private readonly double _tolerance;
    private readonly ObservedSystem _plain;
    private readonly ObservedSystem? _exact;

    /// <summary>The slots are those by whose values slopes may be asked for.</summary>
    public Predictor(Model model, Observation[] observations, int[] slots, double tolerance)
    {
        (_observations, _slots, _tolerance) = (observations, slots, Simulation.CheckedTolerance(tolerance));
        var key = string.Join(
            '\n',
            observations.Select(each => $"{each.Quantity}\n{each.Periods is null}\n{each.Scale}\n{each.Lag}")
        );
        _plain = model.Equations.Derived(_ => new ObservedSystem(model, observations, []), key);
        // Any parameter that has a formula may move with those that are estimated.
        var moves = Array.ConvertAll(slots, slot =>
            model
                .Definition.Parameters.Select(
                    (name, other) =>
                        other == slot
                        || !model.IsSet(other)
                            && !slots.Contains(other)
                            && Translator.NamesIn(model.Definition.Find(name)!.Value).Any()
                )
                .ToArray()
        );
        if (slots.Length > 0 && ExactSlopesPay(moves))
        {
            _exact = model.Equations.Derived(
                _ => new ObservedSystem(model, observations, moves),
                key + string.Join(' ', moves.Select(each => string.Concat(each)))
            );
        }
    }

    public bool HasExactSlopes => _exact is not null;

    /// <exception cref="SimulationException">The run fails.</exception>
    public double[] Means(Model model) => Solve(_plain, model, model.ParameterValues, model.InitialValues, 0)[0];

    /// <summary>
    /// The slope of the means by the value in each slot times its scale, from the sensitivity equations.
    /// </summary>
    public double[][] Slopes(Model model, double[] scales)
    {
        var slopes = _slots.Select(model.Slopes).ToArray();
        var totals = new double[_plain.Block - model.InitialValues.Length];
        return Solve(
            _exact!,
            model,
            [
                .. model.ParameterValues,
                .. slopes.SelectMany((slope, j) => slope.Parameters.Select(value => value * scales[j])),
            ],
            [
                .. model.InitialValues,
                .. slopes.SelectMany((slope, j) => totals.Concat(slope.Initial.Select(value => value * scales[j]))),
            ],
            _slots.Length
        )[1..];
    }

    /// <summary>
    /// Not with a delay, or a switch that moves: there the sensitivities jump, and differences are simpler and as fast.
    /// </summary>
    private bool ExactSlopesPay(bool[][] moves) =>
        _plain.Equations.Lags.Length == 0
        && _plain.Block * (moves.Length + 1) <= MostExactStates
        && !Expr.Walk(_plain.Equations.Rates)
            .Any(node =>
                (node.IsTest || node.Op is Op.Min or Op.Max or Op.Abs)
                && node.DependsOn(Uses.Varying)
                && Expr.Walk([node])
                    .Any(input =>
                        input.Op == Op.State || input.Op == Op.Parameter && moves.Any(each => each[input.Index])
                    )
            );

    private double[][] Solve(ObservedSystem system, Model model, double[] parameters, double[] initial, int directions)
    {
        var lags = Array.ConvertAll(system.Lags, lag => lag.Evaluate(0, [], parameters, []));
        var end = Math.Max(
            0,
            _observations
                .Select(
                    (each, i) => Enumerable.Range(0, each.Times.Count).Max(row => each.Interval(row).End) - lags[i][0]
                )
                .Max()
        );
        if (!double.IsFinite(end))
            throw new SimulationException("a reporting lag is not finite", 0);
        var history = History.Bind(null, model) with
        {
            Initial = [.. initial, .. new double[system.Equations.Count - initial.Length]],
        };
        var integrator = new Integrator(system.Equations, parameters, model.Delays, history, end, _tolerance);
        List<Step> steps = end == 0 ? [Step.Still(history.Initial, Regime.None)] : [];
        while (!integrator.IsDone)
        {
            steps.Add(
                steps.Count < MostSteps
                    ? integrator.Advance()
                    : throw new SimulationException($"the run takes over {MostSteps} steps", integrator.Time)
            );
        }

        var run = new Trajectory(model, history, steps, [], _tolerance, [], null);

        var results = Enumerable
            .Range(0, 1 + directions)
            .Select(_ => new double[_observations.Sum(each => each.Times.Count)])
            .ToArray();
        var (inputs, reading, place) = (new double[system.Equations.Inputs.Length], new double[directions + 2], 0);
        foreach (var (index, observation) in _observations.Index())
        {
            for (var row = 0; row < observation.Times.Count; row++, place++)
            {
                var (start, stop) = observation.Interval(row);
                var weight = 1.0 / observation.Averaged;
                Add(index, stop - lags[index][0], weight);
                if (observation.Periods is not null)
                    Add(index, start - lags[index][0], -weight);
            }
        }
        return results;

        void Add(int index, double time, double weight)
        {
            var step = steps[run.StepIndex(time)];
            for (var state = 0; state < step.Count; state++)
            {
                inputs[state] =
                    time >= 0 ? step.Value(state, time)
                    : state < model.InitialValues.Length ? history.Value(state, time)
                    : history.Initial[state];
            }

            for (var lag = 0; lag < model.Delays.Length; lag++)
                inputs[step.Count + lag] = run.ValueAt(model.Equations.Lags[lag].State, time - model.Delays[lag]);
            system.Readings[index].Evaluate(time, inputs, parameters, [], reading);
            results[0][place] += weight * reading[0];
            for (var j = 1; j <= directions; j++)
            {
                results[j][place] +=
                    weight * (reading[j] - (time > 0 && lags[index][j] != 0 ? lags[index][j] * reading[^1] : 0));
            }
        }
    }
}
