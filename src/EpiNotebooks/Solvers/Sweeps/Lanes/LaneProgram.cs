using static EpiNotebooks.Dop853Tableau;
using static EpiNotebooks.LaneAlgebra;

namespace EpiNotebooks;

/// <summary>
/// One step of the explicit method of order 8, with its error control and the search for peaks, as kernels without a
/// branch. Each stage is fused with the model's rates.
/// </summary>
internal sealed class LaneProgram
{
    private const double Safety = 0.82;
    private const double MostGrowth = 6;
    private const double LeastGrowth = 0.2;
    private const double Hopeless = 1e10;

    // A step that is shorter than this share of the time is lost in rounding.
    private const double ShortestShare = 1e-13;

    private readonly Equations _equations;
    private readonly ExprGraph _graph;
    private readonly Expr[] _rates;
    private readonly Tangent[] _peaks;

    /// <summary>Totals are integrated as more states, after the model's.</summary>
    public LaneProgram(Equations equations, VectorType vector, Expr[] totals, Expr[] peaks)
    {
        (_equations, _graph) = (equations, equations.Graph);
        Slots = new LaneSlots(equations.Count + totals.Length, peaks.Length);
        var switched = SwitchedRates.Of(equations);
        var rates = equations.Rates.Concat(totals).Select(switched.Freeze).ToArray();
        var heights = Array.ConvertAll(peaks, switched.Freeze);
        var slopes = Derivatives.Along(heights, input => input.Op switch
            {
                Op.State => rates[input.Index],
                Op.Time => _graph.One,
                _ => null,
            });

        var constants = new LaneConstants(_graph, Slots.FirstConstant);
        _rates = constants.Hoisted(rates);
        _peaks =
        [
            .. constants.Hoisted(heights).Zip(constants.Hoisted(slopes), (height, slope) => new Tangent(height, slope)),
        ];
        Constants = new Routine(constants.Formulas);
        var fed = constants.Formulas.Index().Where(each => ReadsFeed(each.Item)).ToArray();
        FedConstants = new Routine([.. fed.Select(each => each.Item)]);
        FedSlots = [.. fed.Select(each => Slots.FirstConstant + each.Index)];

        var kernels = Enumerable.Range(0, NewPoint).Select(Stage).Append(Finish());
        Kernels = [.. kernels.Select(assignments => LaneCompiler.Compile(vector, assignments))];
    }

    public LaneSlots Slots { get; }

    /// <summary>The constants of a lane, from its parameters and the signs of its switches.</summary>
    public Routine Constants { get; }

    /// <summary>Those of them that change at a corner of an input, and their slots.</summary>
    public Routine FedConstants { get; }

    public int[] FedSlots { get; }

    public Kernel[] Kernels { get; }

    private Expr Time => Slot(LaneSlots.Time);

    private Expr Length => Slot(LaneSlots.Length);

    private Expr Stop => Slot(LaneSlots.Stop);

    private bool ReadsFeed(Expr constant) =>
        _equations.Feeds is [var first, ..]
        && Expr.Walk([constant]).Any(node => node.Op == Op.Parameter && node.Index >= first.Level);

    private Expr Slot(int slot) => _graph.Input(Op.Extra, slot);

    private static Rewriter At(Expr time, Expr[] state) =>
        Rewriter.ReplacingInputs(input =>
            input.Op switch
            {
                Op.Time => time,
                Op.State => state[input.Index],
                _ => input,
            }
        );

    /// <summary>Σ weight·stage, for one state.</summary>
    private Expr Mix(double[] weights, int state) =>
        _graph.Sum(weights.Select((weight, stage) => Slot(Slots.Stage(stage, state)) * weight));

    private Expr[] Point(int stage) =>
        [
            .. Enumerable
                .Range(0, Slots.Count)
                .Select(state => Slot(LaneSlots.State(state)) + Length * Mix(Stages[stage], state)),
        ];

    private List<(int, Expr)> Stage(int stage)
    {
        var rates = At(Time + Length * Nodes[stage], Point(stage)).Rewrite(_rates);
        return [.. rates.Select((rate, state) => (Slots.Stage(stage, state), rate))];
    }

    /// <summary>Accepts the step or not, and plans the next.</summary>
    private List<(int, Expr)> Finish()
    {
        var (start, next) = (Point(0), Point(NewPoint));
        var error = SquaredError(start, next);
        var isAccurate = error <= 1;
        var humps = Humps(start, next);
        var shares = humps
            .Select((hump, peak) => hump.ShareToRetry(Slot(Slots.PeakHeight(peak))))
            .DefaultIfEmpty(_graph.One);
        var share = Min(shares);
        var isAccepted = Both(share >= 1, isAccurate);

        var arrives = Length >= Stop - Time;
        var newTime = If(isAccepted, If(arrives, Stop, Time + Length), Time);
        var wanted = NextLength(error, isAccurate, isAccepted, arrives, share);
        var attemptsLeft = Slot(LaneSlots.AttemptsLeft);
        var roomToShrink = wanted - newTime * ShortestShare - ErrorScale.Smallest;
        var needsAttention = Min(Stop - newTime, attemptsLeft, roomToShrink) <= 0;
        return
        [
            (LaneSlots.Time, newTime),
            (LaneSlots.Wanted, wanted),
            (LaneSlots.Length, Min(wanted, Stop - newTime)),
            (LaneSlots.AttemptsLeft, attemptsLeft - 1),
            (LaneSlots.Attention, needsAttention),
            .. next.Select((value, state) => (LaneSlots.State(state), If(isAccepted, value, start[state]))),
            .. humps.SelectMany((hump, peak) => Record(hump, peak, isAccepted)),
        ];
    }

    private Expr NextLength(Expr error, Expr isAccurate, Expr isAccepted, Expr arrives, Expr share)
    {
        var growth = Min(Safety * error.Apply(Op.RoughInverseRoot), MostGrowth);
        // An error that is NaN fails this test too, and so shrinks the step.
        var factor = If(error < Hopeless, growth, LeastGrowth);
        var byError = Length * factor;
        var afterRejection = If(isAccurate, Length * share, byError);
        // A step cut short by a stop says little about the next one.
        var afterAcceptance = If(arrives, Max(byError, Slot(LaneSlots.Wanted)), byError);
        return Min(If(isAccepted, afterAcceptance, afterRejection), Slot(LaneSlots.Longest));
    }

    private LaneHump[] Humps(Expr[] start, Expr[] next)
    {
        var (before, after) = (At(Time, start), At(Time + Length, next));
        return Array.ConvertAll(_peaks, peak => LaneHump.Of(Seen(before, peak), Seen(after, peak), Length));

        static Tangent Seen(Rewriter at, Tangent peak) => new(at.Rewrite(peak.Value), at.Rewrite(peak.Slope));
    }

    private (int, Expr)[] Record(LaneHump hump, int peak, Expr isAccepted)
    {
        var (height, time) = (Slots.PeakHeight(peak), Slots.PeakTime(peak));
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
        var weights = sizes
            .Select((size, state) => 1 / (Slot(LaneSlots.Tolerance) * size + ErrorFloor(state, sizes)))
            .ToArray();
        var fifth = Squares(FifthOrderError);
        var third = Squares(ThirdOrderError);
        var estimate = Square(Length) * fifth * (fifth / (third * 0.01 + fifth + 1e-300));
        var nanUnlessFinite = _graph.Sum(next) * 1e-305;
        return estimate + nanUnlessFinite;

        Expr Squares(double[] errorWeights) =>
            _graph.Sum(weights.Select((weight, state) => Square(Mix(errorWeights, state) * weight)));
    }

    private Expr ErrorFloor(int state, Expr[] sizes)
    {
        var (leaders, follows) = FloorGroups.Of(_equations);
        var hasOwnFloor = state < leaders.Length && follows[state];
        var group = hasOwnFloor
            ? sizes.Take(leaders.Length).Where((_, other) => leaders[other] == leaders[state])
            : sizes;
        return Min(Slot(LaneSlots.FloorShare) * Max(group) + ErrorScale.Smallest, Slot(LaneSlots.Tolerance));
    }
}
