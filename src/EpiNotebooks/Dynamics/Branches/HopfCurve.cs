using System.Numerics;

namespace EpiNotebooks;

/// <summary>A Hopf point in the plane of two parameters.</summary>
public sealed record HopfCurvePoint(double X, double Y, double Omega);

/// <summary>The Hopf points in a rectangle of two parameters: one curve, or several pieces.</summary>
public sealed class HopfCurve
{
    private const int VerticalLines = 4;
    private const int HorizontalLines = 3;
    private const int SeedsPerLine = 4;

    // Where ω falls to zero the curve ends, at a Bogdanov–Takens point. This share of its first value counts as zero.
    private const double LeastFrequency = 1e-3;

    internal HopfCurve(Model model, ParameterRange x, ParameterRange y)
    {
        Model = model;
        XRange = x;
        YRange = y;

        var traced = new List<(Tracer Curve, TracedCurve Trace)>();
        foreach (var seed in Seeds())
        {
            var at = seed.Equilibrium.Model;
            double[] point = [.. seed.Equilibrium.Values, seed.Omega, at.ValueOf(x.Slot), at.ValueOf(y.Slot)];
            var placeOfX = point.Length - 2;
            var placeOfY = point.Length - 1;
            var held = seed.Range == x ? placeOfY : placeOfX;
            var isKnown = traced.Any(each => each.Curve.Holds(each.Trace.Points, point, held));
            if (isKnown)
                continue;
            var curve = new Tracer(seed, x, y);
            if (curve.Through(point, held) is { Points.Count: > 1 } trace)
                traced.Add((curve, trace));
        }

        Pieces = [.. traced.Select(each => each.Trace.Points.Select(InPlane).ToArray())];
        var problems = traced.Select(each => each.Trace.Problem).OfType<string>();
        Warnings = [.. Frozen.Warnings(model), .. problems.Select(problem => $"a Hopf curve is incomplete: {problem}")];

        static HopfCurvePoint InPlane(double[] point) => new(X: point[^2], Y: point[^1], Omega: point[^3]);
    }

    public Model Model { get; }
    public IReadOnlyList<IReadOnlyList<HopfCurvePoint>> Pieces { get; }

    /// <summary>The points of all pieces.</summary>
    public IReadOnlyList<HopfCurvePoint> Points => [.. Pieces.SelectMany(piece => piece)];

    /// <summary>Where a piece could not be followed further, and whether time was frozen.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ParameterRange XRange { get; }
    internal ParameterRange YRange { get; }

    public override string ToString() =>
        $"Hopf curve in {XRange.Name} and {YRange.Name}: {Numbers.Count(Pieces.Count, "piece")}";

    /// <summary>The Hopf points on a few lines across the rectangle.</summary>
    private IEnumerable<HopfPoint> Seeds()
    {
        var vertical = XRange.Grid(VerticalLines).Select(value => (Held: (XRange.Slot, value), Varied: YRange));
        var horizontal = YRange.Grid(HorizontalLines).Select(value => (Held: (YRange.Slot, value), Varied: XRange));
        var diagrams = Parallelism.Map(vertical.Concat(horizontal).ToArray(), line => new BifurcationDiagram(
            Model.WithSlots(line.Held),
            line.Varied,
            SeedsPerLine
        ));
        return diagrams.SelectMany(diagram => diagram.HopfPoints);
    }

    /// <summary>
    /// A point is the state, ω and the two parameters. The two added equations say that the root nearest iω is iω.
    /// </summary>
    private sealed class Tracer(HopfPoint seed, ParameterRange x, ParameterRange y)
        : EquilibriumCurve(seed.Equilibrium, x, y)
    {
        protected override (double[] Values, double[,] Jacobian) Evaluate(double[] point)
        {
            var (values, jacobian) = base.Evaluate(point);
            var miss = Miss(point);
            for (var unknown = 0; unknown < point.Length; unknown++)
            {
                var (shifted, shift) = Shifted(point, unknown);
                var slope = (Miss(shifted) - miss) / shift;
                jacobian[Count, unknown] = slope.Real;
                jacobian[Count + 1, unknown] = slope.Imaginary;
            }
            return ([.. values, miss.Real, miss.Imaginary], jacobian);
        }

        protected override bool IsAdmissible(double[] point) =>
            base.IsAdmissible(point) && point[Count] > LeastFrequency * seed.Omega;

        private Complex Miss(double[] point)
        {
            var target = new Complex(0, point[Count]);
            var nearest = new Linearization(ModelAt(point), point[..Count]).Polish(target) ?? Complex.NaN;
            return nearest - target;
        }
    }
}
