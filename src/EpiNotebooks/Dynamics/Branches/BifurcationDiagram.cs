namespace EpiNotebooks;

/// <summary>All the branches of equilibria that were found along one parameter.</summary>
public sealed class BifurcationDiagram
{
    // Seeds lie off the round values, at which a model is more likely to be degenerate.
    private const double SeedOffset = 0.563;
    private const int MostForks = 6;
    private const double ForkDistance = 0.01;

    // Each step along a branch needs all the eigenvalues, at a cost that is the cube of this.
    private const int MostStates = 150;

    private readonly List<Traced> _traced = [];
    private readonly List<double[]> _untraced = [];

    internal BifurcationDiagram(Model model, ParameterRange range, int seeds = 7)
    {
        if (model.Equations.Count > MostStates)
        {
            throw new AnalysisException(
                $"branches of equilibria are followed for up to {MostStates} states, "
                    + $"and this model has {model.Equations.Count}. Use fewer groups"
            );
        }
        Model = model;
        Range = range;

        // Inner values come first, since an end such as 0 is often a degenerate case.
        var values = Enumerable
            .Range(0, seeds - 2)
            .Select(i => range.At((i + SeedOffset) / (seeds - 2)))
            .Append(model.ValueOf(range.Slot))
            .Concat([range.High, range.Low]);
        foreach (var value in values.Where(range.Holds).Distinct())
            TraceAllAt(value);

        // A branch that splits off may lie wholly between those values.
        foreach (var fork in BranchPoints.Select(point => point.Value).Take(MostForks).ToArray())
            TraceBeside(fork);
        _untraced.RemoveAll(IsTraced);
    }

    public Model Model { get; }
    public string Parameter => Range.Name;
    public IReadOnlyList<Branch> Branches => [.. _traced.Select(each => each.Branch)];

    /// <summary>In ascending order of the parameter, as are the folds and branch points.</summary>
    public IReadOnlyList<HopfPoint> HopfPoints =>
        field ??= HopfPoint
            .Once(Branches.SelectMany(branch => branch.HopfPoints).OrderBy(point => point.Value))
            .AsReadOnly()
            .WithCaveats(Warnings);
    public IReadOnlyList<BranchPoint> Folds =>
        [.. Branches.SelectMany(branch => branch.Folds).OrderBy(point => point.Value)];
    public IReadOnlyList<BranchPoint> BranchPoints =>
        [.. Branches.SelectMany(branch => branch.BranchPoints).OrderBy(point => point.Value)];

    /// <summary>Where a branch is incomplete or a point may be missing, and whether time was frozen.</summary>
    public IReadOnlyList<string> Warnings =>
        [
            .. Frozen.Warnings(Model),
            .. Branches.SelectMany(branch => branch.Gaps).Distinct(),
            .. _untraced
                .Take(1)
                .Select(point => $"an equilibrium at {Parameter} = {Numbers.Text(point[^1])} could not be followed"),
            .. Branches
                .Select(branch => branch.Problem)
                .OfType<string>()
                .Select(problem => $"a branch of equilibria is incomplete: {problem}"),
        ];

    internal ParameterRange Range { get; }

    public override string ToString() =>
        $"Equilibria along {Parameter}: {_traced.Count} {(_traced.Count == 1 ? "branch" : "branches")}, "
        + $"{Numbers.Count(Folds.Count, "fold")}, {Numbers.Count(HopfPoints.Count, "Hopf point")}";

    private void TraceBeside(double fork)
    {
        var distance = ForkDistance * Range.ScaleAt(fork);
        foreach (var value in new[] { fork - distance, fork + distance }.Where(Range.Holds))
        {
            // A branch that ends at the fork, and has no fork of its own, is the one that splits off.
            var reach = Math.Abs(value - fork);
            if (_traced.All(each => each.Branch.BranchPoints.Count > 0 || each.NearestEnd(fork) > reach))
                TraceAllAt(value);
        }
    }

    private void TraceAllAt(double value)
    {
        var model = Model.WithSlots((Range.Slot, value));
        if (!model.ParameterValues.AllFinite() || !model.InitialValues.AllFinite())
            return;
        foreach (var seed in FrozenEquilibria.Of(model))
        {
            // Of a family, only the disease-free member is singled out at every parameter value.
            var isNewDiseaseFree = seed.IsDiseaseFree && !_traced.Any(each => each.IsDiseaseFree);
            if (!seed.IsIsolated && !isNewDiseaseFree)
                continue;

            double[] point = [.. seed.Values, value];
            if (IsTraced(point))
                continue;
            var curve = new EquilibriumCurve(seed, Range);
            var trace = curve.Through(point, seed.Values.Length);
            if (trace is not { Points.Count: > 1 })
            {
                // The ends of the range and the model's own value are often degenerate, with no branch to follow.
                if (value != Range.Low && value != Range.High && value != Model.ValueOf(Range.Slot))
                    _untraced.Add(point);
                continue;
            }
            if (Repeats(trace.Points))
                continue;
            var crossings = new AxisCrossings(curve, Parameter);
            var samples = crossings.Along(trace.Points);
            _traced.Add(new Traced(curve, trace.Points, new Branch(Range, samples, trace.Problem, crossings.Gaps)));
        }
    }

    private bool IsTraced(double[] point) =>
        _traced.Any(each => each.Curve.Holds(each.Points, point, point.Length - 1));

    private bool Repeats(List<double[]> points) =>
        IsTraced(points[points.Count / 3]) && IsTraced(points[2 * points.Count / 3]);

    private sealed record Traced(EquilibriumCurve Curve, List<double[]> Points, Branch Branch)
    {
        public bool IsDiseaseFree => Branch.Points[0].Equilibrium.IsDiseaseFree;

        /// <summary>How far a value of the parameter is from the nearer end.</summary>
        public double NearestEnd(double value) =>
            Math.Min(Math.Abs(Points[0][^1] - value), Math.Abs(Points[^1][^1] - value));
    }
}
