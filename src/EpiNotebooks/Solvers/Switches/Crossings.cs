namespace EpiNotebooks;

/// <summary>
/// Finds the first time at which something changes. Bounds rule out whole stretches, so that no short pulse is missed.
/// </summary>
internal static class Crossings
{
    /// <summary>Times closer than this, relative to their size, are the same time.</summary>
    public const double Resolution = 4e-15;

    /// <summary>The latest time that is still the same as this one.</summary>
    public static double JustAfter(double time) => time + 2 * Resolution * Math.Abs(time);

    /// <summary>The first time in (from, to] at which the change has happened, or null.</summary>
    /// <param name="changed">Whether it has happened at a time.</param>
    /// <param name="ruledOut">True only if it cannot happen between two times.</param>
    /// <param name="from">The start of the search.</param>
    /// <param name="to">Its end.</param>
    /// <param name="budget">
    /// After this many stretches the search turns coarser, since some bounds never get tight.
    /// </param>
    public static double? First(
        Func<double, bool> changed,
        Func<double, double, bool> ruledOut,
        double from,
        double to,
        int budget
    )
    {
        var (finest, visited) = ((to - from) * 1e-11, 0);
        var ends = new Stack<double>([to]);
        var start = from;
        while (ends.TryPeek(out var end))
        {
            if (++visited % budget == 0)
                finest *= 16;
            var clear = ruledOut(start, end);
            if (!clear && end - start > finest + Resolution * Math.Abs(end))
                ends.Push((start + end) / 2);
            else if (!clear && changed(end))
                return Search.Bisect(changed, start, end);
            else
                start = ends.Pop();
        }
        return null;
    }

    /// <summary>The next time after the first at which a function of time alone changes its sign.</summary>
    public static double? NextZero(Routine level, double[] parameters, double from, double to)
    {
        var side = Side(from);
        return First(time => Side(time) != side, Stays, from, to, budget: 3000);

        int Side(double time) => SideOf(level.Evaluate(time, [], parameters, [])[0]);

        bool Stays(double start, double end) =>
            Interval.Of(level, new(start, end), [], parameters, []) is var bounds
            && SideOf(bounds.Low) == side
            && SideOf(bounds.High) == side;
    }

    public static int SideOf(double level) =>
        level > 0 ? 1
        : level < 0 ? -1
        : 0;
}
