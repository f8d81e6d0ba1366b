namespace EpiNotebooks;

/// <summary>
/// How a long computation runs. In a notebook it shows its progress, and stops with its cell, without any of these.
/// </summary>
public sealed record WorkOptions
{
    internal const double DefaultTolerance = 1e-8;

    /// <summary>All cores by default. The results do not depend on it.</summary>
    public int Threads
    {
        get;
        init =>
            field = value is >= 1 and <= 1024
                ? value
                : throw new InputException($"the number of threads is {value}, but must be from 1 to 1024");
    } = Environment.ProcessorCount;

    /// <summary>The error allowed in a step of the solver, relative to each state.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>Receives the share that is done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    internal VectorType Vector { get; init; } = VectorType.Widest;

    internal Watcher? Watcher { get; init; }
}
