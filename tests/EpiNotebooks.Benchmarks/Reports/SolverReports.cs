using EpiNotebooks.Cli;

namespace EpiNotebooks.Benchmarks;

/// <summary>Solvers and sweeps, against their peers.</summary>
internal static class SolverReports
{
    public static void Micro() => BenchmarkDotNet.Running.BenchmarkRunner.Run<SweepBenchmarks>();

    /// <summary>
    /// Tolerances mean different things to different solvers, so ours is the loosest that is at least as accurate as
    /// the peer.
    /// </summary>
    public static void Solve()
    {
        const int Rows = Workloads.SweepRows;
        var exact = Workloads.SolveOneByOne(2000, 1e-13);
        var target = Peer.Odeint(exact.Length).Error(exact);
        var tolerance = Enumerable
            .Range(0, 40)
            .Select(step => 1e-4 * Math.Pow(10, -step / 8.0))
            .First(each => Pass.Of(() => Workloads.SolveOneByOne(exact.Length, each)).Error(exact) <= target);
        var passes = Pass.Race(
            () => Peer.Odeint(Rows),
            () => Pass.Of(() => Workloads.SolveOneByOne(Rows, tolerance)),
            () => Pass.Of(() => Workloads.SolveOneByOne(Rows, 1e-8))
        );
        foreach (
            var (name, pass) in new[]
            {
                "Boost.Odeint at 1e-8",
                $"Simulate at {tolerance:0.0e0}",
                "Simulate at 1e-8",
            }.Zip(passes)
        )
        {
            Console.WriteLine(
                $"{name}: {pass.Microseconds:F1} µs a solve, "
                    + $"{pass.Over(passes[0])} of the peer's time, "
                    + $"error {pass.Error(exact):0.0e0}, "
                    + $"mean off by {pass.Results.Average() / Workloads.SweepMean - 1:0.0e0}"
            );
        }
    }

    public static void Sweep()
    {
        var samples = Workloads.SweepSamples(Workloads.SweepRows);
        var exact = Workloads.SolveOneByOne(2000, 1e-13);
        var settings = VectorType
            .All.SkipWhile(vector => vector != VectorType.Widest)
            .Select(vector => (Threads: 1, Vector: vector))
            .Append((Threads: 2, Vector: VectorType.Widest))
            .ToArray();
        var passes = Pass.Race([
            () => Peer.Odeint(samples.Count),
            .. settings.Select(each =>
                (Func<Pass>)(() => Pass.Of(() => Workloads.Sweep(samples, each.Threads, each.Vector), repeats: 8))
            ),
        ]);
        foreach (
            var (name, pass) in settings
                .Select(each => $"{each.Vector.Bits} bits, {Numbers.Count(each.Threads, "thread")}")
                .Prepend("Boost.Odeint")
                .Zip(passes)
        )
        {
            Console.WriteLine(
                $"{name}: {pass.Microseconds:F2} µs a solve, "
                    + $"{passes[0].Over(pass)} times the peer's speed, "
                    + $"error {pass.Error(exact):0.0e0}, "
                    + $"mean off by {pass.Results.Average() / Workloads.SweepMean - 1:0.0e0}"
            );
        }

        // A shared machine's speed drifts within seconds, so each ratio is from two passes in a row.
        var gains = Enumerable.Range(0, 101).Select(_ => Time(threads: 1) / Time(threads: 2)).Order().ToArray();
        Console.WriteLine(
            $"Two threads are {gains[50]:F2} times as fast as one (quartiles {gains[25]:F2} and {gains[75]:F2})"
        );

        double Time(int threads) => Pass.Of(() => Workloads.Sweep(samples, threads, VectorType.Widest)).Microseconds;
    }

    /// <summary>
    /// A million rows through the command, in this process so that its peak memory can be read. Run it alone.
    /// </summary>
    public static void Million()
    {
        var folder = Directory.CreateTempSubdirectory().FullName;
        var (model, rows) = (Path.Combine(folder, "model.epi"), Path.Combine(folder, "rows.csv"));
        File.WriteAllText(model, Papers.Pawelek2014Depleting.Text);
        File.WriteAllLines(
            rows,
            Enumerable
                .Range(0, 1_000_000)
                .Select(row => string.Join(',', Workloads.SweepRow(row)))
                .Prepend("beta,alpha")
        );
        var clock = System.Diagnostics.Stopwatch.StartNew();
        var code = Cli
            .Program.Run(
                ["sweep", model, "--params", rows, "--until", "365"],
                new Terminal(TextWriter.Null, Console.Error)
            )
            .Result;
        Console.WriteLine(
            $"epi sweep: exit code {code}, {clock.Elapsed.TotalSeconds:F1} s, "
                + $"{System.Diagnostics.Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB at most"
        );
        Directory.Delete(folder, recursive: true);
    }

    public static void Delay()
    {
        var passes = Pass.Race(
            () => Peer.DeSolve(20, "C"),
            () => Peer.DeSolve(20, "R"),
            () => Pass.Of(() => Workloads.SolveDelayed(20), repeats: 50)
        );
        foreach (
            var (name, pass) in Enumerable.Zip(["deSolve with rates in C", "deSolve with rates in R", "Sample"], passes)
        )
        {
            Console.WriteLine(
                $"{name}: {pass.Microseconds:F0} µs a solve, "
                    + $"{passes[0].Microseconds / pass.Microseconds:G3} times the strongest peer's speed, "
                    + $"mean off by {pass.Results.Average() / Workloads.DelayMean - 1:0.0e0}"
            );
        }
        foreach (var until in new[] { 1e4, 1e5, 1e6 })
        {
            var time = Pass.Of(() => Workloads.SolveDelayed(1, until)).Microseconds;
            var memory = Papers
                .Song2018.Sample(until, every: until / 2)
                .Select(_ => GC.GetTotalMemory(forceFullCollection: true))
                .ToArray();
            Console.WriteLine(
                $"to t = {until:0e0}: {time / until:F2} µs a unit of time, {(memory[^1] - memory[0]) / 1e3:F0} kB held"
            );
        }
    }

    public static void Orbits()
    {
        var pass = Pass.Of(() =>
            [
                .. Papers
                    .Song2018.HopfPoints("τ", 0, 120)
                    .Take(3)
                    .SelectMany(hopf => hopf.Orbits().Orbits)
                    .Select(orbit => orbit.LeadingMultiplier),
            ]
        );
        Console.WriteLine(
            $"{pass.Results.Length} orbits with multipliers, on one thread: "
                + $"{pass.Microseconds * pass.Results.Length / 1e6:F2} s, "
                + $"{pass.Microseconds / 1e3:F0} ms an orbit"
        );
    }
}
