namespace EpiNotebooks;

/// <summary>
/// A way to attempt a step of the planned length in every lane. It works in short kernels, so that their values stay
/// in registers and the processor can overlap their lanes.
/// </summary>
/// <param name="slots">The slots that all methods share.</param>
/// <param name="rates">The rates, in time, states and the slots of constants.</param>
internal abstract class LaneMethod(LaneSlots slots, Expr[] rates)
{
    /// <summary>How many slots a block needs, with the method's own after all others.</summary>
    public abstract int SlotCount { get; }

    /// <summary>
    /// Within this share of an end of a step, a cubic gives a peak as well as the method gives the step.
    /// </summary>
    public abstract double NearEnd { get; }

    protected LaneSlots Slots { get; } = slots;

    protected Expr[] Rates { get; } = rates;

    protected ExprGraph Graph => Rates[0].Graph;

    protected IEnumerable<int> States => Enumerable.Range(0, Slots.Count);

    protected Expr Length => Slot(LaneSlots.Length);

    /// <summary>Leaves the new state in the slots of the point.</summary>
    public abstract void Attempt(LaneMemory memory);

    /// <summary>That of the attempt, given one over the error that each state may take.</summary>
    public abstract Expr SquaredError(Expr[] weights);

    /// <summary>The factor on the step that would leave a safe margin.</summary>
    public abstract Expr Growth(Expr squaredError);

    protected Expr Slot(int slot) => Graph.Input(Op.Extra, slot);

    protected Expr[] RatesAtPoint(Expr time) =>
        Rewriter.At(time, [.. States.Select(Slots.Point).Select(Slot)]).Rewrite(Rates);

    protected Expr SumOfSquares(Func<int, Expr> error, Expr[] weights) =>
        Graph.Sum(weights.Select((weight, state) => LaneAlgebra.Square(error(state) * weight)));
}
