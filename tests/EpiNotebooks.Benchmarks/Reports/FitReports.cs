namespace EpiNotebooks.Benchmarks;

/// <summary>Reading data, fitting, and how well intervals cover.</summary>
internal static class FitReports
{
    /// <summary>Song and Xiao's case study, on 40 days simulated from their estimates.</summary>
    public static void Refits()
    {
        var model = Model.Parse(
            string.Join(
                '\n',
                "param S0 = 18167, β = 0.6056, α = 1, τ = 2.92, γ = 0.33, N = S0 + 10",
                "state S = S0, I = 10",
                "history I = 0",
                "S -> I : β*exp(-α*I(t - τ)/N)*S*I/N",
                "I -> : γ*I"
            )
        );
        var design = Observation.Level(
            "0.4*β*S*I/N",
            Enumerable.Range(0, 40).Select(day => (double)day),
            new double[40]
        ) with
        {
            Noise = Noise.Poisson,
        };
        var fit = model.Fit(
            design.Simulated(model, 1) with
            {
                Noise = Noise.LeastSquares,
            },
            ("S0", 5e3, 1e5),
            ("β", 0.2, 2),
            ("γ", 0.05, 1.5),
            ("α", 0, 10),
            ("τ", 0, 10)
        );
        var refit = Pass.Of(() => [.. fit.Bootstrap(200, poisson: true).Samples["τ"]]);
        Console.WriteLine($"200 refits: {200 * refit.Microseconds / 1e6:F1} s");
    }

    /// <summary>The peak memory is the process's, so run it alone. The first size also pays for compiling.</summary>
    public static void Reading()
    {
        const int RowsInMegabyte = 24_000;
        const int Days = 4000;
        var path = Path.GetTempFileName();
        foreach (var megabytes in new[] { 1, 10, 100 })
        {
            var rows = Enumerable.Range(0, megabytes * RowsInMegabyte).Select(Line);
            File.WriteAllLines(path, rows.Prepend("date,region,cases,rate,id"));
            var (start, allocated) = (Environment.CpuUsage.TotalTime, GC.GetTotalAllocatedBytes());
            Series.Read(path, new() { Sum = true });
            var seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            using var process = System.Diagnostics.Process.GetCurrentProcess();
            Console.WriteLine(
                $"{new FileInfo(path).Length / 1e6:F0} MB: {seconds:F2} s of CPU, "
                    + $"{(GC.GetTotalAllocatedBytes() - allocated) / 1e6:F0} MB allocated, "
                    + $"{process.PeakWorkingSet64 / 1e6:F0} MB at the peak"
            );
        }
        File.Delete(path);

        static string Line(int row) =>
            $"{new DateOnly(2000, 1, 1).AddDays(row % Days):dd/MM/yyyy},region {row / Days:000},"
            + $"{row % 977:000},{row % 89 / 7.0:00.000},{row:00000000}";
    }

    /// <summary>How often 95% intervals cover the truth, on data simulated from an SIR model.</summary>
    public static void Coverage()
    {
        var sir = Model.Parse("param β = 0.5, γ = 0.2, N = 1e4\nstate S = N - I, I = 5\nS -> I : β*S*I/N\nI -> : γ*I");
        foreach (
            var (noise, spread) in new[] { (Noise.Poisson, 1), (Noise.NegativeBinomial, 10), (Noise.LeastSquares, 20) }
        )
        {
            var design = Observation.Count("S -> I", new double[30], every: 3) with { Noise = noise };
            var fits = Enumerable
                .Range(0, 500)
                .Select(seed =>
                    sir.Fit(
                        [design.Simulated(sir, seed, spread)],
                        [("β", 0.1, 2), ("γ", 0.02, 1)],
                        new() { Starts = 1 }
                    )
                )
                .ToArray();
            var inBand = fits.SelectMany(
                (fit, seed) =>
                    fit.Predict()
                        .Band.Zip(design.Simulated(sir, 1000 + seed, spread).Values, (band, value) =>
                            band.Covers(value)
                        )
            );
            var inProfile = fits.Select(fit => fit.Profile("R0", m => m["β/γ"]).Covers(2.5));
            var inBootstrap = fits[..200]
                .Select((fit, seed) => fit.Bootstrap(200, seed).Of("R0", m => m["β/γ"]).Covers(2.5));
            Console.WriteLine(
                $"{noise}: profile {Share(inProfile)}, bootstrap {Share(inBootstrap)}, band {Share(inBand)}"
            );
        }

        static string Share(IEnumerable<bool> hits) => $"{hits.Average(hit => hit ? 100.0 : 0):F1}%";
    }
}
