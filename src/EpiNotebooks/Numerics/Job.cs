using System.Diagnostics;

namespace EpiNotebooks;

/// <summary>
/// Where long work shows its progress, and learns that it should stop: a notebook cell, or a terminal.
/// </summary>
/// <param name="Report">Receives a line now and then, and null at the end if there was any.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record Watcher(Action<string?> Report, CancellationToken Cancellation);

/// <summary>
/// A piece of long work with a count of its parts. It stays silent for its first two seconds. Thread-safe.
/// </summary>
internal sealed class Job(string title, long? total, WorkOptions? options) : IDisposable
{
    private const long QuietMilliseconds = 2000;
    private const long MillisecondsBetweenReports = 500;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Watcher? _watcher = options?.Watcher ?? Watch?.Invoke();
    private readonly Lock _reporting = new();
    private long _done;
    private long _nextReport = QuietMilliseconds;

    /// <summary>Set by the host. It is asked once for each job.</summary>
    public static Func<Watcher>? Watch { get; set; }

    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public void Advance(int parts)
    {
        options?.Cancellation.ThrowIfCancellationRequested();
        _watcher?.Cancellation.ThrowIfCancellationRequested();
        if (parts == 0)
            return;
        var done = Interlocked.Add(ref _done, parts);
        if (total is { } all)
            options?.Progress?.Report((double)done / all);
        if (_watcher is null || _clock.ElapsedMilliseconds < _nextReport)
            return;
        lock (_reporting)
        {
            if (_clock.ElapsedMilliseconds < _nextReport)
                return;
            _nextReport = _clock.ElapsedMilliseconds + MillisecondsBetweenReports;
            _watcher.Report(Status(done));
        }
    }

    public void Dispose()
    {
        if (_nextReport > QuietMilliseconds)
            _watcher?.Report(null);
    }

    private string Status(long done)
    {
        if (total is not { } whole)
            return $"{title}: {done} done";
        var secondsLeft = Math.Ceiling(_clock.Elapsed.TotalSeconds * (whole - done) / done);
        return $"{title}: {100 * done / whole}%, about {secondsLeft} s left";
    }
}
