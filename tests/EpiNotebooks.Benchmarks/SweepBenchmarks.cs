using BenchmarkDotNet.Attributes;

namespace EpiNotebooks.Benchmarks;

/// <summary>Time and allocations for each row, for tuning the engine.</summary>
[InProcess]
[MemoryDiagnoser]
public class SweepBenchmarks
{
    private const int Rows = 4096;

    private readonly Samples _samples = Workloads.SweepSamples(Rows);
    private readonly Model _model = Papers.Pawelek2014Depleting;
    private readonly WorkOptions _oneThread = new() { Threads = 1 };

    [Benchmark(Baseline = true, OperationsPerInvoke = Rows)]
    public double[] OneByOne() => Workloads.SolveOneByOne(_samples.Count, 1e-8);

    [Benchmark(OperationsPerInvoke = Rows)]
    public Sweep FinalState() => _model.Sweep(_samples, 365, [], _oneThread);

    [Benchmark(OperationsPerInvoke = Rows)]
    public Sweep PeakAndFinalSize() => _model.Sweep(_samples, 365, [Measure.Peak("I"), Measure.FinalSize], _oneThread);

    [Benchmark(OperationsPerInvoke = Rows)]
    public Bands Bands() => _model.Bands(_samples, "I", 365, options: _oneThread);
}
