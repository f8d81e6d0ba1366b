using static EpiNotebooks.LaneAlgebra;

namespace EpiNotebooks;

/// <summary>
/// One step of Gillespie's direct method as vector code, for a process whose rates depend on its state alone.
/// </summary>
internal sealed class JumpKernel
{
    // The slots of a block. States follow, and then what depends on parameters alone.
    public const int Time = 0;
    public const int Reading = 1;

    /// <summary>Random numbers: an exponential one, and a uniform one.</summary>
    public const int Wait = 2;
    public const int Pick = 3;
    public const int Infections = 4;

    /// <summary>0 after a jump, or else one of the two outcomes below.</summary>
    public const int Status = 5;
    public const int FirstState = 6;

    public const double AtReading = 1;
    public const double BadRate = 2;

    // Beyond this many operations the JIT takes longer than most ensembles, and stops optimising.
    private const int LargestForLanes = 3000;
    private const int OperationsPerFlow = 6;

    private static readonly Memo<Equations, VectorType, JumpKernel> Made = new();

    private readonly ExprGraph _graph;

    private JumpKernel(JumpProcess process, VectorType vector)
    {
        _graph = process.Model.Equations.Graph;
        FirstConstant = FirstState + process.Initial.Length;
        var constants = new LaneConstants(_graph, FirstConstant);
        var inSlots = Rewriter.ReplacingInputs(input => input.Op == Op.State ? Slot(FirstState + input.Index) : input);
        Step = LaneCompiler.Compile(vector, Assignments(process, inSlots.Rewrite(constants.Hoisted(process.Formulas))));
        Constants = new Routine(constants.Formulas);
    }

    public Kernel Step { get; }

    public Routine Constants { get; }

    public int FirstConstant { get; }

    public static JumpKernel Of(JumpProcess process, VectorType vector) =>
        Made.Of(process.Model.Solving, vector, () => new JumpKernel(process, vector));

    /// <summary>Whether lanes can run the process.</summary>
    public static bool Fits(JumpProcess process)
    {
        var size = process.Rates.Code.Length + OperationsPerFlow * process.Flows.Length;
        var isPlain = process.TotalInTime is null && !process.Model.Equations.HasTimeline && process.Flows.Length > 0;
        return isPlain && size <= LargestForLanes;
    }

    private List<(int, Expr)> Assignments(JumpProcess process, Expr[] rates)
    {
        var total = _graph.Sum(rates);
        var isValid = Both(Min(rates) >= 0, total < double.MaxValue);
        var proposed = Slot(Time) + Slot(Wait) / total;
        // Waiting has no memory, so a run that would pass its next reading just stops there.
        var jumps = Both(isValid, proposed < Slot(Reading));

        var states = process.Initial.Select((_, state) => Slot(FirstState + state)).ToArray();
        var infections = Slot(Infections);
        var pick = If(jumps, Slot(Pick) * total, -1);
        var (isReached, below) = (jumps, _graph.Zero);
        foreach (var (flow, rate) in process.Flows.Zip(rates))
        {
            below += rate;
            var isPassed = pick >= below;
            var isChosen = isReached - isPassed;
            isReached = isPassed;
            if (flow.From >= 0)
                states[flow.From] -= isChosen;
            if (flow.To >= 0)
                states[flow.To] += isChosen;
            if (flow.IsInfection)
                infections += isChosen;
        }
        return
        [
            (Time, If(jumps, proposed, If(isValid, Slot(Reading), Slot(Time)))),
            (Status, If(isValid, AtReading - jumps, BadRate)),
            (Infections, infections),
            .. states.Select((value, state) => (FirstState + state, value)),
        ];
    }

    private Expr Slot(int slot) => _graph.Input(Op.Extra, slot);
}
