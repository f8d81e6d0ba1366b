using System.Collections;

namespace EpiNotebooks;

/// <summary>
/// Seeded cases that span a theorem's hypotheses: a box of ranges, and conditions within it. A quarter are corners of
/// the box, and the rest are spread over its orders of magnitude. A notebook shows the ranges as a table.
/// </summary>
public sealed class Hypotheses : IReadOnlyList<Model>
{
    private const int CornerEvery = 4;
    private const int DrawsPerCase = 400;

    // A range from zero has no lowest decade, so it is given this many.
    private const double DecadesAboveZero = 4;

    // The way from a case to an excluded draw is halved this often, which leaves rounding no say in a verdict.
    private const int HalvingsToTheEdge = 5;
    private const int MostNearTheEdge = 48;

    private readonly Model _model;
    private readonly int _seed;
    private readonly (string Description, Func<Model, bool> Holds)[] _conditions;
    private readonly Lazy<(double[] Point, Model Model)[]> _cases;

    internal Hypotheses(
        Model model,
        int count,
        int seed,
        ParameterRange[] ranges,
        (string, Func<Model, bool>)[] conditions
    )
    {
        (_model, Count, _seed, Ranges, _conditions) = (model, count, seed, ranges, conditions);
        _cases = new(Draw);
    }

    public int Count { get; }
    public Model this[int index] => _cases.Value[index].Model;

    internal ParameterRange[] Ranges { get; }
    internal IEnumerable<string> Conditions => _conditions.Select(condition => condition.Description);

    /// <summary>More cases, each of which only just meets the conditions.</summary>
    internal Model[] NearTheEdge =>
        field ??= _conditions.Length == 0 ? [] : [.. WalksToTheEdge().Take(Math.Min(Count, MostNearTheEdge))];

    internal int Corners => _cases.Value.Count(each => each.Point.All(share => share is 0 or 1));

    /// <summary>
    /// Cases that also meet a condition. They are drawn anew, so there are as many unless a count is given.
    /// </summary>
    public Hypotheses Given(string description, Func<Model, bool> condition, int? count = null) =>
        new(_model, Cases.CheckedCount(count ?? Count), _seed, Ranges, [.. _conditions, (description, condition)]);

    public IEnumerator<Model> GetEnumerator() => _cases.Value.Select(each => each.Model).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() =>
        Numbers.Count(Count, "case") + (_conditions.Length == 0 ? "" : $" with {string.Join(" and ", Conditions)}");

    /// <summary>Where a case lies in the unit cube.</summary>
    internal double[] PointOf(int index) => _cases.Value[index].Point;

    /// <summary>The model at a point of the unit cube, or null if it does not meet the conditions.</summary>
    internal Model? At(IEnumerable<double> point)
    {
        var model = _model.With([.. Ranges.Zip(point, (range, share) => (range.Name, ValueAt(range, share)))]);
        return _conditions.All(condition => condition.Holds(model)) ? model : null;
    }

    private static double ValueAt(ParameterRange range, double share)
    {
        if (share <= 0)
            return range.Low;
        if (share >= 1)
            return range.High;
        var value = range.Low switch
        {
            > 0 => range.Low * Math.Pow(range.High / range.Low, share),
            0 => range.High * Math.Pow(10, DecadesAboveZero * (share - 1)),
            _ => range.Low + share * (range.High - range.Low),
        };
        return Cases.Typeable(range, value);
    }

    private (double[] Point, Model Model)[] Draw()
    {
        var random = Seeds.Generator(_seed);
        var cases = new List<(double[] Point, Model Model)>();
        var cornersTried = new HashSet<string>();
        for (var draw = 0L; cases.Count < Count; draw++)
        {
            if (draw == (long)DrawsPerCase * Count)
                throw TooRare(cases.Count, draw);
            var isCorner = draw % CornerEvery == 0;
            double[] point = [.. Ranges.Select(_ => isCorner ? random.Next(2) : random.NextDouble())];
            if (isCorner && !cornersTried.Add(string.Concat(point)))
                continue;
            if (At(point) is { } model)
                cases.Add((point, model));
        }
        return [.. cases];
    }

    private IEnumerable<Model> WalksToTheEdge()
    {
        var random = Seeds.Generator(_seed + 1);
        for (var draw = 0; draw < CornerEvery * MostNearTheEdge; draw++)
        {
            double[] outside = [.. Ranges.Select(_ => random.NextDouble())];
            if (Tried(outside) is not null)
                continue;
            var inside = PointOf(draw % Count);
            Model? nearest = null;
            for (var halving = 0; halving < HalvingsToTheEdge; halving++)
            {
                double[] middle = [.. inside.Zip(outside, (a, b) => (a + b) / 2)];
                if (Tried(middle) is { } model)
                    (inside, nearest) = (middle, model);
                else
                    outside = middle;
            }
            if (nearest is not null)
                yield return nearest;
        }

        Model? Tried(double[] point) => Derivation.OrNull(() => At(point)!);
    }

    private InputException TooRare(int found, long draws) =>
        new(
            $"only {found} of {draws} draws meet {string.Join(" and ", Conditions)}, and {Count} are needed. "
                + "Choose ranges in which that is less rare"
        );
}
