using System.Numerics;

namespace EpiNotebooks;

/// <summary>A characteristic root at one value of the parameter that is varied.</summary>
public sealed record RootPoint(double Value, Complex Root);

/// <summary>
/// How the rightmost roots of an equilibrium move along a parameter. Of a conjugate pair, only the upper root is
/// followed.
/// </summary>
public sealed class RootPaths
{
    private const int Strides = 16;

    internal RootPaths(BifurcationDiagram diagram, int count)
    {
        Branch = diagram.Branches.MaxBy(branch => branch.Points.Max(Infection))
            ?? throw new AnalysisException($"the model has no equilibrium in this range of {diagram.Parameter}");
        Diagram = diagram;
        var roots = Parallelism.Map(Branch.Points, point =>
            point.Equilibrium.CharacteristicRoots(count).Where(root => root.Imaginary >= 0).ToArray()
        );
        List<List<RootPoint>> paths = [];
        List<List<RootPoint>> open = [];
        foreach (var (index, (point, here)) in Branch.Points.Zip(roots).Index())
        {
            var way = Way(Branch.Points[Math.Max(0, index - 1)], point);
            var heading = open.ToDictionary(
                path => path,
                path => way.Aggregate(path[^1].Root, (root, system) => system.Polish(root) ?? root)
            );
            open = [.. here.Select(root => Continued(root) ?? [])];
            paths.AddRange(open.Where(path => path.Count == 0));
            foreach (var (path, root) in open.Zip(here))
                path.Add(new RootPoint(point.Value, root));

            // Of the paths that Newton's method carries to a root, the one that was nearest goes on.
            List<RootPoint>? Continued(Complex root)
            {
                var path = heading
                    .Where(each => (each.Value - root).Magnitude <= 1e-5 * root.Magnitude + 1e-12)
                    .Select(each => each.Key)
                    .MinBy(each => (each[^1].Root - root).Magnitude);
                return path is not null && heading.Remove(path) ? path : null;
            }
        }
        Paths = [.. paths.Where(path => path.Count > 1).Select(path => path.AsReadOnly())];
    }

    /// <summary>The branch of equilibria: of several, that with the most infection.</summary>
    public Branch Branch { get; }

    /// <summary>
    /// A path covers the stretch in which its root is among the rightmost. It also ends where two real roots meet.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<RootPoint>> Paths { get; }

    internal BifurcationDiagram Diagram { get; }

    public override string ToString() => $"{Numbers.Count(Paths.Count, "path")} of roots along {Diagram.Parameter}";

    /// <summary>A model without infected states goes by its first.</summary>
    private static double Infection(BranchPoint point)
    {
        var infected = point.Equilibrium.Model.Equations.Infected;
        var state = point.Equilibrium.Values;
        return infected.Length == 0 ? state[0] : infected.Sum(i => state[i]);
    }

    /// <summary>
    /// Small strides from one point to the next, since Newton's method could jump to another root in a large one.
    /// </summary>
    private Linearization[] Way(BranchPoint from, BranchPoint to)
    {
        var start = from.Equilibrium.Values;
        var chord = to.Equilibrium.Values.Plus(-1, start);
        return [.. Enumerable.Range(1, Strides).Select(stride => At((double)stride / Strides))];

        Linearization At(double share)
        {
            var value = from.Value + share * (to.Value - from.Value);
            return new Linearization(Diagram.Model.WithSlots((Diagram.Range.Slot, value)), start.Plus(share, chord));
        }
    }
}
