using static EpiNotebooks.LaneAlgebra;

namespace EpiNotebooks;

/// <summary>
/// The choice of each lane's steps, and the search for peaks and bends, as formulas without a branch.
/// </summary>
internal sealed class LaneControl(
    Equations equations,
    LaneSlots slots,
    Tangent[] peaks,
    Tangent[] bends,
    LaneMethod method
)
{
    private const double MostGrowth = 6;
    private const double LeastGrowth = 0.2;
    private const double Hopeless = 1e10;

    // The last few steps to a stop are equal. To save one, they may be a little longer than wanted.
    private const int MostEvenSteps = 3;
    private const double MostStretch = 1.15;

    // A step that is shorter than this share of the time is lost in rounding.
    private const double ShortestShare = 1e-13;

    private Expr Time => Slot(LaneSlots.Time);

    private Expr Length => Slot(LaneSlots.Length);

    private Expr Wanted => Slot(LaneSlots.Wanted);

    private Expr Stop => Slot(LaneSlots.Stop);

    /// <summary>The length of the next attempt.</summary>
    public Expr PlannedLength()
    {
        var left = Stop - Time;
        var steps = Floor(left / Min(Wanted * MostStretch, Slot(LaneSlots.Longest))) + 1;
        var plain = Min(Wanted, left);
        return If(Slot(LaneSlots.IsRetry), plain, If(steps <= MostEvenSteps, left / steps, plain));
    }

    /// <summary>Accepts the attempt or not, and says how long a step is wanted next.</summary>
    public List<(int, Expr)> Verdict()
    {
        var (start, next) = (ForEachState(LaneSlots.State), ForEachState(slots.Point));
        var error = SquaredError(start, next);
        var isAccurate = error <= 1;
        var (before, after) = (Rewriter.At(Time, start), Rewriter.At(Time + Length, next));
        var humps = Array.ConvertAll(peaks, peak =>
            LaneHump.Of(LaneCubic.Through(Seen(before, peak), Seen(after, peak), Length))
        );
        var shares = humps
            .Select((hump, peak) => hump.ShareToRetry(Slot(slots.PeakHeight(peak)), method.NearEnd))
            .Concat(
                bends.Select(bend =>
                    LaneBend.ShareToRetry(Seen(before, bend), Seen(after, bend), Length, method.NearEnd)
                )
            )
            .DefaultIfEmpty(equations.Graph.One);
        var share = Min(shares);
        var isAccepted = Both(share >= 1, isAccurate);

        var arrives = Length >= Stop - Time;
        var newTime = If(isAccepted, If(arrives, Stop, Time + Length), Time);
        var wanted = NextWanted(error, isAccurate, isAccepted, arrives, share);
        var attemptsLeft = Slot(LaneSlots.AttemptsLeft);
        var roomToShrink = wanted - newTime * ShortestShare - ErrorScale.Smallest;
        var needsAttention = Min(Stop - newTime, attemptsLeft, roomToShrink) <= 0;
        return
        [
            (LaneSlots.Time, newTime),
            (LaneSlots.Wanted, wanted),
            (LaneSlots.IsRetry, 1 - isAccepted),
            (LaneSlots.AttemptsLeft, attemptsLeft - 1),
            (LaneSlots.Attention, needsAttention),
            .. Postponed(isAccurate, isAccepted),
            .. next.Select((value, state) => (LaneSlots.State(state), If(isAccepted, value, start[state]))),
            .. humps.SelectMany((hump, peak) => Record(hump, peak, isAccepted)),
        ];
    }

    private Expr Slot(int slot) => equations.Graph.Input(Op.Extra, slot);

    private Expr[] ForEachState(Func<int, int> slotOf) =>
        [.. Enumerable.Range(0, slots.Count).Select(slotOf).Select(Slot)];

    private Expr NextWanted(Expr error, Expr isAccurate, Expr isAccepted, Expr arrives, Expr share)
    {
        var growth = Min(method.Growth(error), MostGrowth);
        // An error that is NaN fails this test too, and so shrinks the step.
        var factor = If(error < Hopeless, growth, LeastGrowth);
        var byError = Length * factor;
        var afterRejection = If(isAccurate, Length * share, byError);
        // A step cut short by a stop says little about the next one.
        var afterAcceptance = If(arrives, If(Length < Wanted, Wanted, byError), byError);
        if (bends.Length > 0)
            afterAcceptance = Max(afterAcceptance, Slot(LaneSlots.Postponed));
        return Min(If(isAccepted, afterAcceptance, afterRejection), Slot(LaneSlots.Longest));
    }

    private static Tangent Seen(Rewriter at, Tangent quantity) =>
        new(at.Rewrite(quantity.Value), at.Rewrite(quantity.Slope));

    /// <summary>A step to a bend may be tiny, so the length that was cut down is kept for the one after.</summary>
    private (int, Expr)[] Postponed(Expr isAccurate, Expr isAccepted) =>
        bends.Length == 0
            ? []
            : [(LaneSlots.Postponed, If(isAccurate - isAccepted, Max(Length, Slot(LaneSlots.Postponed)), 0))];

    private (int, Expr)[] Record(LaneHump hump, int peak, Expr isAccepted)
    {
        var (height, time) = (slots.PeakHeight(peak), slots.PeakTime(peak));
        var isHigher = Both(isAccepted, hump.Top > Slot(height));
        return
        [
            (height, If(isHigher, hump.Top, Slot(height))),
            (time, If(isHigher, Time + Length * hump.Share, Slot(time))),
        ];
    }

    /// <summary>In units of what <see cref="ErrorScale"/> allows. NaN unless the new point is finite.</summary>
    private Expr SquaredError(Expr[] start, Expr[] next)
    {
        var sizes = start.Zip(next, (before, after) => Max(Abs(before), Abs(after))).ToArray();
        var tolerance = Slot(LaneSlots.Tolerance);
        Expr[] weights = [.. sizes.Select((size, state) => 1 / (tolerance * size + ErrorFloor(state, sizes)))];
        var nanUnlessFinite = equations.Graph.Sum(next) * 1e-305;
        return method.SquaredError(weights) + nanUnlessFinite;
    }

    private Expr ErrorFloor(int state, Expr[] sizes)
    {
        var (leaders, follows) = FloorGroups.Of(equations);
        var hasOwnFloor = state < leaders.Length && follows[state];
        var group = hasOwnFloor
            ? sizes.Take(leaders.Length).Where((_, other) => leaders[other] == leaders[state])
            : sizes;
        return Min(Slot(LaneSlots.FloorShare) * Max(group) + ErrorScale.Smallest, Slot(LaneSlots.Tolerance));
    }
}
