using System.Numerics;

namespace EpiNotebooks;

/// <summary>A Hopf point in the plane of two parameters.</summary>
public sealed record HopfCurvePoint(double X, double Y, double Omega);

/// <summary>The Hopf points in a rectangle of two parameters: one curve, or several pieces.</summary>
public sealed class HopfCurve
{
    internal HopfCurve(Model model, ParameterRange x, ParameterRange y)
    {
        Model = model;
        XRange = x;
        YRange = y;

        // The Hopf points on a few lines across the rectangle are the seeds of the pieces.
        var lines = x.Grid(4)
            .Select(value => (Held: x, Value: value, Varied: y))
            .Concat(y.Grid(3).Select(value => (Held: y, Value: value, Varied: x)))
            .ToArray();
        var seeds = Parallelism.Map(lines, line =>
            new BifurcationDiagram(model.WithSlots((line.Held.Slot, line.Value)), line.Varied, seeds: 4).HopfPoints
        );

        var traced = new List<(Tracer Curve, TracedCurve Trace)>();
        foreach (var seed in seeds.SelectMany(line => line))
        {
            var at = seed.Equilibrium.Model;
            double[] point = [.. seed.Equilibrium.Values, seed.Omega, at.ValueOf(x.Slot), at.ValueOf(y.Slot)];
            var held = point.Length - (seed.Range == x ? 1 : 2);
            if (traced.Any(each => each.Curve.Holds(each.Trace.Points, point, held)))
                continue;
            var curve = new Tracer(seed, x, y);
            if (curve.Through(point, held) is { Points.Count: > 1 } trace)
                traced.Add((curve, trace));
        }
        Pieces = [.. traced.Select(each => each.Trace.Points.Select(InPlane).ToArray())];
        Warnings =
        [
            .. traced
                .Select(each => each.Trace.Problem)
                .OfType<string>()
                .Select(problem => $"a Hopf curve is incomplete: {problem}"),
        ];

        static HopfCurvePoint InPlane(double[] point) => new(X: point[^2], Y: point[^1], Omega: point[^3]);
    }

    public Model Model { get; }
    public IReadOnlyList<IReadOnlyList<HopfCurvePoint>> Pieces { get; }

    /// <summary>The points of all pieces.</summary>
    public IReadOnlyList<HopfCurvePoint> Points => [.. Pieces.SelectMany(piece => piece)];

    /// <summary>Where a piece could not be followed further.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ParameterRange XRange { get; }
    internal ParameterRange YRange { get; }

    public override string ToString() =>
        $"Hopf curve in {XRange.Name} and {YRange.Name}: {Numbers.Count(Pieces.Count, "piece")}";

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

        // Where ω falls to zero the curve ends, at a Bogdanov–Takens point.
        protected override bool IsAdmissible(double[] point) =>
            base.IsAdmissible(point) && point[Count] > 1e-3 * seed.Omega;

        private Complex Miss(double[] point)
        {
            var target = new Complex(0, point[Count]);
            var nearest = new Linearization(ModelAt(point), point[..Count]).Polish(target) ?? Complex.NaN;
            return nearest - target;
        }
    }
}
