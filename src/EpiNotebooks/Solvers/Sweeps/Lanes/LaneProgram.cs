namespace EpiNotebooks;

/// <summary>A model's kernels for one step in every lane: to plan it, attempt it and judge it.</summary>
internal sealed class LaneProgram
{
    private readonly Equations _equations;
    private readonly Kernel _planKernel;
    private readonly Kernel _verdictKernel;

    /// <summary>Totals are integrated as more states, after the model's.</summary>
    public LaneProgram(Equations equations, VectorType vector, Expr[] totals, Expr[] peaks)
    {
        _equations = equations;
        Slots = new LaneSlots(equations.Count + totals.Length, peaks.Length);
        var switched = SwitchedRates.Of(equations);
        var rates = equations.Rates.Concat(totals).Select(switched.Freeze).ToArray();
        var constants = new LaneConstants(equations.Graph, Slots.FirstConstant);
        var hoisted = constants.Hoisted(rates);
        var peakTangents = Tangents(Array.ConvertAll(peaks, switched.Freeze), rates, constants);
        var bendTangents = Tangents(switched.BendsOf([.. equations.Rates, .. totals, .. peaks]), rates, constants);
        Constants = new Routine(constants.Formulas);
        var fed = constants.Formulas.Index().Where(each => ReadsFeed(each.Item)).ToArray();
        FedConstants = new Routine([.. fed.Select(each => each.Item)]);
        FedSlots = [.. fed.Select(each => Slots.FirstConstant + each.Index)];
        if (fed.All(each => each.Item.Op == Op.Parameter))
            FedPlaces = [.. fed.Select(each => each.Item.Index - equations.Feeds[0].Level)];

        var firstFree = Slots.FirstConstant + constants.Formulas.Length;

        // A series could step over a pulse of forcing, which the stages of the other method would sample.
        Method =
            !switched.IsForced && LaneTaylor.Suits(hoisted)
                ? new LaneTaylor(vector, Slots, hoisted, firstFree)
                : new LaneRungeKutta(vector, Slots, hoisted, firstFree);
        var control = new LaneControl(equations, Slots, peakTangents, bendTangents, Method);
        _planKernel = LaneCompiler.Compile(vector, [(LaneSlots.Length, control.PlannedLength())]);
        _verdictKernel = LaneCompiler.Compile(vector, control.Verdict());
    }

    public LaneMethod Method { get; }

    public LaneSlots Slots { get; }

    /// <summary>The constants of a lane, from its parameters and the signs of its switches.</summary>
    public Routine Constants { get; }

    /// <summary>Those of them that change at a corner of an input, and their slots.</summary>
    public Routine FedConstants { get; }

    public int[] FedSlots { get; }

    /// <summary>Where each of those is in <see cref="LaneStop.Fed"/>. Null if any has to be worked out.</summary>
    public int[]? FedPlaces { get; }

    /// <summary>Attempts a step in every lane.</summary>
    public void Attempt(LaneMemory memory)
    {
        ref var block = ref memory[0, 0];
        _planKernel(ref block, ref block);
        Method.Attempt(memory);
        _verdictKernel(ref block, ref block);
    }

    private static Tangent[] Tangents(Expr[] values, Expr[] rates, LaneConstants constants)
    {
        var slopes = Derivatives.Along(values, input => input.Op switch
            {
                Op.State => rates[input.Index],
                Op.Time => input.Graph.One,
                _ => null,
            });
        return
        [
            .. constants.Hoisted(values).Zip(constants.Hoisted(slopes), (value, slope) => new Tangent(value, slope)),
        ];
    }

    private bool ReadsFeed(Expr constant) =>
        _equations.Feeds is [var first, ..]
        && Expr.Walk([constant]).Any(node => node.Op == Op.Parameter && node.Index >= first.Level);
}
