namespace EpiNotebooks;

/// <summary>
/// How much error each state may take in a step: the tolerance times its size, plus a floor that is never above the
/// tolerance. The floor follows the infected down, because their relative error in a deep trough sets the time of the
/// next wave.
/// </summary>
internal sealed class ErrorScale
{
    public const double Smallest = 1e-200;
    private const int StrikesForgiven = 20;
    private const double HarmlessSlack = 1e3;

    private readonly Equations _equations;
    private readonly double _floorShare;
    private readonly int[] _groups;
    private readonly bool[] _follows;
    private readonly double[] _sizes;
    private readonly double[] _peaks;
    private readonly double[] _slack;
    private double _largest;
    private double _strikes;
    private int _worst;

    public ErrorScale(Equations equations, double[] initial, double tolerance)
    {
        _equations = equations;
        (Tolerance, _floorShare) = (tolerance, FloorShare(tolerance));
        (_groups, _follows) = FloorGroups.Of(equations);
        Weights = new double[initial.Length];
        _sizes = new double[initial.Length];
        _peaks = new double[initial.Length];
        _slack = new double[initial.Length];
        for (var i = 0; i < initial.Length; i++)
            _slack[i] = _follows[i] || initial[i] != 0 ? 1 : double.PositiveInfinity;
        Accept(initial);
    }

    public double Tolerance { get; }

    /// <summary>One over the error that each state may take, as last weighed.</summary>
    public double[] Weights { get; }

    /// <summary>An error that is negligible in any state.</summary>
    public double Floor => FloorFor(_largest);

    public static double FloorShare(double tolerance) => Math.Max(1e-5 * tolerance, 1e-14);

    /// <summary>Below this size, a state's allowed error is no longer in proportion to it.</summary>
    public static double DeepestFollowed(double tolerance) => Smallest / tolerance;

    public void Weigh(double[] before, double[] after)
    {
        var largest = _largest;
        for (var i = 0; i < before.Length; i++)
        {
            var size = Weights[i] = double.MaxNative(Math.Abs(before[i]), Math.Abs(after[i]));
            _sizes[i] = _follows[i] ? size : double.MaxNative(size, _peaks[i]);
            _sizes[_groups[i]] = double.MaxNative(_sizes[_groups[i]], size);
            largest = double.MaxNative(largest, size);
        }
        var floor = FloorFor(largest);
        for (var i = 0; i < before.Length; i++)
        {
            var own = _slack[_groups[i]] * (_floorShare * _sizes[_groups[i]] + Smallest);
            Weights[i] = 1 / (Tolerance * Weights[i] + double.MinNative(floor, own));
        }
    }

    /// <summary>The largest of the errors, each in units of what its state may take.</summary>
    public double Norm(double[] errors)
    {
        var largest = 0.0;
        for (var i = 0; i < Weights.Length; i++)
        {
            var error = Math.Abs(errors[i]) * Weights[i];
            if (!double.IsFinite(error))
                return double.NaN;
            if (error > largest)
                (largest, _worst) = (error, i);
        }
        return largest;
    }

    public void Accept(double[] state)
    {
        _strikes = double.MaxNative(0, _strikes - 0.05);
        for (var i = 0; i < state.Length; i++)
        {
            _peaks[i] = double.MaxNative(_peaks[i], Math.Abs(state[i]));
            _largest = double.MaxNative(_largest, _peaks[i]);
        }
    }

    /// <summary>
    /// Steps that keep failing on a state that hardly moves are chasing rounding noise, such as that of 1 − exp(−I).
    /// </summary>
    public void Reject(double[] before, double[] after)
    {
        const double Hardly = 0.02;
        const double SlackGrowth = 4;
        var size = Math.Abs(before[_worst]);
        var isTiny = size * Tolerance < Floor;
        var hardlyMoves = Math.Abs(after[_worst] - before[_worst]) < Hardly * size;
        if (!(isTiny && hardlyMoves && ++_strikes > StrikesForgiven))
            return;

        // A tiny outbreak that holds its level fails steps too, but its rates have no such noise.
        var leader = _groups[_worst];
        if (_slack[leader] < HarmlessSlack || !FloorGroups.IsProportional(_equations, leader))
            _slack[leader] *= SlackGrowth;
    }

    /// <summary>
    /// Asks less of tiny values, as when a state reaches zero in finite time. False if there is nothing left to give.
    /// </summary>
    public bool Relax()
    {
        if (double.IsFinite(_slack[_groups[_worst]]))
            _slack[_groups[_worst]] = double.PositiveInfinity;
        else if (_largest < 1)
            _largest = 1;
        else
            return false;
        return true;
    }

    private double FloorFor(double size) => Math.Min(Tolerance, _floorShare * size + Smallest);
}
