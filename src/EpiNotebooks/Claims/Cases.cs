namespace EpiNotebooks;

/// <summary>Many versions of one model, to compare or to try a claim on.</summary>
public static class Cases
{
    /// <summary>The model at each of several values of one parameter.</summary>
    public static IReadOnlyList<Model> Vary(this Model model, string parameter, params double[] values) =>
        [.. values.Select(value => model.With((parameter, value)))];

    /// <summary>The model with the values that were assumed.</summary>
    public static Model Assuming(this Model model, params Assumption[] assumptions) =>
        model.With([.. assumptions.Select(assumption => (assumption.Name, assumption.Value))]);

    /// <summary>
    /// Cases for a theorem, corners included. A positive range is spanned on a logarithmic scale, and one from 0 has 0
    /// and its top four decades. <see cref="Hypotheses.Given"/> adds conditions.
    /// </summary>
    public static Hypotheses Spanning(
        this Model model,
        int count,
        int seed,
        params (string Name, double From, double To)[] ranges
    ) =>
        ranges.Length > 0
            ? new(model, CheckedCount(count), seed, Ranges(model, ranges), [])
            : throw new InputException("there is no range to span. Give one, as in (\"β\", 0.01, 10)");

    /// <summary>
    /// Models with values drawn at random: evenly on a logarithmic scale from a positive range, and evenly from any
    /// other. A seed always gives the same cases. Values have four digits, so a counterexample can be typed in again.
    /// </summary>
    public static IReadOnlyList<Model> RandomCases(
        this Model model,
        int count,
        int seed,
        params (string Name, double From, double To)[] ranges
    )
    {
        var indices = Enumerable.Range(0, CheckedCount(count));
        var checkedRanges = ranges.Select(range => ParameterRange.Of(model, range)).ToArray();
        var random = new Random(seed);
        return [.. indices.Select(_ => model.With([.. checkedRanges.Select(range => (range.Name, Draw(range)))]))];

        double Draw(ParameterRange range)
        {
            var share = random.NextDouble();
            var value =
                range.Low > 0
                    ? range.Low * Math.Pow(range.High / range.Low, share)
                    : range.Low + share * (range.High - range.Low);
            return Typeable(range, value);
        }
    }

    internal static int CheckedCount(int count) =>
        count is >= 1 and <= Limits.OutputRows
            ? count
            : throw new InputException($"the number of cases is {count}, but must be from 1 to 10 million");

    internal static ParameterRange[] Ranges(Model model, (string Name, double From, double To)[] ranges)
    {
        var found = ranges.Select(range => ParameterRange.Of(model, range)).ToArray();
        var repeated = found.CountBy(range => range.Name).FirstOrDefault(each => each.Value > 1).Key;
        return repeated is null ? found : throw new InputException($"{repeated} is given twice");
    }

    /// <summary>Rounded to four digits, unless the range is too narrow for that.</summary>
    internal static double Typeable(ParameterRange range, double value)
    {
        var rounded = Numbers.Round(value, 4);
        return range.High - range.Low > 0.1 * Math.Abs(value) && range.Holds(rounded) ? rounded : value;
    }
}
