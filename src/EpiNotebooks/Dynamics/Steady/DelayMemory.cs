using MathNet.Numerics;

namespace EpiNotebooks;

/// <summary>
/// The part of a conserved sum that is held in a delay. With R′ = γI − γI(t − τ), what never changes is not R but R −
/// γ∫I over the last τ, so at rest R − γτI is what it was at the start.
/// </summary>
internal sealed class DelayMemory
{
    private const int QuadraturePoints = 64;

    private readonly Equations _equations;
    private readonly double[] _parameters;
    private readonly double[] _start;
    private readonly double[] _startRates;
    private readonly (double Delay, int[] Lags)[] _groups;
    private readonly double[] _heldAtStart;

    public DelayMemory(Equations equations, Model model, double[] start, bool withHistory)
    {
        _equations = equations;
        _parameters = model.ParameterValues;
        _start = equations.AtRest(start);
        _startRates = equations.RateRoutine.Evaluate(0, _start, _parameters, []);
        _groups =
        [
            .. model
                .Delays.Index()
                .GroupBy(lag => lag.Item)
                .Select(group => (group.Key, group.Select(lag => lag.Index).ToArray())),
        ];
        _heldAtStart = new double[start.Length];
        if (!withHistory || model.Definition.Histories.All(history => history is null))
            return;

        var history = History.Bind(null, model);
        foreach (var (delay, lags) in _groups)
        {
            for (var row = 0; row < start.Length; row++)
            {
                _heldAtStart[row] += Integrate.GaussLegendre(
                    time => Change(Inputs(lags, state => history.Value(state, time)))[row],
                    -delay,
                    0,
                    QuadraturePoints
                );
            }
        }
    }

    /// <summary>
    /// Adds what the delays hold at a steady state, less what they held at the start, to one conserved sum and its
    /// gradient.
    /// </summary>
    public void AddTo(Residual residual, int row, double[] weights, double[] state)
    {
        residual.Values[row] -= weights.Dot(_heldAtStart);
        residual.Sizes[row] += Math.Abs(weights.Dot(_heldAtStart));
        foreach (var (delay, lags) in _groups)
        {
            var inputs = Inputs(lags, index => state[index]);
            residual.Values[row] += delay * weights.Dot(Change(inputs));
            var slopes = _equations.Jacobian.Evaluate(0, inputs, _parameters, []);
            foreach (var lag in lags)
            {
                for (var i = 0; i < weights.Length; i++)
                {
                    if (weights[i] != 0)
                    {
                        residual.Jacobian[row, _equations.Lags[lag].State] +=
                            delay * weights[i] * slopes[i, state.Length + lag];
                    }
                }
            }
        }
    }

    private double[] Change(double[] inputs) =>
        _equations.RateRoutine.Evaluate(0, inputs, _parameters, []).Plus(-1, _startRates);

    private double[] Inputs(int[] lags, Func<int, double> value)
    {
        double[] inputs = [.. _start];
        foreach (var lag in lags)
            inputs[_equations.Count + lag] = value(_equations.Lags[lag].State);
        return inputs;
    }
}
