using static EpiNotebooks.Dop853Tableau;

namespace EpiNotebooks;

/// <summary>
/// One step of the explicit method of order 8, as kernels. Each is short, so that its values stay in registers and the
/// processor can overlap its lanes.
/// </summary>
internal sealed class LaneProgram
{
    private readonly Equations _equations;
    private readonly ExprGraph _graph;
    private readonly Expr[] _rates;
    private readonly Kernel[] _inputKernels;
    private readonly Kernel _rateKernel;
    private readonly Kernel _endKernel;
    private readonly Kernel _verdictKernel;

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
        Tangent[] tangents =
        [
            .. constants.Hoisted(heights).Zip(constants.Hoisted(slopes), (height, slope) => new Tangent(height, slope)),
        ];
        Constants = new Routine(constants.Formulas);
        var fed = constants.Formulas.Index().Where(each => ReadsFeed(each.Item)).ToArray();
        FedConstants = new Routine([.. fed.Select(each => each.Item)]);
        FedSlots = [.. fed.Select(each => Slots.FirstConstant + each.Index)];

        var control = new LaneControl(equations, Slots, tangents);
        _inputKernels =
        [
            Compiled([(LaneSlots.Length, control.PlannedLength()), .. InputsOf(stage: 0)]),
            .. Enumerable.Range(1, NewPoint - 1).Select(InputsOf).Select(Compiled),
        ];
        _rateKernel = Compiled(Rates());
        _endKernel = Compiled([.. Enumerable.Range(0, Slots.Count).SelectMany(EndOf)]);
        _verdictKernel = Compiled(control.Verdict());

        Kernel Compiled(List<(int, Expr)> assignments) => LaneCompiler.Compile(vector, assignments);
    }

    public LaneSlots Slots { get; }

    /// <summary>The constants of a lane, from its parameters and the signs of its switches.</summary>
    public Routine Constants { get; }

    /// <summary>Those of them that change at a corner of an input, and their slots.</summary>
    public Routine FedConstants { get; }

    public int[] FedSlots { get; }

    private Expr Length => Slot(LaneSlots.Length);

    /// <summary>Attempts a step in every lane.</summary>
    public void Attempt(LaneMemory memory)
    {
        ref var block = ref memory[0, 0];
        for (var stage = 0; stage < NewPoint; stage++)
        {
            _inputKernels[stage](ref block, ref block);
            _rateKernel(ref block, ref memory[Slots.Stage(stage, 0), 0]);
        }
        _endKernel(ref block, ref block);
        _verdictKernel(ref block, ref block);
    }

    private bool ReadsFeed(Expr constant) =>
        _equations.Feeds is [var first, ..]
        && Expr.Walk([constant]).Any(node => node.Op == Op.Parameter && node.Index >= first.Level);

    private Expr Slot(int slot) => _graph.Input(Op.Extra, slot);

    private Expr[] ForEachState(Func<int, Expr> value) => [.. Enumerable.Range(0, Slots.Count).Select(value)];

    /// <summary>first + Σ weight·stage, for one state.</summary>
    private Expr Mix(Expr first, IEnumerable<double> weights, int state) =>
        weights.Index().Aggregate(first, (sum, term) => sum + Slot(Slots.Stage(term.Index, state)) * term.Item);

    private Expr Slope(int stage, int state) => Mix(_graph.Zero, Stages[stage], state);

    private Expr Point(int stage, int state) => Slot(LaneSlots.State(state)) + Length * Slope(stage, state);

    /// <summary>What the rates read. Other states, such as a total, are needed only at the end.</summary>
    private List<(int, Expr)> InputsOf(int stage) =>
        [
            .. Expr.Walk(_rates)
                .Where(node => node.Op is Op.State or Op.Time)
                .Select(input =>
                    input.Op == Op.State
                        ? (Slots.Point(input.Index), Point(stage, input.Index))
                        : (LaneSlots.StageTime, Slot(LaneSlots.Time) + Length * Nodes[stage])
                ),
        ];

    /// <summary>The slots count from the first of a stage, so that all stages share the kernel.</summary>
    private List<(int, Expr)> Rates()
    {
        var atPoint = Rewriter.At(Slot(LaneSlots.StageTime), ForEachState(state => Slot(Slots.Point(state))));
        return [.. atPoint.Rewrite(_rates).Index()];
    }

    private (int, Expr)[] EndOf(int state)
    {
        // The third-order estimate has the step's own weights, but for three.
        var differences = ThirdOrderError.Zip(Stages[NewPoint], (third, own) => third - own);
        return
        [
            (Slots.Point(state), Point(NewPoint, state)),
            (Slots.ThirdError(state), Mix(Slope(NewPoint, state), differences, state)),
            (Slots.FifthError(state), Mix(_graph.Zero, FifthOrderError, state)),
        ];
    }
}
