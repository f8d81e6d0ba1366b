using System.Diagnostics;
using System.Globalization;

namespace EpiNotebooks.Benchmarks;

/// <summary>One pass over a workload: the time for each solve, and each solve's result.</summary>
internal sealed record Pass(double Microseconds, double[] Results)
{
    /// <summary>
    /// After a race, the time of its quickest pass, which other users of the machine disturbed least.
    /// </summary>
    public double Quickest { get; private init; }

    public static Pass Of(Func<double[]> solveAll, int repeats = 1)
    {
        var clock = Stopwatch.StartNew();
        var results = solveAll();
        for (var again = 1; again < repeats; again++)
            solveAll();
        return new(clock.Elapsed.TotalMicroseconds / results.Length / repeats, results);
    }

    /// <summary>
    /// Runs the contestants in turn, several times, so that a noisy moment hits all alike. Gives each one's median
    /// pass.
    /// </summary>
    public static Pass[] Race(params Func<Pass>[] contestants)
    {
        var rounds = Enumerable
            .Range(0, 8)
            .Select(_ => contestants.Select(contestant => contestant()).ToArray())
            .ToArray()[1..];
        return
        [
            .. contestants.Select(
                (_, i) => Median([.. rounds.Select(round => round[i]).OrderBy(pass => pass.Microseconds)])
            ),
        ];

        static Pass Median(Pass[] sorted) => sorted[sorted.Length / 2] with { Quickest = sorted[0].Microseconds };
    }

    /// <summary>Its time over another's, for the median passes and for the quickest.</summary>
    public string Over(Pass other) =>
        $"{Microseconds / other.Microseconds:0.0#} ({Quickest / other.Quickest:0.0#} at their quickest)";

    /// <summary>The root mean square of the relative errors.</summary>
    public double Error(double[] exact) =>
        Math.Sqrt(Results.Zip(exact, (found, right) => Math.Pow(found / right - 1, 2)).Average());
}

/// <summary>Other tools on the same workloads. Each prints its seconds and then its results.</summary>
internal static class Peer
{
    private static readonly HashSet<string> Built = [];

    public static Pass Odeint(int rows) => Compiled("sweep", rows);

    /// <summary>A C++ peer, which is built when it is first needed.</summary>
    public static Pass Compiled(string name, int rows, params string[] flags)
    {
        var program = Path.Combine(AppContext.BaseDirectory, $"peer-{name}{string.Concat(flags)}");
        if (Built.Add(program))
            Output("g++", ["-O3", "-march=native", .. flags, "-o", program, Source($"{name}.cpp")]);
        return Read(Output(program, Numbers.Exact(rows)));
    }

    /// <summary>The language is that of the right-hand side: "C" or "R".</summary>
    public static Pass DeSolve(int rows, string language) =>
        Read(Output("Rscript", Source("delay.R"), Numbers.Exact(rows), language));

    public static string Source(string name) => Path.Combine(AppContext.BaseDirectory, "Peers", name);

    private static Pass Read(string output)
    {
        var numbers = output
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => double.Parse(line, CultureInfo.InvariantCulture))
            .ToArray();
        return new(1e6 * numbers[0] / (numbers.Length - 1), numbers[1..]);
    }

    public static string Output(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} failed. docs/performance.md lists what the peers need.");
    }
}
