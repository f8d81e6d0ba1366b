using Plotly.NET;

namespace EpiNotebooks;

/// <summary>Charts of equilibria and their stability. Solid is stable and dashed is unstable throughout.</summary>
public static class BifurcationCharts
{
    private const int MapRows = 160;

    private static readonly (string Name, string Colour)[] Outcomes =
    [
        ("disease-free state is stable", "#cfe6f5"),
        ("one steady state is stable", "#c9ebdf"),
        ("several are stable", "#efd9e6"),
        ("none is stable", "#fbe0c4"),
    ];

    /// <summary>A bifurcation diagram: a quantity at each equilibrium against the parameter.</summary>
    public static GenericChart Plot(this BifurcationDiagram diagram, string quantity) =>
        Draw(diagram, quantity).ToChart();

    public static GenericChart Plot(this HopfCurve curve)
    {
        var figure = Plane(curve);
        AddCurve(figure, curve);
        return figure.ToChart();
    }

    /// <summary>The regions of a stability map, with the Hopf curve on top.</summary>
    public static GenericChart Plot(this StabilityMap map)
    {
        var curve = map.HopfCurve;
        var ys = curve.YRange.Grid(MapRows);
        var cells = ys.Select(y => map.X.Select(x => (int)map[x, y]).ToArray()).ToArray();
        var steps = Outcomes
            .SelectMany((each, i) => new object[][] { [i / 4.0, each.Colour], [(i + 1) / 4.0, each.Colour] })
            .ToArray();
        var figure = Plane(curve);
        figure.Add(
            new Trace2D("heatmap"),
            null,
            ("x", Figure.Data(map.X)),
            ("y", Figure.Data(ys)),
            ("z", cells),
            ("zmin", -0.5),
            ("zmax", 3.5),
            ("colorscale", steps),
            ("showscale", false),
            ("hoverinfo", "x+y")
        );
        foreach (var outcome in cells.SelectMany(row => row).Distinct().Order())
        {
            var name =
                outcome == (int)Outcome.Steady && curve.Model.Equations.Infected.Length > 0
                    ? "endemic state is stable"
                    : Outcomes[outcome].Name;
            figure.Points(name, [double.NaN], [double.NaN], Outcomes[outcome].Colour, "square", size: 16);
        }
        AddCurve(figure, curve);
        return figure.ToChart();
    }

    /// <summary>The eigenvalues, or the rightmost characteristic roots, in the complex plane.</summary>
    public static GenericChart PlotEigenvalues(this Equilibrium equilibrium, int count = 20)
    {
        var figure = new Figure()
            .Axis(
                "xaxis",
                "real part (growth rate)",
                false,
                ("zeroline", true),
                ("zerolinecolor", Theme.Ink),
                ("rangemode", "tozero")
            )
            .Axis("yaxis", "imaginary part (angular frequency)");
        foreach (var side in equilibrium.CharacteristicRoots(count).GroupBy(root => root.Real > 0))
        {
            figure.Points(
                side.Key ? "growing" : "decaying",
                side.Select(root => root.Real),
                side.Select(root => root.Imaginary),
                side.Key ? Theme.Vermilion : Theme.Blue,
                side.Key ? "x" : "circle"
            );
        }

        return figure.ToChart();
    }

    internal static Figure Draw(BifurcationDiagram diagram, string quantity)
    {
        var model = diagram.Model;
        var figure = new Figure()
            .Axis("xaxis", Labels.Axis(model, diagram.Parameter), diagram.Range.IsWide)
            .Axis("yaxis", Labels.Axis(model, quantity));
        foreach (var branch in diagram.Branches)
        {
            foreach (var (stable, points) in Stretches(branch.Points, branch.IsStableAfter))
            {
                figure.Line(
                    stable ? "stable equilibrium" : "unstable equilibrium",
                    points.Select(point => point.Value),
                    points.Select(point => point.Equilibrium[quantity]),
                    Theme.ColourOf(model, quantity),
                    stable ? "solid" : "dash",
                    stable ? 2.6 : 1.6
                );
            }
        }
        Mark("branch point", "square", diagram.BranchPoints);
        Mark("fold", "diamond", diagram.Folds);
        Mark(
            "Hopf point",
            "circle",
            [.. diagram.HopfPoints.Select(point => new BranchPoint(point.Value, point.Equilibrium))]
        );
        return figure;

        void Mark(string name, string symbol, IReadOnlyList<BranchPoint> points)
        {
            if (points.Count > 0)
            {
                figure.Points(
                    name,
                    points.Select(point => point.Value),
                    points.Select(point => point.Equilibrium[quantity]),
                    Theme.Ink,
                    symbol
                );
            }
        }
    }

    /// <summary>Cuts a curve where its stability changes. Neighbouring stretches share a point.</summary>
    internal static IEnumerable<(bool Stable, T[] Points)> Stretches<T>(
        IReadOnlyList<T> points,
        Func<int, bool> isStableAfter
    )
    {
        for (int start = 0, end = 1; end < points.Count; end++)
        {
            if (end < points.Count - 1 && isStableAfter(end) == isStableAfter(start))
                continue;
            yield return (isStableAfter(start), [.. points.Skip(start).Take(end - start + 1)]);
            start = end;
        }
    }

    private static Figure Plane(HopfCurve curve)
    {
        var figure = new Figure(height: 460);
        foreach (var (key, range) in new[] { ("xaxis", curve.XRange), ("yaxis", curve.YRange) })
        {
            double[] ends = range.IsWide ? [Math.Log10(range.Low), Math.Log10(range.High)] : [range.Low, range.High];
            figure.Axis(key, Labels.Axis(curve.Model, range.Name), range.IsWide, ("range", Figure.Data(ends)));
        }
        return figure;
    }

    private static void AddCurve(Figure figure, HopfCurve curve)
    {
        foreach (var piece in curve.Pieces)
            figure.Line("Hopf curve", piece.Select(point => point.X), piece.Select(point => point.Y), Theme.Ink);
    }
}
