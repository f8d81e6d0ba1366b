using static EpiNotebooks.Dop853Tableau;

namespace EpiNotebooks;

/// <summary>
/// All stages of one explicit step of a small model, as one piece of machine code, so that they stay in registers and
/// overlap. It gives the same bits as <see cref="Dop853"/> does stage by stage, and takes over once a model proves hot.
/// </summary>
internal sealed class FusedStages(Expr[] rates, bool isDense)
{
    public const int MostStates = 16;

    // Compiling costs as much as this many steps gain.
    private const int StepsBeforeCompiling = 50_000;

    private int _steps;

    /// <summary>Null until it is compiled. Its states and its results are both the <see cref="StepRows"/>.</summary>
    public Evaluator? Native { get; private set; }

    private ExprGraph Graph => rates[0].Graph;

    private Expr Length => Graph.Input(Op.State, StepRows.LengthPlace(rates.Length));

    public void CountStep()
    {
        if (Interlocked.Increment(ref _steps) == StepsBeforeCompiling)
            Compile();
    }

    public void Compile()
    {
        List<Expr> order = [];
        var results = Results(order);
        Native = NativeCompiler.Compile(new Routine(results, order));
    }

    private static Expr[] Paired(Expr[] values) => [.. values.Chunk(2).Select(two => two[0].Apply(Op.Pair, two[^1]))];

    private static Expr[] MultiplyAdd(Expr[] pairs, Expr factor, Expr[] addends) =>
        [.. pairs.Zip(addends, (pair, addend) => pair.Apply(Op.PairMultiplyAdd, factor.Apply(Op.Twice), addend))];

    /// <summary>The rows, in their order. Sums are taken for two states at a time.</summary>
    private Expr[] Results(List<Expr> order)
    {
        var start = Read(StepRow.Start);
        var zero = Paired(ForEachState(_ => Graph.Zero));
        List<Expr[]> points = [start];
        List<Expr[]> stages = [Read(StepRow.Rate)];
        for (var stage = 1; stage < (isDense ? Nodes.Length : NewPoint + 1); stage++)
        {
            points.Add(stage == NewPoint ? Combined(start, StageSum.Advance) : PointOf(stage));
            var there = Rewriter.At(Graph.Time + Nodes[stage] * Length, Unpaired(points[stage]));
            stages.Add(Paired(there.Rewrite(rates)));
            order.AddRange([.. points[stage], .. stages[stage]]);
        }
        Expr[][] rows =
        [
            Combined(zero, StageSum.ThirdOrderError),
            Combined(zero, StageSum.FifthOrderError),
            points[NewPoint - 1],
            stages[NewPoint - 1],
            stages[NewPoint],
            points[NewPoint],
            .. isDense
                ? [start, stages[0], .. StageSum.Dense.Select(sum => Combined(zero, sum))]
                : Array.Empty<Expr[]>(),
        ];
        var padding = Enumerable.Repeat(Graph.Zero, Padding.Width(rates.Length) - rates.Length);
        return [.. rows.SelectMany(row => Unpaired(row).Concat(padding))];

        Expr[] PointOf(int stage)
        {
            var older = Combined(start, StageSum.Older[stage]);
            return MultiplyAdd(stages[Stages[stage].Length - 1], Length * Stages[stage][^1], older);
        }

        // Term by term for all states: the JIT nests a chain that comes in one run, and then spills each link.
        Expr[] Combined(Expr[] origin, StageSum sum)
        {
            var totals = zero;
            foreach (var (stage, weight) in sum.Terms)
            {
                totals = MultiplyAdd(stages[stage], Graph.Constant(weight), totals);
                order.AddRange(totals);
            }
            var combined = MultiplyAdd(totals, Length, origin);
            order.AddRange(combined);
            return combined;
        }
    }

    private Expr[] Read(StepRow row) =>
        Paired(ForEachState(state => Graph.Input(Op.State, StepRows.Place(row, state, rates.Length))));

    private Expr[] Unpaired(Expr[] pairs) =>
        ForEachState(state => pairs[state / 2].Apply(state % 2 == 0 ? Op.FirstOfPair : Op.SecondOfPair));

    private Expr[] ForEachState(Func<int, Expr> value) => [.. Enumerable.Range(0, rates.Length).Select(value)];
}
