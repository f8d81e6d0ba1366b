using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

/// <summary>The cycle that a population with seasons or pulses settles in when nobody is infected.</summary>
internal sealed class DiseaseFreeCycle
{
    private const double Tolerance = 1e-12;
    private const double Settled = 1e-11;
    private const double Emptied = 1e-9;
    private const int MostRounds = 300;
    private const int RoundsRemembered = 12;
    private const int MostSamples = 32;

    // A share of the period at which no pulse is likely to fall.
    private const double OddShare = 0.6180339887;

    private static readonly GaussLegendreRule Gauss = new(0, 1, 4);

    private readonly Model _model;
    private readonly SmallOutbreak _outbreak;
    private readonly Equations _equations;

    public DiseaseFreeCycle(Model model, double period)
    {
        _model = model;
        _outbreak = SmallOutbreak.Of(model);
        RequireSteadyStays();
        var begun = model.Timings.Length == 0 ? 0 : model.Timings.Max(timing => timing.First) + OddShare * period;
        var (lead, turns) = ParameterCycle.Of(model, begun, period);
        (Start, Period) = (begun + lead * period, turns * period);
        var slopes = InfectionSlopes.Of(model);
        _equations = _outbreak.Build(new bool[slopes.Terms.Length], Start);
        State = _outbreak.BackgroundVaries(model) ? Settle() : AtRest();

        MeanState = new double[State.Length];
        MeanSlopes = new double[slopes.Entries.Length];
        var moments = OnePeriod(State).SelectMany(Moments).ToArray();
        foreach (var (index, (time, weight, state, parameters)) in moments.Index())
        {
            var values = slopes.At(time, state, parameters);
            MeanState = MeanState.Plus(weight, state);
            MeanSlopes = MeanSlopes.Plus(weight, values);
            if (index % (moments.Length / MostSamples + 1) != 0)
                continue;
            Samples.Add(values);
            DiseaseFree.RequireNoImports(model, time, state, parameters);
            slopes.RequireClosed(time, state, parameters, isExempt: _ => false);
        }
        _outbreak.RequireCleanPulses(MeanState, model.ParameterValues);
        if (!MeanSlopes.AllFinite())
            throw new AnalysisException("R0 is undefined: the rates have no finite slope on the disease-free cycle");
    }

    public double Period { get; }

    /// <summary>The longest delay.</summary>
    public double Memory => _model.Delays.DefaultIfEmpty().Max();

    /// <summary>A time by which every pulse has begun.</summary>
    public double Start { get; }

    /// <summary>The state at <see cref="Start"/>, and at each period after it.</summary>
    public double[] State { get; }
    public double[] MeanState { get; }

    /// <summary>The mean of each of <see cref="InfectionSlopes.Entries"/>.</summary>
    public double[] MeanSlopes { get; }

    /// <summary>Their values at times all through the period.</summary>
    public List<double[]> Samples { get; } = [];

    /// <summary>A run of equations from <see cref="SmallOutbreak.Build"/>, for some periods from the start.</summary>
    public Integrator Run(Equations equations, double[] state, double factor, int periods, double tolerance)
    {
        double[] initial = [.. state, factor];
        var history = new BoundHistory(initial, (index, _) => initial[index], []);
        return new Integrator(equations, _model, history, Start + periods * Period, tolerance);
    }

    /// <summary>As a plain delay, a fixed duration knows neither cohorts nor losses that go with the seasons.</summary>
    private void RequireSteadyStays()
    {
        var definition = _model.Definition;
        var jumps = definition.Equations.Events.SelectMany(rule => rule.Assignments);
        var pulsed = jumps.Where(jump => jump.Kind == NameKind.State).Select(jump => jump.Index).ToHashSet();
        foreach (var state in definition.Holdings.Select(holding => holding.State))
        {
            var isExposure = definition.Shown.IsHidden(state);
            var lossesVary = isExposure && _outbreak.Background.Contains(state) && _outbreak.BackgroundVaries(_model);
            if (!pulsed.Contains(state) && !lossesVary)
                continue;
            throw new AnalysisException(
                "R0 cannot be found: "
                    + $"pulses or seasons reach the fixed duration of {Stay.Owner(definition.States[state])}. "
                    + "Give it stages, as in: after 30 in 20 stages"
            );
        }
    }

    private List<Step> OnePeriod(double[] state)
    {
        var run = Run(_equations, state, factor: 1, periods: 1, Tolerance);
        List<Step> steps = [];
        while (!run.IsDone)
            steps.Add(run.Advance());
        return steps;
    }

    private IEnumerable<(double Time, double Weight, double[] State, double[] Parameters)> Moments(Step step)
    {
        var from = Math.Max(step.Start, Start);
        var length = step.End - from;
        for (var node = 0; node < Gauss.Order && length > 0; node++)
        {
            var time = from + length * Gauss.GetAbscissa(node);
            var parameters = Frozen.Parameters(_model, step.Values.Parameters, time);
            yield return (time, Gauss.GetWeight(node) * length / Period, step.State(time)[..^1], parameters);
        }
    }

    private double[] AtRest()
    {
        Uninfected.RequireAtRest(_model, _outbreak.Background);
        return DiseaseFree.Of(_model).Require();
    }

    /// <summary>The fixed point of one period, which births and deaths alone would take centuries to reach.</summary>
    private double[] Settle()
    {
        if (_outbreak.BackgroundHasLags)
        {
            throw new AnalysisException(
                "R0 cannot be found for a model whose uninfected states have both a delay and seasons or pulses"
            );
        }

        var moving = _outbreak.Background;
        var state = DiseaseFree.SystemFor(_model).RestingStart;
        var sizes = new double[state.Length];
        List<(double[] Image, double[] Change)> rounds = [];
        for (var round = 0; round < MostRounds && state.AllFinite(); round++)
        {
            var image = AfterOnePeriod(state);
            foreach (var i in moving)
                sizes[i] = Math.Max(sizes[i], Math.Max(Math.Abs(state[i]), Math.Abs(image[i])));
            var change = image.Plus(-1, state);
            if (moving.All(i => Math.Abs(change[i]) <= Settled * sizes[i]))
            {
                return Attracting(
                    [.. image.Select((value, i) => Math.Abs(value) < Emptied * sizes[i] ? 0 : value)],
                    sizes
                );
            }

            rounds = [.. rounds.TakeLast(Math.Min(moving.Length, RoundsRemembered)), (image, change)];
            state = Extrapolated(rounds, sizes);
        }
        throw new AnalysisException("the model has no disease-free cycle: without infection it never settles");
    }

    /// <summary>Extrapolation also finds a cycle that the population leaves, as when birth pulses overshoot.</summary>
    private double[] Attracting(double[] state, double[] sizes)
    {
        const double Shift = 1e-6;
        const double Neutral = 1e-4;

        // An empty compartment cannot be shifted both ways.
        var scales = state.Select((value, i) => _model.Equations.NonNegative[i] ? value : sizes[i]).ToArray();
        var moving = Array.FindAll(_outbreak.Background, i => scales[i] != 0);
        if (moving.Length == 0)
            return state;
        var unshifted = AfterOnePeriod(state);
        var multipliers = Arnoldi.Largest(Response, moving.Length, wanted: 1, allAbove: 1 - Neutral);

        // Conserved sums have the multiplier 1, and slow births and deaths one near it.
        if (multipliers.All(each => each.Magnitude < 1 - Neutral || (each - 1).Magnitude < 2 * Neutral))
            return state;
        throw new AnalysisException(
            $"R0 cannot be found: without infection the population does not settle "
                + $"in a cycle of period {Numbers.Text(Period)}"
        );

        double[] Response(double[] shares)
        {
            double[] shifted = [.. state];
            foreach (var (place, i) in moving.Index())
                shifted[i] += Shift * scales[i] * shares[place];
            var image = AfterOnePeriod(shifted);
            return Array.ConvertAll(moving, i => (image[i] - unshifted[i]) / (Shift * scales[i]));
        }
    }

    private double[] AfterOnePeriod(double[] state)
    {
        var last = OnePeriod(state)[^1];
        return last.State(last.End)[..^1];
    }

    /// <summary>
    /// Anderson's mix of the last rounds: that whose changes cancel best. It keeps every conserved sum.
    /// </summary>
    private double[] Extrapolated(List<(double[] Image, double[] Change)> rounds, double[] sizes)
    {
        const double Independent = 1e-9;
        var (image, change) = rounds[^1];
        var moving = Array.FindAll(_outbreak.Background, i => sizes[i] > 0);
        if (rounds.Count == 1)
            return image;

        var target = Scaled(change);
        var differences = rounds.SkipLast(1).Select(round => Scaled(change.Plus(-1, round.Change)));
        var svd = Matrix<double>.Build.DenseOfColumnVectors(differences).Svd();
        var mixed = image;
        for (var k = 0; k < svd.S.Count && svd.S[k] > Math.Max(Independent * svd.S[0], Tolerance); k++)
        {
            var weights = svd.VT.Row(k) * (svd.U.Column(k) * target / svd.S[k]);
            foreach (var (index, weight) in weights.Index())
                mixed = mixed.Plus(-weight, image.Plus(-1, rounds[index].Image));
        }

        // A jump against the way that the population is going would lead to a cycle that it never reaches.
        var goesOn = Scaled(mixed.Plus(-1, image).Plus(1, change)) * target > 0;
        var staysPositive = moving.All(i => mixed[i] > -Emptied * sizes[i] || !_model.Equations.NonNegative[i]);
        return goesOn && staysPositive ? mixed : image;

        Vector<double> Scaled(double[] vector) =>
            Vector<double>.Build.DenseOfEnumerable(moving.Select(i => vector[i] / sizes[i]));
    }
}
