using static EpiNotebooks.Dop853Tableau;
using static EpiNotebooks.LaneAlgebra;

namespace EpiNotebooks;

/// <summary>The explicit method of order 8, which serves any rates.</summary>
internal sealed class LaneRungeKutta : LaneMethod
{
    private const double Safety = 0.82;

    private readonly int _firstSlot;
    private readonly Kernel[] _inputKernels;
    private readonly Kernel _rateKernel;
    private readonly Kernel _endKernel;

    public LaneRungeKutta(VectorType vector, LaneSlots slots, Expr[] rates, int firstSlot)
        : base(slots, rates)
    {
        _firstSlot = firstSlot;
        _inputKernels =
        [
            .. Enumerable.Range(0, NewPoint).Select(stage => LaneCompiler.Compile(vector, InputsOf(stage))),
        ];

        // Its slots count from the first of a stage, so that all stages share it.
        _rateKernel = LaneCompiler.Compile(vector, [.. RatesAtPoint(Slot(StageTime)).Index()]);
        _endKernel = LaneCompiler.Compile(vector, [.. States.SelectMany(EndOf)]);
    }

    public override int SlotCount => StageTime + 1;

    public override double NearEnd => 0.002;

    private int StageTime => Stage(NewPoint, 0);

    public override void Attempt(LaneMemory memory)
    {
        ref var block = ref memory[0, 0];
        for (var stage = 0; stage < NewPoint; stage++)
        {
            _inputKernels[stage](ref block, ref block);
            _rateKernel(ref block, ref memory[Stage(stage, 0), 0]);
        }
        _endKernel(ref block, ref block);
    }

    public override Expr SquaredError(Expr[] weights)
    {
        var third = SumOfSquares(state => Slot(ThirdError(state)), weights);
        var fifth = SumOfSquares(state => Slot(FifthError(state)), weights);
        return Square(Length) * fifth * (fifth / (third * 0.01 + fifth + 1e-300));
    }

    public override Expr Growth(Expr squaredError) => Safety * squaredError.Apply(Op.RoughInverseRoot);

    private int Stage(int stage, int state) => _firstSlot + stage * Slots.Count + state;

    // The error estimates replace two stages that only other stages need.
    private int ThirdError(int state) => Stage(1, state);

    private int FifthError(int state) => Stage(2, state);

    /// <summary>first + Σ weight·stage, for one state.</summary>
    private Expr Mix(Expr first, IEnumerable<double> weights, int state) =>
        weights.Index().Aggregate(first, (sum, term) => sum + Slot(Stage(term.Index, state)) * term.Item);

    private Expr Slope(int stage, int state) => Mix(Graph.Zero, Stages[stage], state);

    private Expr Point(int stage, int state) => Slot(LaneSlots.State(state)) + Length * Slope(stage, state);

    /// <summary>What the rates read. Other states, such as a total, are needed only at the end.</summary>
    private List<(int, Expr)> InputsOf(int stage) =>
        [
            .. Expr.Walk(Rates)
                .Where(node => node.Op is Op.State or Op.Time)
                .Select(input =>
                    input.Op == Op.State
                        ? (Slots.Point(input.Index), Point(stage, input.Index))
                        : (StageTime, Slot(LaneSlots.Time) + Length * Nodes[stage])
                ),
        ];

    private (int, Expr)[] EndOf(int state)
    {
        // The third-order estimate has the step's own weights, but for three.
        var differences = ThirdOrderError.Zip(Stages[NewPoint], (third, own) => third - own);
        return
        [
            (Slots.Point(state), Point(NewPoint, state)),
            (ThirdError(state), Mix(Slope(NewPoint, state), differences, state)),
            (FifthError(state), Mix(Graph.Zero, FifthOrderError, state)),
        ];
    }
}
