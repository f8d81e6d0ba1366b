namespace EpiNotebooks;

/// <summary>An equilibrium at one value of the parameter that is varied.</summary>
public sealed record BranchPoint(double Value, Equilibrium Equilibrium)
{
    public override string ToString() => $"At {Numbers.Text(Value)}: {Equilibrium}";
}

/// <summary>
/// One curve of equilibria along a parameter, in the order in which it is traced. It may turn back at folds.
/// </summary>
public sealed class Branch
{
    internal Branch(ParameterRange range, List<BranchSample> samples, string? problem)
    {
        (Samples, Problem) = (samples, problem);
        Points = [.. samples.Select(Point)];
        HopfPoints =
        [
            .. samples
                .Where(sample => sample.OnAxis is { Imaginary: not 0 })
                .Select(sample => new HopfPoint(range, Point(sample), Math.Abs(sample.OnAxis!.Value.Imaginary)))
                .Where(point => point.IsFeasible),
        ];
        var real = samples
            .Index()
            .Where(each => each.Item.OnAxis is { Imaginary: 0 })
            .ToLookup(each => TurnsBack(each.Index), each => Point(each.Item));
        (Folds, BranchPoints) = ([.. real[true]], [.. real[false]]);

        static BranchPoint Point(BranchSample sample) => new(sample.Point[^1], sample.Equilibrium);

        bool TurnsBack(int i) =>
            (samples[i].Point[^1] - samples[i - 1].Point[^1]) * (samples[i + 1].Point[^1] - samples[i].Point[^1]) < 0;
    }

    public IReadOnlyList<BranchPoint> Points { get; }
    public IReadOnlyList<HopfPoint> HopfPoints { get; }

    /// <summary>Where the branch turns back.</summary>
    public IReadOnlyList<BranchPoint> Folds { get; }

    /// <summary>
    /// Where an eigenvalue passes zero and the branch goes straight on, because another meets it: R0 = 1 is such a
    /// point.
    /// </summary>
    public IReadOnlyList<BranchPoint> BranchPoints { get; }

    /// <summary>Where the branch could not be followed further, as at a switch; null if it is complete.</summary>
    public string? Problem { get; }

    internal List<BranchSample> Samples { get; }

    /// <summary>
    /// Whether the stretch from one point to the next is stable. A crossing at its end does not count against it.
    /// </summary>
    internal bool IsStableAfter(int index) =>
        Samples.Skip(index).Take(2).Where(sample => sample.OnAxis is null).ToArray() is { Length: > 0 } ends
            ? ends.MaxBy(sample => Math.Abs(sample.Equilibrium.Telling.FirstOrDefault().Real))!.Equilibrium.IsStable
            : Samples
                .Skip(index)
                .Take(2)
                .All(sample => sample.Equilibrium.Telling[0].Real <= sample.OnAxis!.Value.Real);

    public override string ToString() =>
        $"Branch of {Numbers.Count(Points.Count, "equilibrium point")} from {Numbers.Text(Points[0].Value)} to {Numbers.Text(Points[^1].Value)}";
}
