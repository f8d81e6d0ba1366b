namespace EpiNotebooks;

/// <summary>Partial rank correlations with a quantity, at each of a series of times.</summary>
public sealed class PrccSeries
{
    internal PrccSeries(Model model, string quantity, double[] times, Estimates[] values) =>
        (Model, Quantity, Times, Values) = (model, quantity, times.AsReadOnly(), values.AsReadOnly());

    public Model Model { get; }

    public string Quantity { get; }

    public IReadOnlyList<double> Times { get; }

    /// <summary>The correlations at each time.</summary>
    public IReadOnlyList<Estimates> Values { get; }

    public override string ToString() => $"PRCC of {Quantity} at {Numbers.Count(Times.Count, "time")}";
}

/// <summary>Which inputs matter, over their whole ranges. Rows that failed are left out, with a note.</summary>
public static class Sensitivity
{
    /// <summary>
    /// The partial rank correlation of each input with a measure; by default the sweep's first. It suits effects that
    /// go one way.
    /// </summary>
    public static Estimates Prcc(this Sweep sweep, Measure? measure = null) =>
        sweep.Samples.Prcc(sweep.Column(measure), (measure ?? sweep.Measures[0]).Name);

    /// <summary>The same for outputs from anywhere, one for each row.</summary>
    public static Estimates Prcc(this Samples samples, IEnumerable<double> outputs, string name = "the output") =>
        Correlations(samples, [([.. outputs], name)])[0];

    public static PrccSeries PrccOverTime(
        this Model model,
        Samples samples,
        string quantity,
        double until,
        int times = 61,
        WorkOptions? options = null
    )
    {
        var grid = Sweeps.EvenTimes(until, times);
        var sweep = model.Sweep(samples, until, [.. grid.Select(time => Measure.At(quantity, time))], options);
        return new PrccSeries(
            model,
            quantity,
            grid,
            Correlations(samples, [.. sweep.Columns.Zip(sweep.Measures, (column, measure) => (column, measure.Name))])
        );
    }

    /// <summary>Sobol indices of a measure, from count × (inputs + 2) runs. The intervals are by bootstrap.</summary>
    public static SobolIndices SobolIndices(
        this Model model,
        Uncertainty inputs,
        double until,
        Measure measure,
        int count = 1024,
        int seed = 1,
        WorkOptions? options = null
    ) =>
        new(
            measure.Name,
            inputs.Names,
            model.Sweep(SaltelliDesign(inputs, count, seed), until, [measure], options).Columns[0],
            seed
        );

    private static Samples SaltelliDesign(Uncertainty inputs, int count, int seed)
    {
        var size = inputs.Names.Count;
        inputs.Check(count);
        if ((long)count * (size + 2) > Limits.OutputRows)
            throw new InputException($"{count} samples of {size} inputs pass the limit of 10 million runs");
        var shares = SobolSequence.Columns(2 * size, count, seed);
        var (a, b) = (inputs.From(shares[..size]).Columns, inputs.From(shares[size..]).Columns);
        return new Samples(
            [.. inputs.Names],
            [
                .. Enumerable
                    .Range(0, size)
                    .Select(input =>
                        Enumerable
                            .Range(-2, size + 2)
                            .SelectMany(block => block == -1 || block == input ? b[input] : a[input])
                            .ToArray()
                    ),
            ]
        );
    }

    private static Estimates[] Correlations(Samples samples, (double[] Values, string Name)[] outputs)
    {
        if (outputs[0].Values.Length != samples.Count)
            throw new InputException($"there are {outputs[0].Values.Length} outputs for {samples.Count} samples");
        var rows = Enumerable
            .Range(0, samples.Count)
            .Where(row =>
                double.IsFinite(outputs[0].Values[row]) && samples.Columns.All(column => double.IsFinite(column[row]))
            )
            .ToArray();
        var correlation = new RankCorrelation(samples.Names, Array.ConvertAll(samples.Columns, Kept));
        string[] notes =
            rows.Length == samples.Count
                ? []
                : [$"{samples.Count - rows.Length} of {samples.Count} rows failed, and are left out"];
        return Parallelism.Map(outputs, output => new Estimates(
            $"PRCC with {output.Name}",
            correlation.With(Kept(output.Values)),
            notes
        ));

        double[] Kept(double[] column) => Array.ConvertAll(rows, row => column[row]);
    }
}
