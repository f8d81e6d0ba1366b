namespace EpiNotebooks;

/// <summary>
/// R0 with seasons or pulses: the divisor of new infections at which a small outbreak on the disease-free cycle has a
/// leading Floquet multiplier of 1 (Bacaër and Guernaoui, 2006; Wang and Zhao, 2008).
/// </summary>
internal sealed class PeriodicThreshold
{
    private const double Tolerance = 1e-10;
    private const double CheckingTolerance = 1e-11;

    // In the logarithm of the divisor.
    private const double FirstStride = 0.05;
    private const double LongestStride = 30;
    private const double Margin = 1e-5;

    // As a share of the last stride.
    private const double Located = 1e-9;

    // A run is followed until its growth in a period is known to this share.
    private const double GrowthShare = 1e-4;
    private const int PeriodsWithoutLags = 5;
    private const int PeriodsWithLags = 3000;
    private const double Extreme = 1e140;

    private readonly DiseaseFreeCycle _cycle;
    private readonly SmallOutbreak _outbreak;
    private readonly Equations _equations;
    private readonly bool _hasLags;

    public PeriodicThreshold(Model model, DiseaseFreeCycle cycle)
    {
        _cycle = cycle;
        _outbreak = SmallOutbreak.Of(model);
        _hasLags = _outbreak.HasLags;
        IsDivided = DividedTerms(model);
        _equations = _outbreak.Build(IsDivided, cycle.Start);
    }

    /// <summary>
    /// For each of <see cref="InfectionSlopes.Terms"/>, whether it is new infections or a copy of them.
    /// </summary>
    public bool[] IsDivided { get; }

    /// <param name="means">The matrices of the mean rates, for a first guess.</param>
    public double Find(GenerationMatrices means)
    {
        if (means.Live.Length == 0)
            return 0;
        var edge = Locate(Math.Log(Guess(means)));
        if (edge is null)
            return 0;
        var above = Growth(edge.Value + Margin, CheckingTolerance);
        var below = Growth(edge.Value - Margin, CheckingTolerance);
        if (above is { Value: < 0, IsKnown: true } && below is { Value: > 0, IsKnown: true })
            return Math.Exp(edge.Value);
        throw Unsteady();
    }

    private static AnalysisException Unsteady() =>
        new(
            "R0 cannot be found: near the threshold, a small outbreak has no steady growth from one period to the next"
        );

    private static double Guess(GenerationMatrices means)
    {
        try
        {
            return means.Radius() is > 0 and var radius ? radius : 1;
        }
        catch (AnalysisException)
        {
            // Pulses may be the only way out of the infected states.
            return 1;
        }
    }

    private bool[] DividedTerms(Model model)
    {
        var slopes = InfectionSlopes.Of(model);
        var shares = Array.ConvertAll(slopes.Terms, term => term.IsInfection ? 1 : (double?)null);
        foreach (var values in _hasLags ? _cycle.Samples : [])
        {
            var copies = new Copies(slopes, values, model.Delays);
            copies.RequireExplained(IsLive);
            foreach (var source in copies.Sources.Where(IsLive))
                throw Unsupported($"those in {slopes.Name(source)} are infectious for a fixed time");
            foreach (var entry in Enumerable.Range(0, values.Length).Where(entry => values[entry] != 0))
            {
                var term = slopes.Entries[entry].Term;
                shares[term] ??= copies.Divided[entry];
                if (shares[term] != copies.Divided[entry] || shares[term] is not (0 or 1))
                    throw Unsupported($"the term {slopes.Terms[term]} mixes new infections with older ones");
            }
        }
        return Array.ConvertAll(shares, share => share == 1);

        bool IsLive(int place) => _outbreak.Live.Contains(model.Equations.Infected[place]);

        static AnalysisException Unsupported(string reason) =>
            new($"R0 with seasons or pulses cannot be found when {reason}. Write that duration in stages");
    }

    /// <summary>The logarithm of the divisor at which growth is 0. Null if no divisor lets the outbreak grow.</summary>
    private double? Locate(double guess)
    {
        var near = At(guess);
        var far = near;
        for (var stride = FirstStride; near.Growth * far.Growth > 0; stride *= 3)
        {
            if (stride > LongestStride)
                return far.Growth < 0 ? null : throw EdgeCheck.SelfSustaining("the infected states");
            near = far;
            far = At(far.Place + Math.Sign(far.Growth) * stride);
        }

        return Search.Root(place => At(place).Growth, near, far, Located) ?? throw Unsteady();

        (double Place, double Growth) At(double place) => (place, Growth(place, Tolerance).Value);
    }

    /// <summary>The logarithm of the leading multiplier. It is only a rough guide if it is not known.</summary>
    private (double Value, bool IsKnown) Growth(double logDivisor, double tolerance)
    {
        var live = _outbreak.Live;
        var periods = _hasLags ? PeriodsWithLags : PeriodsWithoutLags;
        var run = Start(Array.ConvertAll(live, _ => 1.0 / live.Length), periods);
        var step = run.Here;
        var (size, growth, change) = (1.0, double.NaN, double.NaN);
        for (var period = 1; period <= periods; period++)
        {
            var end = _cycle.Start + period * _cycle.Period;
            while (step.End < end)
            {
                step = run.Advance();
                if (Size(run.State) is not (< Extreme and > 1 / Extreme) and var extreme)
                {
                    return (
                        Math.Log(Math.Max(extreme, double.Epsilon)) * _cycle.Period / (run.Time - _cycle.Start),
                        false
                    );
                }
            }

            var newSize = Size(step.State(end));
            var newGrowth = Math.Log(newSize / size);
            var newChange = Math.Abs(newGrowth - growth);
            var stillToCome = newChange / (1 - newChange / change);
            var noise = tolerance * run.Steps / period;
            var isPastTheDelays = !_hasLags || end - _cycle.Start > _cycle.Memory + 2 * _cycle.Period;
            var isClose = stillToCome >= 0 && stillToCome < GrowthShare * Math.Abs(newGrowth) && !_hasLags;
            if (isPastTheDelays && (isClose || IsQuiet(newChange) && (!_hasLags || IsQuiet(change))))
                return (newGrowth, true);
            (size, growth, change) = (newSize, newGrowth, newChange);

            bool IsQuiet(double amount) => amount <= noise;
        }
        if (_hasLags)
            return (growth, false);

        // Two multipliers are close, so a run is slow to single out the larger.
        var leading = Arnoldi.Largest(AfterOnePeriod, live.Length, wanted: 1, allAbove: double.PositiveInfinity)[0];
        return (Math.Log(leading.Magnitude), true);

        double Size(double[] state) => live.Sum(index => Math.Abs(state[index]));

        Integrator Start(double[] infected, int count)
        {
            double[] state = [.. _cycle.State];
            foreach (var (place, index) in live.Index())
                state[index] = infected[place];
            return _cycle.Run(_equations, state, Math.Exp(-logDivisor), count, tolerance);
        }

        double[] AfterOnePeriod(double[] infected)
        {
            var once = Start(infected, 1);
            while (!once.IsDone)
                once.Advance();
            return Array.ConvertAll(live, index => once.State[index]);
        }
    }
}
