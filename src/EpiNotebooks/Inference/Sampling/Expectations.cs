using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>What a model gives for one observation, for many draws of its unknowns.</summary>
/// <param name="Means">For each row of the observation, one for each draw.</param>
/// <param name="Spreads">One for each draw.</param>
internal sealed record Expected(double[][] Means, double[] Spreads);

/// <summary>
/// What a <see cref="Predictor"/> gives, for many draws at once: in vector lanes if the model and the lags allow it.
/// </summary>
internal sealed class Expectations
{
    private const int AtTimeZero = -1;

    // A back-test asks for the same routine at every origin, and compiling it each time would be felt.
    private static readonly Memo<ModelDefinition, string, Routine> Routines = new();

    private readonly Model _model;
    private readonly int[] _slots;
    private readonly Predictor _predictor;
    private readonly Routine _scalesAndSpreads;
    private readonly SweepPlan? _plan;

    /// <summary>For each row of each observation, the measures whose difference is its value.</summary>
    private readonly (int Start, int End)[][] _columns = [];

    public Expectations(Model model, Observation[] observations, string[] names, WorkOptions work)
    {
        var definition = model.Definition;
        (_model, Observations) = (model, observations);
        _slots = Array.ConvertAll(names, definition.Slot);
        _predictor = new Predictor(model, observations, [], work.Tolerance);
        _scalesAndSpreads = ScalesAndSpreadsOf(definition, observations);
        if (observations.Any(each => LagMoves(each) || ReadsHistory(each)))
            return;

        var measures = new List<Measure>();
        _columns = Array.ConvertAll(observations, each => AddMeasures(each, measures));
        var end = measures.Select(each => each.Time!.Value).DefaultIfEmpty(0).Max();
        var plan = new SweepPlan(model, names, end, measures, work.Tolerance, work.Vector);
        _plan = plan.UsesLanes ? plan : null;
    }

    public Observation[] Observations { get; }

    /// <summary>The last time that any observation reads.</summary>
    public double End(Model model) => _predictor.End(model);

    /// <summary>The results of a draw that failed mean nothing.</summary>
    /// <param name="values">For each unknown, one value for each draw.</param>
    /// <param name="threads">How many may work.</param>
    /// <param name="job">Is told of each solve.</param>
    public (Expected[] Results, ConcurrentDictionary<int, string> Failures) Of(double[][] values, int threads, Job job)
    {
        var count = values[0].Length;
        var results = Array.ConvertAll(Observations, each => new Expected(
            [.. each.Times.Select(_ => new double[count])],
            new double[count]
        ));
        var batch = _plan?.Solve(values, count, threads, job);
        var failures = batch?.Failures ?? [];
        var scales = ScalesAndSpreads(values, results, failures);
        if (batch is null)
        {
            Parallelism.Map([.. Enumerable.Range(0, count)], SolveAlone, threads);
            return (results, failures);
        }
        for (var index = 0; index < results.Length; index++)
        {
            TakeMeans(batch.Results, _columns[index], scales[index], results[index].Means);
            if (Observations[index].Tested is not null)
                CountPositives(Observations[index], results[index].Means, failures);
        }
        return (results, failures);

        bool SolveAlone(int draw)
        {
            job.Advance(1);
            try
            {
                var model = _model.WithSlots([.. _slots.Select((slot, i) => (slot, values[i][draw]))]).Checked();
                var means = _predictor.Means(model);
                foreach (var (place, row) in results.SelectMany(each => each.Means).Index())
                    row[draw] = means[place];
                return means.AllFinite() || failures.TryAdd(draw, "an observed quantity is not finite");
            }
            catch (Exception error) when (error is SimulationException or InputException)
            {
                return failures.TryAdd(draw, error.Message);
            }
        }
    }

    private static Routine ScalesAndSpreadsOf(ModelDefinition definition, Observation[] observations)
    {
        (string Text, string Role)[] constants =
        [
            .. observations.Select(each => (each.Scale, "scale")),
            .. observations.Select(each => (each.Spread ?? "1", "spread")),
        ];
        return Routines.Of(definition, string.Join('\n', constants.Select(each => each.Text)), () =>
            new([.. constants.Select(each => Reporting.Constant(definition, each.Text, each.Role))])
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TakeMeans(
        double[][] measured,
        (int Start, int End)[] columns,
        double[] scales,
        double[][] means
    )
    {
        for (var row = 0; row < columns.Length; row++)
        {
            if (columns[row].End == AtTimeZero)
                continue;
            var before = columns[row].Start == AtTimeZero ? null : measured[columns[row].Start];
            var after = measured[columns[row].End];
            for (var draw = 0; draw < scales.Length; draw++)
                means[row][draw] = scales[draw] * (after[draw] - (before?[draw] ?? 0));
        }
    }

    /// <summary>Turns the chances of a positive test into the expected positives.</summary>
    private static void CountPositives(
        Observation observation,
        double[][] means,
        ConcurrentDictionary<int, string> failures
    )
    {
        foreach (var (row, ofRow) in means.Index())
        {
            for (var draw = 0; draw < ofRow.Length; draw++)
            {
                ofRow[draw] *= observation.Multiple(row);
                if (
                    !failures.ContainsKey(draw) && NumbersTested.FaultOfMean(observation, row, ofRow[draw]) is { } fault
                )
                {
                    failures.TryAdd(draw, fault);
                }
            }
        }
    }

    /// <summary>Fills in the spreads, and returns each observation's factor for each draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] ScalesAndSpreads(
        double[][] values,
        Expected[] results,
        ConcurrentDictionary<int, string> failures
    )
    {
        var (count, formulas, settings) = (values[0].Length, _model.Definition.Values.All, _model.CopySettings());
        var parameters = new double[formulas.Results.Length];
        var found = new double[2 * results.Length];
        var scales = Array.ConvertAll(results, _ => new double[count]);
        var noises = Array.ConvertAll(Observations, each => each.Kind as NoiseWithSpread);
        for (var draw = 0; draw < count; draw++)
        {
            for (var i = 0; i < _slots.Length; i++)
                settings.Set(_slots[i], values[i][draw]);
            formulas.Evaluate(0, [], settings.Given, settings.IsGiven, parameters);
            _scalesAndSpreads.Evaluate(0, [], parameters, [], found);
            for (var index = 0; index < results.Length; index++)
            {
                var (observation, spread) = (Observations[index], found[results.Length + index]);
                scales[index][draw] = found[index] / observation.Averaged;
                results[index].Spreads[draw] = noises[index]?.Usable(spread) ?? spread;
                if (double.IsNaN(results[index].Spreads[draw]))
                    failures.TryAdd(draw, Reporting.BadSpread(observation, spread));
                if (!double.IsFinite(found[index]))
                    failures.TryAdd(draw, $"the scale of {observation.Name} is not finite");
            }
        }
        return scales;
    }

    private (int Start, int End)[] AddMeasures(Observation observation, List<Measure> measures)
    {
        var lag = _model[observation.Lag];
        var columns = new Dictionary<double, int>();
        var intervals = Enumerable.Range(0, observation.Times.Count).Select(observation.Interval);
        return observation.Periods is null
            ? [.. intervals.Select(each => (AtTimeZero, Column(each.End - lag, Measure.At)))]
            : [.. intervals.Select(each => (Total(each.Start - lag), Total(each.End - lag)))];

        int Total(double time) => time > 0 ? Column(time, Measure.Total) : AtTimeZero;

        int Column(double time, Func<string, double, Measure> measure)
        {
            if (columns.TryAdd(time, measures.Count))
                measures.Add(measure(observation.Quantity, time));
            return columns[time];
        }
    }

    /// <summary>Lanes all stop at the same times, so a lag must be the same in every draw.</summary>
    private bool LagMoves(Observation observation)
    {
        var formulas = Expr.Walk([_model.Definition.Quantity(observation.Lag)])
            .Where(node => node.Op == Op.Parameter)
            .Select(node => _model.Definition.Values.Parameters[node.Index]);
        return ValueFormulas.Follow(formulas, _slots) || !double.IsFinite(_model[observation.Lag]);
    }

    private bool ReadsHistory(Observation observation) =>
        observation.Periods is null && observation.Times.Min() < _model[observation.Lag];
}
