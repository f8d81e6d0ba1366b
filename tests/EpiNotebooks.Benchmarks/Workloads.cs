namespace EpiNotebooks.Benchmarks;

/// <summary>The problems that docs/performance.md describes.</summary>
internal static class Workloads
{
    public const int SweepRows = 20_000;
    public const double SweepMean = 3374.861836;
    public const double DelayMean = 0.25438775;

    public static double[] SweepRow(int row) =>
        [1e-6 * (0.8 + 1.6 * Spread(row, 0.7548776662466927)), 1e-5 * (5 + 10 * Spread(row, 0.5698402909980532))];

    public static double[] SolveOneByOne(int rows, double tolerance) =>
        [
            .. Enumerable
                .Range(0, rows)
                .Select(SweepRow)
                .Select(row =>
                    Papers.Pawelek2014Depleting.With(("β", row[0]), ("α", row[1])).Simulate(365, tolerance).Final["I"]
                ),
        ];

    public static Samples SweepSamples(int rows) =>
        Samples.Of(
            ("β", Enumerable.Range(0, rows).Select(row => SweepRow(row)[0])),
            ("α", Enumerable.Range(0, rows).Select(row => SweepRow(row)[1]))
        );

    public static double[] Sweep(Samples samples, int threads, VectorType vector) =>
        Papers
            .Pawelek2014Depleting.Sweep(
                samples,
                365,
                [Measure.Final("I")],
                new() { Threads = threads, Vector = vector }
            )
            .Columns[0];

    public static double[] SolveDelayed(int rows, double until = 1000) =>
        [
            .. Enumerable
                .Range(0, rows)
                .Select(row =>
                    Papers.Song2018.With(("τ", 5 + 25 * Spread(row, 0.7548776662466927))).Sample(until).Last().State[
                        "I"
                    ]
                ),
        ];

    private static double Spread(int row, double step) => (0.5 + row * step) % 1;
}
