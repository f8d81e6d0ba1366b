namespace EpiNotebooks;

/// <summary>Which equilibria are stable at some parameter values.</summary>
public enum Outcome
{
    /// <summary>Only the disease-free equilibrium.</summary>
    DiseaseFree,

    /// <summary>One other equilibrium.</summary>
    Steady,

    /// <summary>More than one, so the start decides.</summary>
    Bistable,

    /// <summary>None: the model oscillates or blows up.</summary>
    NoneStable,
}

/// <summary>
/// The <see cref="Outcome"/> over a rectangle of two parameters, from a bifurcation diagram along the second in each
/// column.
/// </summary>
public sealed class StabilityMap
{
    private const int Columns = 81;

    private readonly (double From, double To, bool IsDiseaseFree)[][] _stable;

    internal StabilityMap(Model model, ParameterRange x, ParameterRange y)
    {
        HopfCurve = new HopfCurve(model, x, y);
        X = x.Grid(Columns);
        _stable = Parallelism.Map(X, value =>
            StableStretches(new BifurcationDiagram(model.WithSlots((x.Slot, value)), y, seeds: 3)).ToArray()
        );
    }

    public HopfCurve HopfCurve { get; }

    internal double[] X { get; }

    /// <summary>The outcome in the nearest column.</summary>
    public Outcome this[double x, double y]
    {
        get
        {
            if (!HopfCurve.XRange.Holds(x) || !HopfCurve.YRange.Holds(y))
                throw new InputException($"the point ({Numbers.Text(x)}, {Numbers.Text(y)}) is outside the map");
            var top = y == HopfCurve.YRange.High;
            return _stable[X.Select(value => -Math.Abs(value - x)).IndexOfMax()]
                .Where(each => each.From <= y && (y < each.To || top && y == each.To))
                .ToArray() switch
            {
                [] => Outcome.NoneStable,
                [var only] => only.IsDiseaseFree ? Outcome.DiseaseFree : Outcome.Steady,
                _ => Outcome.Bistable,
            };
        }
    }

    public override string ToString() => $"Stability map in {HopfCurve.XRange.Name} and {HopfCurve.YRange.Name}";

    private static IEnumerable<(double, double, bool)> StableStretches(BifurcationDiagram diagram) =>
        from branch in diagram.Branches
        from i in Enumerable.Range(0, branch.Points.Count - 1)
        where branch.IsStableAfter(i)
        let ends = (A: branch.Points[i], B: branch.Points[i + 1])
        select (
            Math.Min(ends.A.Value, ends.B.Value),
            Math.Max(ends.A.Value, ends.B.Value),
            ends.A.Equilibrium.IsDiseaseFree && ends.B.Equilibrium.IsDiseaseFree
        );
}
