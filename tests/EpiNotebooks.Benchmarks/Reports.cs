using EpiNotebooks.Cli;

namespace EpiNotebooks.Benchmarks;

/// <summary>The figures of docs/performance.md.</summary>
internal static class Reports
{
    /// <summary>Tolerances mean different things to different solvers, so ours is the loosest that is at least as accurate as the peer.</summary>
    public static void Solve()
    {
        const int Rows = Workloads.SweepRows;
        var exact = Workloads.SolveOneByOne(2000, 1e-13);
        var target = Peer.Odeint(exact.Length).Error(exact);
        var tolerance = Enumerable.Range(0, 40).Select(step => 1e-4 * Math.Pow(10, -step / 8.0))
            .First(each => Pass.Of(() => Workloads.SolveOneByOne(exact.Length, each)).Error(exact) <= target);
        var passes = Pass.Race(() => Peer.Odeint(Rows), () => Pass.Of(() => Workloads.SolveOneByOne(Rows, tolerance)), () => Pass.Of(() => Workloads.SolveOneByOne(Rows, 1e-8)));
        foreach (var (name, pass) in new[] { "Boost.Odeint at 1e-8", $"Simulate at {tolerance:0.0e0}", "Simulate at 1e-8" }.Zip(passes))
        {
            Console.WriteLine($"{name}: {pass.Microseconds:F1} µs a solve, {pass.Microseconds / passes[0].Microseconds:F2} of the peer's time, "
                + $"error {pass.Error(exact):0.0e0}, mean off by {pass.Results.Average() / Workloads.SweepMean - 1:0.0e0}");
        }
    }

    public static void Sweep()
    {
        var samples = Workloads.SweepSamples(Workloads.SweepRows);
        var exact = Workloads.SolveOneByOne(2000, 1e-13);
        var settings = VectorType.All.SkipWhile(vector => vector != VectorType.Widest).Select(vector => (Threads: 1, Vector: vector)).Append((Threads: 2, Vector: VectorType.Widest)).ToArray();
        var passes = Pass.Race([() => Peer.Odeint(samples.Count), .. settings.Select(each => (Func<Pass>)(() =>
            Pass.Of(() => Workloads.Sweep(samples, each.Threads, each.Vector), repeats: 8)))]);
        foreach (var (name, pass) in settings.Select(each => $"{each.Vector.Bits} bits, {Numbers.Count(each.Threads, "thread")}").Prepend("Boost.Odeint").Zip(passes))
        {
            Console.WriteLine($"{name}: {pass.Microseconds:F2} µs a solve, {passes[0].Microseconds / pass.Microseconds:F1} times the peer's speed, "
                + $"error {pass.Error(exact):0.0e0}, mean off by {pass.Results.Average() / Workloads.SweepMean - 1:0.0e0}");
        }
        Console.WriteLine($"Two threads are {passes[1].Microseconds / passes[^1].Microseconds:F2} times as fast as one");
    }

    /// <summary>A million rows through the command, in this process so that its peak memory can be read. Run it alone.</summary>
    public static void Million()
    {
        var folder = Directory.CreateTempSubdirectory().FullName;
        var (model, rows) = (Path.Combine(folder, "model.epi"), Path.Combine(folder, "rows.csv"));
        File.WriteAllText(model, Papers.Pawelek2014Depleting.Text);
        File.WriteAllLines(rows, Enumerable.Range(0, 1_000_000).Select(row => string.Join(',', Workloads.SweepRow(row))).Prepend("beta,alpha"));
        var clock = System.Diagnostics.Stopwatch.StartNew();
        var code = Cli.Program.Run(["sweep", model, "--params", rows, "--until", "365"], new Terminal(TextWriter.Null, Console.Error)).Result;
        Console.WriteLine($"epi sweep: exit code {code}, {clock.Elapsed.TotalSeconds:F1} s, {System.Diagnostics.Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB at most");
        Directory.Delete(folder, recursive: true);
    }

    public static void Delay()
    {
        var passes = Pass.Race(() => Peer.DeSolve(20), () => Pass.Of(() => Workloads.SolveDelayed(20), repeats: 50));
        foreach (var (name, pass) in Enumerable.Zip(["deSolve", "Sample"], passes))
        {
            Console.WriteLine($"{name}: {pass.Microseconds:F0} µs a solve, {passes[0].Microseconds / pass.Microseconds:F0} times the peer's speed, "
                + $"mean off by {pass.Results.Average() / Workloads.DelayMean - 1:0.0e0}");
        }
        foreach (var until in new[] { 1e4, 1e5, 1e6 })
        {
            var time = Pass.Of(() => Workloads.SolveDelayed(1, until)).Microseconds;
            var memory = Papers.Song2018.Sample(until, every: until / 2).Select(_ => GC.GetTotalMemory(forceFullCollection: true)).ToArray();
            Console.WriteLine($"to t = {until:0e0}: {time / until:F2} µs a unit of time, {(memory[^1] - memory[0]) / 1e3:F0} kB held");
        }
    }

    public static void Orbits()
    {
        var pass = Pass.Of(() => [.. Papers.Song2018.HopfPoints("τ", 0, 120).Take(3).SelectMany(hopf => hopf.Orbits().Orbits).Select(orbit => orbit.LeadingMultiplier)]);
        Console.WriteLine($"{pass.Results.Length} orbits with multipliers, on one thread: {pass.Microseconds * pass.Results.Length / 1e6:F2} s, {pass.Microseconds / 1e3:F0} ms an orbit");
    }

    /// <summary>Song and Xiao's case study, on 40 days simulated from their estimates.</summary>
    public static void Refits()
    {
        var model = Model.Parse(string.Join('\n', "param S0 = 18167, β = 0.6056, α = 1, τ = 2.92, γ = 0.33, N = S0 + 10", "state S = S0, I = 10", "history I = 0",
            "S -> I : β*exp(-α*I(t - τ)/N)*S*I/N", "I -> : γ*I"));
        var design = Observation.Level("0.4*β*S*I/N", Enumerable.Range(0, 40).Select(day => (double)day), new double[40]) with { Noise = Noise.Poisson };
        var fit = model.Fit(design.Simulated(model, 1) with { Noise = Noise.LeastSquares }, ("S0", 5e3, 1e5), ("β", 0.2, 2), ("γ", 0.05, 1.5), ("α", 0, 10), ("τ", 0, 10));
        Console.WriteLine($"200 refits: {200 * Pass.Of(() => [.. fit.Bootstrap(200, poisson: true).Samples["τ"]]).Microseconds / 1e6:F1} s");
    }

    public static void Reading()
    {
        var path = Path.GetTempFileName();
        foreach (var megabytes in new[] { 1, 10, 100 })
        {
            File.WriteAllLines(path, Enumerable.Range(0, megabytes * 24_000)
                .Select(row => $"{new DateOnly(2000, 1, 1).AddDays(row % 4000):dd/MM/yyyy},region {row / 4000:000},{row % 977:000},{row % 89 / 7.0:00.000},{row:00000000}").Prepend("date,region,cases,rate,id"));
            var seconds = Pass.Of(() => [Series.Read(path, new() { Sum = true }).Count]).Microseconds / 1e6;
            Console.WriteLine($"{new FileInfo(path).Length / 1e6:F0} MB: {seconds:F2} s");
        }
        File.Delete(path);
    }

    /// <summary>How often 95% intervals cover the truth, on data simulated from an SIR model.</summary>
    public static void Coverage()
    {
        var sir = Model.Parse("param β = 0.5, γ = 0.2, N = 1e4\nstate S = N - I, I = 5\nS -> I : β*S*I/N\nI -> : γ*I");
        foreach (var (noise, spread) in new[] { (Noise.Poisson, 1), (Noise.NegativeBinomial, 10), (Noise.LeastSquares, 20) })
        {
            var design = Observation.Count("S -> I", new double[30], every: 3) with { Noise = noise };
            var fits = Enumerable.Range(0, 500).Select(seed => sir.Fit([design.Simulated(sir, seed, spread)], [("β", 0.1, 2), ("γ", 0.02, 1)], new() { Starts = 1 })).ToArray();
            var inBand = fits.SelectMany((fit, seed) => fit.Predict().Band.Zip(design.Simulated(sir, 1000 + seed, spread).Values, (band, value) => band.Covers(value)));
            Console.WriteLine($"{noise}: profile {Share(fits.Select(fit => fit.Profile("R0", m => m["β/γ"]).Covers(2.5)))}, "
                + $"bootstrap {Share(fits[..200].Select((fit, seed) => fit.Bootstrap(200, seed).Of("R0", m => m["β/γ"]).Covers(2.5)))}, band {Share(inBand)}");
        }

        static string Share(IEnumerable<bool> hits) => $"{hits.Average(hit => hit ? 100.0 : 0):F1}%";
    }

    public static void Sliders()
    {
        Explorer[] explorers =
        [
            Papers.Pawelek2014.Explore("β"), Papers.Huo2016Depleting.With(("μ1", 0), ("β", 1.6e-6)).Explore("α"), Papers.ZhangSeriv.With(("m_I", 0.1)).Explore("β1"),
            Papers.Song2018.Explore("τ"), Papers.Qin2023.Explore("τ"),
        ];
        const string Drag = """
            () => Array.from({ length: 101 }, (_, notch) => {
              const slider = document.querySelector("[type=range]"), began = performance.now();
              slider.value = 2 * notch;
              slider.dispatchEvent(new Event("input"));
              document.body.getBoundingClientRect();
              return performance.now() - began;
            }).sort((a, b) => a - b)
            """;
        using var browser = Chromium.Launch(Chromium.Find() ?? throw new InvalidOperationException("This needs Chromium.")).Result;
        foreach (var explorer in explorers)
        {
            using var page = browser.NewPageAsync().Result;
            page.SetContentAsync(explorer.ToHtml()).Wait();
            // The browser is still starting its own processes at first, on the same cores.
            Thread.Sleep(2000);
            var times = page.EvaluateFunctionAsync<double[]>(Drag).Result;
            Console.WriteLine($"{explorer}: median {times[50]:F1} ms, slowest {times[^1]:F1} ms, {System.Text.Encoding.UTF8.GetByteCount(explorer.ToHtml()) / 1e3:F0} KB");
        }
    }

    public static void Notebooks()
    {
        foreach (var notebook in NotebookSearch.Find([], "out"))
        {
            var run = NotebookRun.Execute(notebook, TimeSpan.FromMinutes(10), _ => { }).Result;
            Console.WriteLine($"{notebook.Name}: {run.Failure ?? $"{run.Time.TotalSeconds:F1} s, {run.PeakMemory / 1e6:F0} MB"}");
        }
    }
}
