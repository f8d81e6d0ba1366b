using System.Runtime.ExceptionServices;

namespace EpiNotebooks;

/// <summary>Work on all cores that gives the results, and the error, that one core would.</summary>
internal static class Parallelism
{
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        var errors = new ExceptionDispatchInfo?[items.Count];
        Parallel.For(0, items.Count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, (index, loop) =>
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
        });
        errors.FirstOrDefault(error => error is not null)?.Throw();
        return results;
    }
}
