using static EpiNotebooks.Dop853Tableau;

namespace EpiNotebooks;

/// <summary>
/// One step of the explicit method of order 8, with its error control and the search for peaks, as kernels without a
/// branch. Each stage is fused with the model's rates. What depends on parameters alone is worked out once for a row,
/// as a constant of its lane.
/// </summary>
internal sealed class LaneProgram
{
    public const int Attention = 0;
    public const int Time = 1;
    public const int Length = 2;
    public const int Wanted = 3;
    public const int Stop = 4;
    public const int AttemptsLeft = 5;
    public const int Tolerance = 6;
    public const int FloorShare = 7;
    public const int Longest = 8;
    public const int States = 9;

    // Within this share of an end of a step, a cubic gives a peak as well as the method gives the step.
    private const double NearEnd = 0.002;

    private readonly Equations _equations;
    private readonly ExprGraph _graph;
    private readonly Dictionary<Expr, int> _constants = [];
    private readonly Expr[] _rates;
    private readonly int _stages;

    /// <summary>Totals are integrated as more states, after the model's.</summary>
    public LaneProgram(Equations equations, VectorType vector, Expr[] totals, Expr[] peaks)
    {
        (_equations, _graph, Count) = (equations, equations.Graph, equations.Count + totals.Length);
        var switched = equations.Derived(each => new SwitchedRates(each));
        _stages = States + Count;
        Peaks = _stages + NewPoint * Count;
        Constants = Peaks + 2 * peaks.Length;

        var rates = equations.Rates.Concat(totals).Select(switched.Freeze).ToArray();
        var heights = Array.ConvertAll(peaks, switched.Freeze);
        var slopes = Derivatives.Along(heights, input => input.Op switch
            {
                Op.State => rates[input.Index],
                Op.Time => _graph.One,
                _ => null,
            });
        _rates = Hoisted(rates);
        (heights, slopes) = (Hoisted(heights), Hoisted(slopes));
        ConstantValues = new Routine([.. _constants.Keys]);
        Kernels =
        [
            .. Enumerable
                .Range(0, NewPoint)
                .Select(Stage)
                .Append(Finish(heights, slopes))
                .Select(assignments => LaneCompiler.Compile(vector, assignments)),
        ];
    }

    /// <summary>The states and the totals.</summary>
    public int Count { get; }

    /// <summary>The first of two slots for each peak: its height and its time.</summary>
    public int Peaks { get; }

    public int Constants { get; }

    public int Slots => Constants + _constants.Count;

    /// <summary>The constants of a lane, from its parameters and the signs of its switches.</summary>
    public Routine ConstantValues { get; }

    public Kernel[] Kernels { get; }

    private Expr Slot(int slot) => _graph.Input(Op.Extra, slot);

    private Expr[] Hoisted(Expr[] roots)
    {
        var varying = new Dictionary<Expr, Expr>();
        foreach (var node in Expr.Walk(roots).Where(node => node.DependsOn(Uses.Varying)))
        {
            varying[node] =
                node.A is null ? node
                : node.Op == Op.Divide && !node.B!.DependsOn(Uses.Varying)
                    ? Operand(node.A) * Constant(_graph.One / node.B)
                : Operand(node.A)
                    .Apply(node.Op, node.B is null ? null : Operand(node.B), node.C is null ? null : Operand(node.C));
        }
        return Array.ConvertAll(roots, Operand);

        Expr Operand(Expr node) => varying.GetValueOrDefault(node) ?? Constant(node);

        // Until the states are put in, a constant is a lag input, which nothing else here can be.
        Expr Constant(Expr value) =>
            value.Op == Op.Constant
                ? value
                : _graph.Input(
                    Op.Lag,
                    _constants.TryAdd(value, _constants.Count) ? _constants.Count - 1 : _constants[value]
                );
    }

    private Expr[] At(Expr time, Expr[] state, Expr[] roots) =>
        Rewriter
            .ReplacingInputs(input =>
                input.Op switch
                {
                    Op.Time => time,
                    Op.State => state[input.Index],
                    _ => Slot(Constants + input.Index),
                }
            )
            .Rewrite(roots);

    private Expr Mix(double[] weights, int state) =>
        _graph.Sum(weights.Select((weight, stage) => Slot(_stages + stage * Count + state) * weight));

    private Expr[] Point(int stage) =>
        [
            .. Enumerable
                .Range(0, Count)
                .Select(state => Slot(States + state) + Slot(Length) * Mix(Stages[stage], state)),
        ];

    private List<(int, Expr)> Stage(int stage) =>
        [
            .. At(Slot(Time) + Slot(Length) * Nodes[stage], Point(stage), _rates)
                .Select((rate, state) => (_stages + stage * Count + state, rate)),
        ];

    private List<(int, Expr)> Finish(Expr[] heights, Expr[] slopes)
    {
        var (time, length, start, next) = (Slot(Time), Slot(Length), Point(0), Point(NewPoint));
        var error = SquaredError(start, next);
        var accurate = (error + -1).Apply(Op.AtMost);
        var humps = heights
            .Zip(slopes, (height, slope) =>
                Hump(At(time, start, [height, slope]), At(time + length, next, [height, slope]))
            )
            .ToArray();
        var share = humps
            .Select((hump, index) => Retry(hump, Slot(Peaks + 2 * index)))
            .Aggregate(_graph.One, (least, each) => least.Is(1) ? each : least.Min(each));
        var accepted = (share + -1).Apply(Op.AtLeast).Apply(Op.Select, accurate, _graph.Zero);

        var left = Slot(Stop) - time;
        var arrives = (length - left).Apply(Op.AtLeast);
        var newTime = accepted.Apply(Op.Select, arrives.Apply(Op.Select, Slot(Stop), time + length), time);
        // An error that is NaN fails both tests, and so shrinks the step.
        var factor = (error + -1e10)
            .Apply(Op.Below)
            .Apply(Op.Select, (error.Apply(Op.RoughInverseRoot) * 0.82).Min(6), _graph.Constant(0.2));
        var proposed = accurate.Apply(
            Op.Select,
            accepted.Apply(Op.Select, length * factor, length * share),
            length * factor
        );
        // A step cut short by a stop says little about the next one.
        var wanted = accepted
            .Apply(Op.Select, arrives.Apply(Op.Select, proposed.Max(Slot(Wanted)), proposed), proposed)
            .Min(Slot(Longest));
        var needsHelp = (Slot(Stop) - newTime)
            .Min(Slot(AttemptsLeft))
            .Min(wanted - newTime * 1e-13 + -1e-200)
            .Apply(Op.AtMost);
        List<(int, Expr)> assignments =
        [
            (Time, newTime),
            (Wanted, wanted),
            (Length, wanted.Min(Slot(Stop) - newTime)),
            (AttemptsLeft, Slot(AttemptsLeft) + -1),
            (Attention, needsHelp),
            .. next.Select((value, state) => (States + state, accepted.Apply(Op.Select, value, start[state]))),
        ];
        foreach (var (index, hump) in humps.Index())
        {
            var higher = accepted.Apply(Op.Select, (hump.Top - Slot(Peaks + 2 * index)).Apply(Op.Above), _graph.Zero);
            assignments.Add((Peaks + 2 * index, higher.Apply(Op.Select, hump.Top, Slot(Peaks + 2 * index))));
            assignments.Add(
                (
                    Peaks + 2 * index + 1,
                    higher.Apply(Op.Select, time + length * hump.Share, Slot(Peaks + 2 * index + 1))
                )
            );
        }
        return assignments;
    }

    /// <summary>In units of what <see cref="ErrorScale"/> allows. NaN unless the new point is finite.</summary>
    private Expr SquaredError(Expr[] start, Expr[] next)
    {
        var (groups, follows) = _equations.Derived(ErrorScale.Groups);
        var sizes = start.Zip(next, (before, after) => before.Apply(Op.Abs).Max(after.Apply(Op.Abs))).ToArray();
        var weights = sizes
            .Select(
                (size, state) =>
                    _graph.One
                    / (
                        Slot(Tolerance) * size
                        + Floor(
                            state < groups.Length && follows[state]
                                ? groups
                                    .Index()
                                    .Where(other => other.Item == groups[state])
                                    .Select(other => sizes[other.Index])
                                : sizes
                        )
                    )
            )
            .ToArray();
        var (fifth, third) = (Squares(FifthOrderError), Squares(ThirdOrderError));
        return Slot(Length) * Slot(Length) * fifth * (fifth / (third * 0.01 + fifth + 1e-300))
            + _graph.Sum(next) * 1e-305;

        Expr Floor(IEnumerable<Expr> among) =>
            (Slot(FloorShare) * among.Aggregate((a, b) => a.Max(b)) + ErrorScale.Smallest).Min(Slot(Tolerance));

        Expr Squares(double[] estimate) =>
            _graph.Sum(weights.Select((weight, state) => Mix(estimate, state) * weight).Select(part => part * part));
    }

    /// <summary>The highest point of the cubic through a quantity's values and slopes at both ends of a step.</summary>
    private (Expr Top, Expr Share, Expr Ends) Hump(Expr[] before, Expr[] after)
    {
        var (rise, first, last) = (after[0] - before[0], before[1] * Slot(Length), after[1] * Slot(Length));
        var (square, cube) = (rise * 3 - first * 2 - last, first + last - rise * 2);
        var inside = first / ((square * square - cube * first * 3).Max(0).Apply(Op.Sqrt) - square);
        var share = first.Min(-last).Apply(Op.Above).Apply(Op.Select, inside.Max(0).Min(1), rise.Apply(Op.Above));
        return (before[0] + share * (first + share * (square + share * cube)), share, before[0].Max(after[0]));
    }

    /// <summary>
    /// The share of the step to take instead, so as to end it at a peak that may be the highest so far; otherwise 1.
    /// </summary>
    private Expr Retry((Expr Top, Expr Share, Expr Ends) hump, Expr best)
    {
        var bulge = hump.Top - hump.Ends;
        var matters = hump.Share.Min(-hump.Share + 1) + -NearEnd;
        return matters
            .Min(hump.Top + bulge - best)
            .Min(bulge - hump.Top.Apply(Op.Abs) * 1e-14)
            .Apply(Op.Above)
            .Apply(Op.Select, hump.Share, _graph.One);
    }
}
