using System.Runtime.ExceptionServices;

namespace EpiNotebooks;

/// <summary>Work on all cores that gives the results, and the error, that one core would.</summary>
internal static class Parallelism
{
    /// <summary>Runs a loop that shares out its own work on several threads at once.</summary>
    public static void Run(int threads, Action loop) =>
        Map(
            new int[threads],
            _ =>
            {
                loop();
                return true;
            },
            Math.Max(1, threads)
        );

    /// <summary>
    /// Works through a stream, and hands on the results in its order. Each thread reads, works and writes, so none is
    /// extra.
    /// </summary>
    public static void Stream<T, TResult>(
        IEnumerable<T> items,
        int threads,
        Func<T, TResult> work,
        Action<TResult> receive
    )
    {
        using var source = items.GetEnumerator();
        using var room = new SemaphoreSlim(4 * threads);
        var (finished, reading, taken, received) = (new Dictionary<long, TResult>(), new Lock(), 0L, 0L);
        var isOver = false;
        Run(threads, () =>
        {
            try
            {
                while (Next() is var (place, item))
                    Finish(place, work(item));
            }
            finally
            {
                isOver = true;
                room.Release(threads);
            }
        });

        (long Place, T Item)? Next()
        {
            room.Wait();
            lock (reading)
                return !isOver && source.MoveNext() ? (taken++, source.Current) : null;
        }

        void Finish(long place, TResult result)
        {
            lock (finished)
            {
                for (finished[place] = result; finished.Remove(received, out var next); received++, room.Release())
                    receive(next);
            }
        }
    }

    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work, int? threads = null)
    {
        var results = new TResult[items.Count];
        var errors = new ExceptionDispatchInfo?[items.Count];
        Parallel.For(
            0,
            items.Count,
            new ParallelOptions { MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount },
            (index, loop) =>
            {
                try
                {
                    results[index] = work(items[index]);
                }
                catch (Exception error)
                {
                    errors[index] = ExceptionDispatchInfo.Capture(error);
                    loop.Break();
                }
            }
        );
        errors.FirstOrDefault(error => error is not null)?.Throw();
        return results;
    }
}
