using System.Collections.Concurrent;

namespace EpiNotebooks;

/// <summary>Some rows of a sweep, by column, with room for their results.</summary>
internal sealed class SweepBatch(double[][] inputs, int count, int measures, Job job)
{
    private int _taken;
    private int _solvedAlone;

    public double[][] Inputs { get; } = inputs;

    public int Count { get; } = count;

    public double[][] Results { get; } = [.. Enumerable.Range(0, measures).Select(_ => new double[count])];

    /// <summary>The reason of each row that failed.</summary>
    public ConcurrentDictionary<int, string> Failures { get; } = [];

    /// <summary>The first warning of each row that has one.</summary>
    public ConcurrentDictionary<int, string> Warnings { get; } = [];

    public Job Job { get; } = job;

    /// <summary>How many rows went to the scalar solver.</summary>
    public int SolvedAlone => _solvedAlone;

    public void CountSolvedAlone() => Interlocked.Increment(ref _solvedAlone);

    /// <summary>The failures, with the rows numbered from this one.</summary>
    public RowProblem[] Problems(int firstRow) =>
        [.. Failures.OrderBy(each => each.Key).Select(each => new RowProblem(firstRow + each.Key, each.Value))];

    public (int From, int To) Take(int rows)
    {
        var to = Interlocked.Add(ref _taken, rows);
        return (Math.Min(to - rows, Count), Math.Min(to, Count));
    }
}

/// <summary>
/// Hands one thread its rows. It takes several at a time, so that threads rarely touch the same memory.
/// </summary>
internal sealed class RowCursor(SweepBatch batch, int stride)
{
    private int _first;
    private int _next;
    private int _end;

    public SweepBatch Batch { get; } = batch;

    /// <summary>The next row, or −1.</summary>
    public int Take()
    {
        if (_next < _end)
            return _next++;
        Batch.Job.Advance(_end - _first);
        (_first, _end) = Batch.Take(stride);
        _next = _first;
        return _next < _end ? _next++ : -1;
    }
}
