namespace EpiNotebooks;

/// <summary>An equilibrium as parameters vary. A point is the state followed by the parameters.</summary>
internal class EquilibriumCurve : Curve
{
    // A share of a range at which a parameter is unlikely to have a special value.
    private const double OrdinaryShare = 0.437;
    private const double Difference = 1e-7;
    private const double LeastShareOfReach = 1e-3;

    private readonly Equilibrium _seed;
    private readonly bool[] _absent;
    private readonly double[] _leastScales;
    private readonly Conservation? _nothingConserved;

    public EquilibriumCurve(Equilibrium seed, params ParameterRange[] ranges)
    {
        _seed = seed;
        Ranges = ranges;
        var ordinary = SteadySystem.Of(ModelAt([.. seed.Values, .. ranges.Select(range => range.At(OrdinaryShare))]));
        _nothingConserved = ordinary.Conservation.Count == 0 ? ordinary.Conservation : null;

        var reach = SteadySystem.Of(seed.Model).Reach(seed.Values);
        _leastScales = [.. seed.Values.Select((value, i) => value == 0 ? LeastShareOfReach * reach[i] : 0)];

        // A strain that is absent stays absent. Holding it at exactly zero keeps the curve from turning into one that
        // crosses it.
        var nearby = seed.Values.Select((value, i) => value * (1.01 + 0.01 * Math.Sin(i))).ToArray();
        var rates = Equations.Resting.RateRoutine.Evaluate(0, nearby, ordinary.Model.ParameterValues, []);
        _absent = [.. seed.Values.Select(value => value == 0)];
        var someAreFed = _absent
            .Where((isZero, i) => isZero && rates[i] != 0 && !ordinary.Conservation.IsTally[i])
            .Any();
        if (someAreFed)
            _absent = [.. _absent.Select((_, i) => seed.IsDiseaseFree && Equations.Infected.Contains(i))];
    }

    protected override ParameterRange[] Ranges { get; }
    protected int Count => Equations.Count;
    private Equations Equations => _seed.Model.Equations;

    public Equilibrium EquilibriumAt(double[] point)
    {
        double[] state = [.. point[..Count].Select((value, i) => IsZero(i) ? 0 : value)];
        return new Equilibrium(FullSystem(ModelAt(point)), state, _seed.IsIsolated, _seed.FamilySize);

        bool IsZero(int i) => _absent[i] || point[i] < 0 && Equations.NonNegative[i];
    }

    protected Model ModelAt(double[] point) =>
        _seed.Model.WithSlots([.. Ranges.Select((range, k) => (range.Slot, point[point.Length - Ranges.Length + k]))]);

    protected override (double[] Values, double[,] Jacobian) Evaluate(double[] point)
    {
        var residual = ResidualAt(point);
        var jacobian = new double[point.Length - 1, point.Length];
        for (var i = 0; i < Count; i++)
        {
            for (var j = 0; j < Count; j++)
                jacobian[i, j] = residual.Jacobian[i, j];
        }

        // Differences are enough here: they only steer Newton's method, and do not enter its result.
        for (var unknown = point.Length - Ranges.Length; unknown < point.Length; unknown++)
        {
            var (shifted, shift) = Shifted(point, unknown);
            var values = ResidualAt(shifted).Values;
            for (var i = 0; i < Count; i++)
                jacobian[i, unknown] = (values[i] - residual.Values[i]) / shift;
        }
        return (residual.Values, jacobian);
    }

    protected override double LeastScale(int unknown) => unknown < Count ? _leastScales[unknown] : 0;

    protected override bool IsAdmissible(double[] point)
    {
        var scales = Scales(point);
        return !Enumerable
            .Range(0, Count)
            .Any(i => Equations.NonNegative[i] && !_absent[i] && point[i] < -1e-12 * scales[i]);
    }

    /// <summary>The point moved a little along one unknown, towards the inside of its range.</summary>
    protected (double[] Point, double Shift) Shifted(double[] point, int unknown)
    {
        double[] shifted = [.. point];
        var shift = Difference * Scales(point)[unknown];
        var range = unknown - (point.Length - Ranges.Length);
        var wouldLeave = range >= 0 && point[unknown] + shift > Ranges[range].High;
        shifted[unknown] += wouldLeave ? -shift : shift;
        return (shifted, shifted[unknown] - point[unknown]);
    }

    private SteadySystem FullSystem(Model model, bool[]? absent = null) =>
        new(
            model,
            Equations,
            model.InitialValues,
            _nothingConserved ?? new Conservation(Equations, model.ParameterValues, absent)
        );

    private Residual ResidualAt(double[] point)
    {
        var model = ModelAt(point);
        var system = _seed.IsIsolated ? FullSystem(model, _absent) : DiseaseFree.SystemFor(model);
        var residual = system.At(point[..Count]);
        for (var i = 0; i < Count; i++)
        {
            if (!_absent[i])
                continue;
            for (var row = 0; row < Count; row++)
                residual.Jacobian[row, i] = 0;
            residual.Hold(i, point[i]);
        }
        return residual;
    }
}
