namespace EpiNotebooks;

/// <summary>
/// Bounds the work of exact algebra, whose results can grow without limit. Work is counted and not timed, so that every
/// machine gives the same answers.
/// </summary>
internal static class Allowance
{
    /// <summary>A few seconds, in operations on terms.</summary>
    public const long Full = 2_500_000;

    /// <summary>For a simplification that can be done without.</summary>
    public const long Slight = 60_000;

    [ThreadStatic]
    private static long? _left;

    public static void Spend(long operations)
    {
        if ((_left -= operations) < 0)
            throw new AnalysisException("it would be too large");
    }

    /// <summary>Work inside has its own allowance, so a result does not depend on what was asked before it.</summary>
    public static T Within<T>(long allowed, Func<T> work)
    {
        var outer = _left;
        _left = allowed;
        try
        {
            return work();
        }
        catch (DivideByZeroException)
        {
            throw new AnalysisException("it would divide by zero, as where a rate has no finite slope");
        }
        finally
        {
            _left = outer;
        }
    }

    /// <summary>Null if the work is too much, or has no result.</summary>
    public static T? Try<T>(Func<T?> work, long allowed = Slight)
        where T : class
    {
        try
        {
            return Within(allowed, work);
        }
        catch (AnalysisException)
        {
            return null;
        }
    }
}
