namespace EpiNotebooks;

/// <summary>
/// A traced piece of a curve. The problem says where and why it could not be followed further; null if it ended as it
/// should.
/// </summary>
internal sealed record TracedCurve(List<double[]> Points, string? Problem);

/// <summary>
/// The solutions of m equations in m + 1 unknowns, followed by pseudo-arclength continuation, which goes round folds.
/// </summary>
internal abstract class Curve
{
    private const double LongestStep = 0.1;
    private const double ShortestStep = 1e-8;
    private const int MostPoints = 4000;

    private double[] _largest = [];

    /// <summary>The parameters, which are the last unknowns.</summary>
    protected abstract ParameterRange[] Ranges { get; }

    /// <summary>
    /// Both ways from a point near the curve, until it leaves the ranges, closes or ends. Null if it is not near the
    /// curve.
    /// </summary>
    public TracedCurve? Through(double[] seed, int fixedUnknown)
    {
        _largest = Array.ConvertAll(seed, Math.Abs);
        if (
            Pinned(seed, fixedUnknown) is not { } start
            || Tangent(start, Axis(start.Length, fixedUnknown)) is not { } tangent
        )
        {
            return null;
        }

        var (forward, closed) = Follow(start, tangent);
        if (closed)
            return forward;
        var (backward, _) = Follow(start, Array.ConvertAll(tangent, value => -value));
        return new TracedCurve(
            [.. backward.Points.Skip(1).Reverse(), .. forward.Points],
            forward.Problem ?? backward.Problem
        );
    }

    /// <summary>The point of the curve at a share of the way between two neighbours.</summary>
    public double[]? Between(double[] a, double[] b, double share)
    {
        var chord = b.Plus(-1, a);
        return share == 0 ? a
            : share == 1 ? b
            : Correct(a.Plus(share, chord), Normal(chord, Scales(a)));
    }

    /// <summary>The points of a trace at which one unknown has a value.</summary>
    public IEnumerable<double[]> Where(List<double[]> points, int unknown, double value)
    {
        foreach (
            var (a, b) in points
                .Zip(points.Skip(1))
                .Where(pair => (pair.First[unknown] - value) * (pair.Second[unknown] - value) <= 0)
        )
        {
            if (
                Search.Root(share => (Between(a, b, share)?[unknown] ?? double.NaN) - value, 0, 1) is { } share
                && Between(a, b, share) is { } point
            )
            {
                yield return point;
            }
        }
    }

    /// <summary>Whether a trace passes through a point of the curve.</summary>
    public bool Holds(List<double[]> points, double[] point, int fixedUnknown) =>
        points
            .Concat(Where(points, fixedUnknown, point[fixedUnknown]))
            .Any(other => Length(other.Plus(-1, point), Scales(point)) < 1e-5);

    /// <summary>The equations and their Jacobian, which has one more column than rows.</summary>
    protected abstract (double[] Values, double[,] Jacobian) Evaluate(double[] point);

    /// <summary>False past a natural end of the curve, as where a compartment would be negative.</summary>
    protected abstract bool IsAdmissible(double[] point);

    protected double[] Scales(double[] point)
    {
        var first = point.Length - Ranges.Length;
        return
        [
            .. point.Select(
                (value, i) =>
                    i >= first ? Ranges[i - first].ScaleAt(value)
                    : Math.Max(Math.Abs(value), 0.05 * _largest[i]) is > 0 and var size ? size
                    : 1
            ),
        ];
    }

    private (TracedCurve Trace, bool Closed) Follow(double[] start, double[] tangent)
    {
        List<double[]> points = [start];
        var length = LongestStep / 4;
        while (points.Count < MostPoints)
        {
            var (last, scales) = (points[^1], Scales(points[^1]));
            var guess = last.Plus(length / Length(tangent, scales), tangent);
            var edge = Edge(last, guess);
            if (edge is { Share: 0 })
                return (new(points, null), false);
            if (edge is var (unknown, share, bound))
                (guess = last.Plus(share, guess.Plus(-1, last)))[unknown] = bound;

            var next = edge is null ? Correct(guess, Normal(tangent, scales)) : Pinned(guess, edge.Value.Unknown);
            var turned =
                next is null || Length(next.Plus(-1, guess), scales) > 0.2 * length
                    ? null
                    : Tangent(next, Normal(tangent, scales));
            var smooth =
                turned is not null
                && (Cosine(tangent, turned, scales) > 0.95 || length < 1e-5)
                && Edge(last, next!) is null;
            if (!smooth || !IsAdmissible(next!))
            {
                if ((length /= 3) > ShortestStep)
                    continue;
                return (
                    new(
                        points,
                        smooth || !IsAdmissible(last.Plus(1e-3 / Length(tangent, scales), tangent)) ? null : Stuck(last)
                    ),
                    false
                );
            }

            points.Add(next!);
            (tangent, length) = (turned!, Math.Min(1.6 * length, LongestStep));
            for (var i = 0; i < start.Length; i++)
                _largest[i] = Math.Max(_largest[i], Math.Abs(next![i]));
            if (edge is not null || RunsOff(start, next!))
                return (new(points, null), false);
            if (points.Count > 8 && Passes(last, next!, start, scales))
            {
                points[^1] = start;
                return (new(points, null), true);
            }
        }
        return (new(points, Stuck(points[^1])), false);
    }

    /// <summary>Newton's method in the plane through the guess with this normal.</summary>
    private double[]? Correct(double[] guess, double[] normal)
    {
        var (point, scales) = (guess, Scales(guess));
        for (var (iteration, last) = (0, double.PositiveInfinity); iteration < 12; iteration++)
        {
            var (values, jacobian) = Evaluate(point);
            if (Solve(jacobian, normal, scales, [.. values, 0]) is not { } step)
                return null;
            point = point.Plus(-1, step);
            var size = Length(step, scales);
            if (size < 1e-11 || size < 1e-7 && size > 0.3 * last)
                return point;
            if (size > 2 * last)
                return null;
            last = size;
        }
        return null;
    }

    private double[]? Pinned(double[] guess, int unknown)
    {
        var point = Correct(guess, Axis(guess.Length, unknown));
        point?[unknown] = guess[unknown];
        return point;
    }

    private double[]? Tangent(double[] point, double[] normal) =>
        Solve(Evaluate(point).Jacobian, normal, Scales(point), Axis(point.Length, point.Length - 1));

    /// <summary>Where a step first leaves a range: the unknown, the share of the step, and the bound.</summary>
    private (int Unknown, double Share, double Bound)? Edge(double[] from, double[] to) =>
        Ranges
            .Select((range, k) => (Range: range, Unknown: from.Length - Ranges.Length + k))
            .Where(each => !each.Range.Holds(to[each.Unknown]))
            .Select(each => (each.Unknown, Bound: Math.Clamp(to[each.Unknown], each.Range.Low, each.Range.High)))
            .Select(each =>
                ((int Unknown, double Share, double Bound)?)
                    (
                        each.Unknown,
                        (each.Bound - from[each.Unknown]) / (to[each.Unknown] - from[each.Unknown]),
                        each.Bound
                    )
            )
            .MinBy(each => each!.Value.Share);

    private string Stuck(double[] point) =>
        "it could not be followed past "
        + string.Join(
            ", ",
            Ranges.Select((range, k) => $"{range.Name} = {Numbers.Text(point[point.Length - Ranges.Length + k])}")
        );

    private bool RunsOff(double[] start, double[] point) =>
        point.AsSpan(..^Ranges.Length).MaxNorm() > 1e9 * Math.Max(start.AsSpan(..^Ranges.Length).MaxNorm(), 1);

    private static bool Passes(double[] from, double[] to, double[] point, double[] scales) =>
        Length(point.Plus(-1, from), scales) + Length(point.Plus(-1, to), scales)
        < 1.05 * Length(to.Plus(-1, from), scales);

    private static double[]? Solve(double[,] jacobian, double[] lastRow, double[] scales, double[] right)
    {
        var factors = new Lu<double>(lastRow.Length);
        if (!factors.Factor((i, j) => (i < lastRow.Length - 1 ? jacobian[i, j] : lastRow[j]) * scales[j]))
            return null;
        factors.Solve(right);
        for (var i = 0; i < right.Length; i++)
            right[i] *= scales[i];
        return right.AllFinite() ? right : null;
    }

    private static double[] Axis(int size, int unknown) =>
        [.. Enumerable.Range(0, size).Select(i => i == unknown ? 1.0 : 0)];

    /// <summary>
    /// The normal of the plane that is square to a direction in scaled units, such that their product is the
    /// direction's length.
    /// </summary>
    private static double[] Normal(double[] direction, double[] scales)
    {
        var length = Length(direction, scales);
        return [.. direction.Select((value, i) => value / scales[i] / scales[i] / length)];
    }

    private static double Cosine(double[] a, double[] b, double[] scales) =>
        Normal(a, scales).Dot(b) / Length(b, scales);

    private static double Length(double[] vector, double[] scales)
    {
        var sum = 0.0;
        for (var i = 0; i < vector.Length; i++)
            sum += vector[i] / scales[i] * (vector[i] / scales[i]);
        return Math.Sqrt(sum);
    }
}
