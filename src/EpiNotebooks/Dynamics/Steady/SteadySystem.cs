namespace EpiNotebooks;

/// <summary>
/// The steady equations at a point. A size is that of the terms of an equation, against which its value is judged.
/// </summary>
internal sealed record Residual(double[] Values, double[,] Jacobian, double[] Sizes)
{
    public bool IsZero(double tolerance)
    {
        for (var i = 0; i < Values.Length; i++)
        {
            if (!(Math.Abs(Values[i]) <= tolerance * Sizes[i] && double.IsFinite(Values[i])))
                return false;
        }

        return true;
    }

    /// <summary>Replaces one equation by: this state stays where it is, or moves by the offset.</summary>
    public void Hold(int state, double offset = 0)
    {
        for (var column = 0; column < Values.Length; column++)
            Jacobian[state, column] = column == state ? 1 : 0;
        (Values[state], Sizes[state]) = (offset, 0);
    }
}

/// <summary>
/// The equations of an equilibrium. A conserved sum keeps the value that it starts with and a tally is held, each in
/// place of one equation that says nothing.
/// </summary>
internal sealed class SteadySystem
{
    private readonly DelayMemory? _memory;
    private readonly Routine _ratesAndSizes;

    public SteadySystem(Model model, Equations equations, double[] start, Conservation? conservation = null)
    {
        (Model, Equations, Start) = (model, equations, start);
        Conservation = conservation ?? new Conservation(equations, model.ParameterValues);
        _ratesAndSizes = equations.Derived(RatesAndSizes, nameof(RatesAndSizes));
        if (equations.Lags.Length > 0 && Conservation.Count > 0)
            _memory = new DelayMemory(equations, model, start, equations == model.Equations);
    }

    public Model Model { get; }
    public Equations Equations { get; }
    public double[] Start { get; }
    public Conservation Conservation { get; }
    public int Count => Equations.Count;

    public static SteadySystem Of(Model model) =>
        model.Cached(each => new SteadySystem(each, each.Equations, each.InitialValues));

    public Residual At(double[] state)
    {
        var both = _ratesAndSizes.Evaluate(0, state, Model.ParameterValues, []);
        var residual = new Residual(
            both[..Count],
            Equations.Resting.Jacobian.Evaluate(0, state, Model.ParameterValues, []),
            both[Count..]
        );
        for (var row = 0; row < Count; row++)
        {
            if (Conservation.Weights[row] is { } weights)
                Conserve(residual, row, weights, state);
            else if (Conservation.IsTally[row])
                residual.Hold(row, state[row] - Start[row]);
            for (var column = 0; column < Count; column++)
            {
                if (Math.Abs(residual.Jacobian[row, column] * state[column]) is var term && double.IsFinite(term))
                    residual.Sizes[row] += term;
            }
        }
        return residual;
    }

    /// <summary>The state as it is shown: a tally that keeps running is infinite.</summary>
    public double[] WithEndlessTallies(double[] state)
    {
        var both = _ratesAndSizes.Evaluate(0, state, Model.ParameterValues, []);
        return
        [
            .. state.Select(
                (value, i) =>
                    Conservation.IsTally[i] && Math.Abs(both[i]) > 1e-9 * both[Count + i]
                        ? both[i] * double.PositiveInfinity
                        : value
            ),
        ];
    }

    /// <summary>
    /// A solution with zero for each state that is only what rounding leaves over from a conserved sum.
    /// </summary>
    public double[] WithoutRounding(double[] state)
    {
        if (Conservation.Count == 0)
            return state;
        var sums = Conservation
            .Weights.Zip(At(state).Sizes, (weights, size) => (Weights: weights, Size: size))
            .ToArray();
        double[] clean =
        [
            .. state.Select(
                (value, i) =>
                    sums.Any(sum =>
                        sum.Weights?[i] is { } weight and not 0 && Math.Abs(weight * value) < 1e-14 * sum.Size
                    )
                        ? 0
                        : value
            ),
        ];
        return clean.SequenceEqual(state) || !At(clean).IsZero(1e-12) ? state : clean;
    }

    /// <summary>Whether two solutions are one, or lie on one straight line of solutions.</summary>
    public bool Same(double[] a, double[] b)
    {
        var gap = b.Plus(-1, a);
        return a.Zip(gap).All(each => Math.Abs(each.Second) <= 1e-7 * Math.Abs(each.First))
            || At(a.Plus(0.382, gap)).IsZero(1e-11) && At(a.Plus(0.707, gap)).IsZero(1e-11);
    }

    private void Conserve(Residual residual, int row, double[] weights, double[] state)
    {
        (residual.Values[row], residual.Sizes[row]) = (0, 0);
        for (var i = 0; i < Count; i++)
        {
            residual.Jacobian[row, i] = weights[i];
            residual.Values[row] += weights[i] * (state[i] - Start[i]);
            residual.Sizes[row] += Math.Abs(weights[i] * Start[i]);
        }
        _memory?.AddTo(residual, row, weights, state);
    }

    private static Routine RatesAndSizes(Equations equations)
    {
        var rates = equations.Resting.Rates;
        var sizes = new Dictionary<Expr, Expr>();
        foreach (var node in Expr.Walk(rates))
        {
            sizes[node] = node.Op switch
            {
                Op.Negate => sizes[node.A!],
                Op.Add or Op.Subtract => sizes[node.A!] + sizes[node.B!],
                Op.Multiply => sizes[node.A!] * sizes[node.B!],
                Op.Divide => sizes[node.A!] / node.B!.Apply(Op.Abs),
                Op.Select => node.A!.Apply(Op.Select, sizes[node.B!], sizes[node.C!]),
                _ => node.Apply(Op.Abs),
            };
        }
        return new Routine([.. rates, .. rates.Select(rate => sizes[rate])]);
    }
}
