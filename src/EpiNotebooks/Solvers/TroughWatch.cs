namespace EpiNotebooks;

/// <summary>
/// Follows states into a trough so deep that the solver loses their size. Dying out there does no harm. But if they
/// would have grown back, the time of the next wave is wrong, or the wave is missing.
/// </summary>
internal sealed class TroughWatch(RightHandSide system, double depth, Action<string> warn)
{
    // Small enough for every rate to be linear, and large enough to compute with.
    private const double Probe = 1e-100;

    // More lost states than this are probed only each time that the run has grown longer by a share.
    private const int MostProbedAlways = 8;
    private const double ProbeShare = 0.01;
    private const int MostProbesAStep = 64;

    private readonly List<int> _lost = [];
    private double _lostAt;
    private double _probedAt;
    private bool _hasWarned;

    /// <summary>The logarithm of their true size over that at which they were lost, as far as it can be told.</summary>
    private double _height;

    /// <summary>For a state that is smaller than the depth, but not zero.</summary>
    public void Lose(int state, double time)
    {
        if (_hasWarned || _lost.Contains(state) || !FloorGroups.Of(system.Equations).Follows[state])
            return;
        if (_lost.Count == 0)
            (_lostAt, _probedAt) = (time, time);
        _lost.Add(state);
        _height = 0;
    }

    /// <summary>An event that seeds a state anew makes its past no matter.</summary>
    public void AfterJump(double[] state) => _lost.RemoveAll(i => Math.Abs(state[i]) > Probe);

    public void Check(double time, double[] state)
    {
        var isTooSoon = _lost.Count > MostProbedAlways && time < _probedAt * (1 + ProbeShare);
        if (_lost.Count == 0 || isTooSoon || Growth(time, state) is not { } growth)
            return;
        _height += GainSinceProbe(time, state, growth);
        _probedAt = time;

        // With delays the probe has the sign of the growth, and not its size.
        if (system.Past is not null)
            _height = Math.Max(_height, 0);
        var isBack = _lost.Exists(i => Math.Abs(state[i]) > Probe);
        if (!(_height > 1 || isBack && growth > 0))
            return;
        warn(
            $"{system.Equations.States[_lost[0]]} falls below "
                + $"{Numbers.Text(depth, 2)} at t = {Numbers.Text(_lostAt, 4)}, "
                + "which is too small to follow, and later grows again. Any wave after that is mistimed or missing. "
                + "Add a small inflow of cases, or write its equation for its logarithm"
        );
        _hasWarned = true;
        _lost.Clear();
    }

    /// <summary>Lost states no longer hold the step back, so one step can span a change in their growth.</summary>
    private double GainSinceProbe(double time, double[] state, double growth)
    {
        var length = time - _probedAt;
        var most = _lost.Count > MostProbedAlways ? 1 : MostProbesAStep;
        var probes = (int)Math.Clamp(Math.Ceiling(length * Math.Abs(growth)), 1, most);
        var gain = 0.0;
        for (var probe = 0; probe < probes && _lost.Count > 0; probe++)
            gain += (Growth(_probedAt + (probe + 0.5) * length / probes, state) ?? growth) * length / probes;
        return gain;
    }

    /// <summary>
    /// The fastest growth rate of the lost states. Null if none is left once those that are fed are out.
    /// </summary>
    private double? Growth(double time, double[] state)
    {
        var inputs = system.Inputs(time, state);
        var unaided = RatesWith(time, inputs, seeded: -1);
        if (_lost.RemoveAll(i => Math.Abs(unaided[i]) > Probe) > 0)
            return null;
        List<double[]> responses = [];
        var follows = FloorGroups.Of(system.Equations).Follows;
        for (var column = 0; column < _lost.Count; column++)
        {
            var rates = RatesWith(time, inputs, _lost[column]);
            responses.Add(rates);

            // The way back may lead through a stage that has been empty so far.
            var reached = Enumerable
                .Range(0, state.Length)
                .Where(i => follows[i] && Math.Abs(state[i]) < depth && rates[i] != unaided[i]);
            _lost.AddRange([.. reached.Except(_lost)]);
        }

        var slopes = new double[_lost.Count, _lost.Count];
        foreach (var (column, rates) in responses.Index())
        {
            foreach (var (row, each) in _lost.Index())
                slopes[row, column] = rates[each] / Probe;
        }
        return slopes.AllFinite() ? Spectra.Eigenvalues(slopes)[0].Real : null;
    }

    private double[] RatesWith(double time, double[] inputs, int seeded)
    {
        double[] probed = [.. inputs];
        for (var input = 0; input < probed.Length; input++)
        {
            var state = system.Equations.StateOf(input);
            if (_lost.Contains(state))
                probed[input] = state == seeded ? Probe : 0;
        }
        return system.Rates.Rates.Evaluate(time, probed, system.Parameters, system.Regime.Signs);
    }
}
