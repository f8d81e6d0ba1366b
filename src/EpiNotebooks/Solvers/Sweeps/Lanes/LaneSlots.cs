namespace EpiNotebooks;

/// <summary>
/// What each slot of a block of lanes holds: first the solver's own numbers, then states, peaks and constants. The
/// method's own slots come last.
/// </summary>
/// <param name="Count">The states, with the totals that are integrated after them.</param>
/// <param name="PeakCount">The quantities whose peaks are sought.</param>
internal sealed record LaneSlots(int Count, int PeakCount)
{
    /// <summary>Not zero where a lane has reached its stop, or is in trouble.</summary>
    public const int Attention = 0;
    public const int Time = 1;

    /// <summary>The length of the attempt, which differs from the wanted one near a stop.</summary>
    public const int Length = 2;
    public const int Wanted = 3;
    public const int Stop = 4;
    public const int AttemptsLeft = 5;
    public const int Tolerance = 6;
    public const int FloorShare = 7;
    public const int Longest = 8;

    /// <summary>Not zero if the last attempt was not accepted.</summary>
    public const int IsRetry = 9;

    /// <summary>The length of an attempt that was accurate, but was cut down to meet a bend; otherwise 0.</summary>
    public const int Postponed = 10;

    private const int FirstState = 11;

    public int FirstPeak => Point(Count);

    public int FirstConstant => FirstPeak + 2 * PeakCount;

    public static int State(int state) => FirstState + state;

    /// <summary>The end of the attempt. Until that is known, a method may use it for other points.</summary>
    public int Point(int state) => FirstState + Count + state;

    public int PeakHeight(int peak) => FirstPeak + 2 * peak;

    public int PeakTime(int peak) => PeakHeight(peak) + 1;
}
