namespace EpiNotebooks;

/// <summary>All the branches of equilibria that were found along one parameter.</summary>
public sealed class BifurcationDiagram
{
    private readonly List<(EquilibriumCurve Curve, List<double[]> Points, Branch Branch)> _traced = [];

    internal BifurcationDiagram(Model model, ParameterRange range, int seeds = 7)
    {
        (Model, Range) = (model, range);

        // Inner values come first, since an end such as 0 is often a degenerate case.
        var values = Enumerable
            .Range(0, seeds - 2)
            .Select(i => range.At((i + 0.563) / (seeds - 2)))
            .Append(model.ValueOf(range.Slot))
            .Concat([range.High, range.Low]);
        foreach (var value in values.Where(range.Holds).Distinct())
            TraceAllAt(value);

        // A branch that splits off may lie wholly between those values.
        foreach (var fork in BranchPoints.Select(point => point.Value).Take(6).ToArray())
        {
            foreach (
                var value in new[] { -0.01, 0.01 }.Select(side => fork + side * range.ScaleAt(fork)).Where(range.Holds)
            )
            {
                if (
                    _traced.All(each =>
                        each.Branch.BranchPoints.Count > 0
                        || Math.Min(Math.Abs(each.Points[0][^1] - fork), Math.Abs(each.Points[^1][^1] - fork))
                            > Math.Abs(value - fork)
                    )
                )
                {
                    TraceAllAt(value);
                }
            }
        }
    }

    public Model Model { get; }
    public string Parameter => Range.Name;
    public IReadOnlyList<Branch> Branches => [.. _traced.Select(each => each.Branch)];

    /// <summary>In ascending order of the parameter, as are the folds and branch points.</summary>
    public IReadOnlyList<HopfPoint> HopfPoints =>
        [.. Branches.SelectMany(branch => branch.HopfPoints).OrderBy(point => point.Value)];
    public IReadOnlyList<BranchPoint> Folds =>
        [.. Branches.SelectMany(branch => branch.Folds).OrderBy(point => point.Value)];
    public IReadOnlyList<BranchPoint> BranchPoints =>
        [.. Branches.SelectMany(branch => branch.BranchPoints).OrderBy(point => point.Value)];

    /// <summary>Where a branch could not be followed further.</summary>
    public IReadOnlyList<string> Warnings =>
        [
            .. Branches
                .Select(branch => branch.Problem)
                .OfType<string>()
                .Select(problem => $"a branch of equilibria is incomplete: {problem}"),
        ];

    internal ParameterRange Range { get; }

    public override string ToString() =>
        $"Equilibria along {Parameter}: {_traced.Count} {(_traced.Count == 1 ? "branch" : "branches")}, {Numbers.Count(Folds.Count, "fold")}, {Numbers.Count(HopfPoints.Count, "Hopf point")}";

    private void TraceAllAt(double value)
    {
        var model = Model.WithSlots((Range.Slot, value));
        if (!model.ParameterValues.AllFinite() || !model.InitialValues.AllFinite())
            return;
        foreach (var seed in model.Equilibria())
        {
            // Of a family, only the disease-free member is singled out at every parameter value.
            if (
                !seed.IsIsolated
                && (!seed.IsDiseaseFree || _traced.Any(each => each.Branch.Points[0].Equilibrium.IsDiseaseFree))
            )
            {
                continue;
            }

            double[] point = [.. seed.Values, value];
            if (_traced.Any(each => each.Curve.Holds(each.Points, point, seed.Values.Length)))
                continue;
            var curve = new EquilibriumCurve(seed, Range);
            if (curve.Through(point, seed.Values.Length) is { Points.Count: > 1 } trace && !Repeats(trace.Points))
            {
                _traced.Add(
                    (
                        curve,
                        trace.Points,
                        new Branch(Range, new AxisCrossings(curve).Along(trace.Points), trace.Problem)
                    )
                );
            }
        }
    }

    private bool Repeats(List<double[]> points) =>
        new[] { points[points.Count / 3], points[2 * points.Count / 3] }.All(point =>
            _traced.Any(each => each.Curve.Holds(each.Points, point, point.Length - 1))
        );
}
