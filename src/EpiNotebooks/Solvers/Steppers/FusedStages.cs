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

    /// <summary>
    /// Null until it is compiled. Its states are the state, its rate and the step's length. Its results, each for all
    /// states, are the new state and its rate, the last stage's point and rate, and <see cref="StageSum.Estimates"/>.
    /// </summary>
    public Evaluator? Native { get; private set; }

    private ExprGraph Graph => rates[0].Graph;

    private Expr Length => Graph.Input(Op.State, 2 * rates.Length);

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

    private static Expr MultiplyAdd(Expr left, Expr right, Expr addend) => left.Apply(Op.MultiplyAdd, right, addend);

    private Expr[] Results(List<Expr> order)
    {
        var start = ForEachState(state => Graph.Input(Op.State, state));
        var zero = ForEachState(_ => Graph.Zero);
        List<Expr[]> points = [start];
        List<Expr[]> stages = [ForEachState(state => Graph.Input(Op.State, rates.Length + state))];
        for (var stage = 1; stage < (isDense ? Nodes.Length : NewPoint + 1); stage++)
        {
            points.Add(stage == NewPoint ? Combined(start, StageSum.Advance) : PointOf(stage));
            stages.Add(Rewriter.At(Graph.Time + Nodes[stage] * Length, points[stage]).Rewrite(rates));
            order.AddRange([.. points[stage], .. stages[stage]]);
        }
        return
        [
            .. points[NewPoint],
            .. stages[NewPoint],
            .. points[NewPoint - 1],
            .. stages[NewPoint - 1],
            .. StageSum.Estimates.Take(isDense ? .. : ..StageSum.Errors).SelectMany(sum => Combined(zero, sum)),
        ];

        Expr[] PointOf(int stage)
        {
            var older = Combined(start, StageSum.Older[stage]);
            var weight = Length * Stages[stage][^1];
            var newest = stages[Stages[stage].Length - 1];
            return ForEachState(state => MultiplyAdd(weight, newest[state], older[state]));
        }

        // Term by term for all states: the JIT nests a chain that comes in one run, and then spills each link.
        Expr[] Combined(Expr[] origin, StageSum sum)
        {
            var totals = zero;
            foreach (var (stage, weight) in sum.Terms)
            {
                totals = ForEachState(state =>
                    MultiplyAdd(stages[stage][state], Graph.Constant(weight), totals[state])
                );
                order.AddRange(totals);
            }
            var combined = ForEachState(state => MultiplyAdd(totals[state], Length, origin[state]));
            order.AddRange(combined);
            return combined;
        }
    }

    private Expr[] ForEachState(Func<int, Expr> value) => [.. Enumerable.Range(0, rates.Length).Select(value)];
}
