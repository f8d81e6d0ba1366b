namespace EpiNotebooks;

internal enum Fate
{
    /// <summary>It changes too slowly to tell in the steps that can be spared.</summary>
    Unclear,
    DiesOut,
    Grows,

    /// <summary>The solver cannot follow it.</summary>
    Fails,
}

/// <summary>
/// A few infected, put into a disease-free population and simulated. They are counted at times that double, so that no
/// time scale need be known.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="state">The disease-free state at the start.</param>
/// <param name="copies">What is divided along with the new infections.</param>
/// <param name="cycle">The start and the period of seasons or pulses. Without them, time is frozen.</param>
internal sealed class Outbreak(
    Model model,
    double[] state,
    CopiedInfections[] copies,
    (double Start, double Period)? cycle
)
{
    private const double Tolerance = 1e-7;
    private const int MostSteps = 3000;

    // Horizons: in periods, and in the time of the quickest change.
    // The short one spares a large model implicit steps, and a duration the errors that it never forgets.
    private const int MostPeriods = 256;
    private const double LongHorizon = 1e11;
    private const double ShortHorizon = 4096;
    private const int LargeFrom = 80;

    // An outbreak has settled its fate once it has changed by this factor, or reached this share of the population.
    private const double Decisive = 1e30;
    private const double NoLongerSmall = 1e-2;

    // A population that grows for ever is followed this far.
    private const double Overflowing = 1e140;

    // As shares of the population. Rounding hides the first from a rate such as 1 − exp(−βI).
    private static readonly double[] Seeds = [1e-100, 1e-10, 1e-6];

    private readonly OutbreakEquations _system = OutbreakEquations.Of(model.Definition, copies, cycle is not null);

    /// <summary>
    /// The first trial that ends otherwise than expected, or null if a small enough outbreak has none.
    /// </summary>
    /// <param name="trials">Each is a divisor of new infections, and the fate that it should lead to.</param>
    public (double Divisor, Fate Fate)? Contradiction(params (double Divisor, Fate Expected)[] trials)
    {
        (double, Fate)? first = null;

        // The smallest seed neither moves S off a switch such as S < N, nor outlasts a jump in a rate.
        var isKinked = InfectedSide.Of(model.Equations).Sides(state, model.ParameterValues) is null;
        foreach (var seed in isKinked ? Seeds[1..] : Seeds)
        {
            if (ContradictionFrom(seed) is not { } found)
                return null;
            first = first is null or (_, Fate.Fails) ? found : first;
        }
        return first;

        (double, Fate)? ContradictionFrom(double seed)
        {
            foreach (var (divisor, expected) in trials)
            {
                var fate = FateOf(seed, divisor, expected);
                if (fate != expected && fate != Fate.Unclear)
                    return (divisor, fate);
            }
            return null;
        }
    }

    private Fate FateOf(double seed, double divisor, Fate expected)
    {
        // Nobody can fall ill in an empty group.
        var seeded = _system
            .Watched.Where((_, place) => _system.Sources[place] is [] || _system.Sources[place].Any(IsFilled))
            .ToArray();
        if (seeded.Length == 0)
            return Fate.Unclear;
        var sizes = _system.Sources.SelectMany(sources => sources).Where(IsFilled).Select(source => state[source]);
        var population = sizes.DefaultIfEmpty(state.MaxNorm() > 0 ? state.MaxNorm() : 1).Min();
        double[] before = [.. state, 1 / divisor, cycle?.Start ?? 0];
        double[] initial = [.. before];
        foreach (var infected in seeded)
            initial[infected] = seed * population;

        var history = new BoundHistory(initial, (index, _) => before[index], []);
        try
        {
            return Follow(history, ceiling: Math.Min(Decisive, NoLongerSmall / seed), expected);
        }
        catch (Exception error) when (error is SimulationException or InputException)
        {
            return Fate.Fails;
        }

        bool IsFilled(int source) => state[source] > 0;
    }

    private Fate Follow(BoundHistory history, double ceiling, Fate expected)
    {
        var (run, start, elapsed) = Begin(history);
        var first = Infected(history.Initial).Sum();
        var trend = new Trend();
        while (!run.IsDone && run.Steps < MostSteps && run.State.MaxNorm() < Overflowing)
        {
            var step = run.Advance();
            var isComparable = cycle is null;
            var latest = run.State;
            for (; start + elapsed <= step.End; elapsed *= 2)
            {
                (isComparable, latest) = (true, step.State(start + elapsed));
                trend.Add(Infected(latest));
                if (trend.Latest == expected || trend.IsTakingOff)
                    return trend.Latest;
            }
            if (
                isComparable
                && Infected(latest).Sum() / first is var change
                && (change > ceiling || change < 1 / Decisive)
            )
            {
                return change > 1 ? Fate.Grows : Fate.DiesOut;
            }
        }
        return trend.Lasting;
    }

    /// <summary>
    /// The run, the time at which its states start to move, and how long after that they are first counted.
    /// </summary>
    private (Integrator Run, double Start, double Wait) Begin(BoundHistory history)
    {
        var equations = _system.Equations;
        var memory = 2 * model.Delays.DefaultIfEmpty().Max();
        if (cycle is var (start, period))
        {
            var periods = 1 + Math.Floor(memory / period);
            var end = start + MostPeriods * periods * period;
            return (new Integrator(equations, model, history, end, Tolerance), start, periods * period);
        }

        var parameters = Frozen.Parameters(model, model.ParameterValues, time: 0);
        var rates = equations.RateRoutine.Evaluate(0, equations.AtRest(history.Initial), parameters, []);
        var quickest = Infected(history.Initial).Max() / Infected(rates).Max();

        // In a fixed duration, arrivals and departures cancel, and so say nothing of its pace.
        var wait =
            copies.Length > 0 && memory > 0 ? memory : Math.Max(memory, double.IsNormal(quickest) ? quickest : 1);

        var isShort = memory > 0 || equations.Count >= LargeFrom;
        var horizon = isShort ? ShortHorizon * wait : LongHorizon * Math.Max(wait, 1);
        return (new Integrator(equations, parameters, model.Delays, history, horizon, Tolerance), 0, wait);
    }

    private double[] Infected(double[] values) => Array.ConvertAll(_system.Watched, index => Math.Abs(values[index]));
}
