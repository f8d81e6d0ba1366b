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

    public static void Notebooks()
    {
        foreach (var notebook in NotebookSearch.Find([], "out"))
        {
            var run = NotebookRun.Execute(notebook, TimeSpan.FromMinutes(10), _ => { }).Result;
            Console.WriteLine($"{notebook.Name}: {run.Failure ?? $"{run.Time.TotalSeconds:F1} s, {run.PeakMemory / 1e6:F0} MB"}");
        }
    }
}
