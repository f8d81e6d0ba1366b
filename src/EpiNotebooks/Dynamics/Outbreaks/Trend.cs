namespace EpiNotebooks;

/// <summary>
/// Reads the fate of an outbreak from its infected states at times that double. Exponential growth then doubles its
/// gain in the logarithm each time, which neither the filling of a stage nor the approach to a level does.
/// </summary>
internal sealed class Trend
{
    private const int CountsNeeded = 4;
    private const int VerdictsToLast = 3;

    // A state below this share of all the infected is not resolved, and goes with their total.
    private const double Unresolved = 1e-9;

    // Gains in the logarithm.
    private const double Rounding = 1e-12;
    private const double Noise = 1e-5;
    private const double Clear = 0.3;
    private const double TakingOff = 2;

    // Shares of the gain before.
    private const double Steady = 0.1;
    private const double LevellingOff = 0.1;

    private readonly List<double[]> _counts = [];
    private readonly List<Fate> _verdicts = [];

    public Fate Latest => _verdicts.LastOrDefault();

    /// <summary>The latest verdict, if it has held for some time and is more than a drift.</summary>
    public Fate Lasting
    {
        get
        {
            var hasHeld = _verdicts.TakeLast(VerdictsToLast).Count(verdict => verdict == Latest) == VerdictsToLast;
            return hasHeld && (Latest != Fate.Grows || Gain(Total, ago: 0) > Clear) ? Latest : Fate.Unclear;
        }
    }

    /// <summary>Whether it grows beyond doubt. To go on could show it burn out.</summary>
    public bool IsTakingOff => Latest == Fate.Grows && Gain(Total, ago: 0) > TakingOff;

    private int Total => _counts[0].Length - 1;

    public void Add(double[] infected)
    {
        var total = infected.Sum();
        _counts.Add([.. infected.Append(total).Select(value => Math.Log(value + Unresolved * total))]);
        if (_counts.Count >= CountsNeeded)
            _verdicts.Add(Verdict());
    }

    private Fate Verdict()
    {
        var states = Enumerable.Range(0, Total).ToArray();
        if (states.All(Fades))
            return Fate.DiesOut;
        var isClear = Gain(Total, ago: 0) > Clear || states.All(state => Gain(state, ago: 0) > Noise);
        return isClear && Doubles(ago: 0) && Doubles(ago: 1) ? Fate.Grows : Fate.Unclear;

        // A state that nobody leaves only levels off. So does a duration written by hand, which keeps its first cases.
        bool Fades(int state) => Gain(state, ago: 0) < Math.Max(Rounding, LevellingOff * Gain(state, ago: 1));

        bool Doubles(int ago) => Math.Abs(Gain(Total, ago) / Gain(Total, ago + 1) - 2) < Steady;
    }

    private double Gain(int state, int ago) => _counts[^(ago + 1)][state] - _counts[^(ago + 2)][state];
}
