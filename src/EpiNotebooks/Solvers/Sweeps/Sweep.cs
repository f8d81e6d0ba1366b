namespace EpiNotebooks;

/// <summary>A row of a sweep, from 0, and what went wrong in it.</summary>
public sealed record RowProblem(int Row, string Reason);

/// <summary>The measures of a model for each row of some samples. A row that failed has NaN for all of them.</summary>
public sealed class Sweep
{
    internal Sweep(Model model, Samples samples, Measure[] measures, SweepBatch batch, string[] notes)
    {
        Notes = notes.AsReadOnly();
        (Model, Samples, Measures, Columns) = (model, samples, measures.AsReadOnly(), batch.Results);
        Failures = batch.Problems(0).AsReadOnly();
        Warnings = [.. batch.Warnings.OrderBy(each => each.Key).Select(each => new RowProblem(each.Key, each.Value))];
    }

    public Model Model { get; }

    public Samples Samples { get; }

    public IReadOnlyList<Measure> Measures { get; }

    public IReadOnlyList<RowProblem> Failures { get; }

    /// <summary>Rows that ran to the end, but with a compartment below zero.</summary>
    public IReadOnlyList<RowProblem> Warnings { get; }

    /// <summary>What holds for every row, such as that an input ends before the run does.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal double[][] Columns { get; }

    public IReadOnlyList<double> this[Measure measure] => Column(measure).AsReadOnly();

    public override string ToString() =>
        $"Sweep of {Numbers.Count(Samples.Count, "row")}"
        + (Failures.Count == 0 ? "" : $", of which {Failures.Count} failed");

    /// <summary>With no measure named, the first.</summary>
    internal double[] Column(Measure? measure) =>
        Measures.ToList().FindIndex(each => measure is null || each.Name == measure.Name) is >= 0 and var index
            ? Columns[index]
            : throw new InputException(
                $"the sweep has no '{measure}'. It measured: {Names.Shortened(string.Join(", ", Measures))}"
            );
}

/// <summary>
/// Solves one model for many sets of values, one set in each vector lane, on all cores. No trajectory is kept.
/// </summary>
public static class Sweeps
{
    // About 2 GB of results.
    private const long MostResults = 250_000_000;

    /// <summary>
    /// The measures for each row. With none given, the final value of each state. The end time is unused by a measure
    /// such as R0.
    /// </summary>
    public static Sweep Sweep(this Model model, Samples samples, double until, params Measure[] measures) =>
        model.Sweep(samples, until, measures, null);

    /// <inheritdoc cref="Sweep(Model, Samples, double, Measure[])"/>
    public static Sweep Sweep(this Model model, Samples samples, double until, Measure[] measures, WorkOptions? options)
    {
        options ??= new WorkOptions();
        measures = measures.Length > 0 ? [.. measures] : [.. model.States.Select(Measure.Final)];
        if ((long)samples.Count * measures.Length > MostResults)
            throw new InputException("the sweep passes the limit of 250 million results. Split it by rows");
        var (names, columns) = samples.For(model);
        var plan = new SweepPlan(model, names, until, measures, options.Tolerance, options.Vector);
        using var job = new Job("Sweep", samples.Count, options);
        return new Sweep(
            model,
            samples,
            measures,
            plan.Solve(columns, samples.Count, options.Threads, job),
            plan.Notes
        );
    }

    /// <summary>
    /// The quantiles of a quantity over the rows, at evenly spaced times. Memory does not grow with the number of rows.
    /// </summary>
    public static Bands Bands(
        this Model model,
        Samples samples,
        string quantity,
        double until,
        int times = 121,
        WorkOptions? options = null
    )
    {
        const int RowsAtOnce = 8192;
        options ??= new WorkOptions();
        var bands = new Bands(model, quantity, EvenTimes(until, times)) { Notes = model.WarningsUntil(until) };
        var (names, columns) = samples.For(model);
        var plan = new SweepPlan(
            model,
            names,
            until,
            [.. bands.Times.Select(time => Measure.At(quantity, time))],
            options.Tolerance,
            options.Vector
        );
        using var job = new Job("Bands", samples.Count, options);
        for (var first = 0; first < samples.Count; first += RowsAtOnce)
        {
            var count = Math.Min(RowsAtOnce, samples.Count - first);
            var batch = plan.Solve(
                Array.ConvertAll(columns, column => column[first..(first + count)]),
                count,
                options.Threads,
                job
            );
            bands.Add(batch.Results, batch.Problems(first));
        }
        return bands;
    }

    internal static double[] EvenTimes(double until, int count)
    {
        Simulation.CheckEnd(until);
        return count is >= 2 and <= 10_000
            ? [.. Enumerable.Range(0, count).Select(i => i == count - 1 ? until : until * i / (count - 1))]
            : throw new InputException($"the number of times is {count}, but must be from 2 to 10,000");
    }
}
