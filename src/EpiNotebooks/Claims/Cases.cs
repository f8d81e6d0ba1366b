namespace EpiNotebooks;

/// <summary>Many versions of one model, to compare or to try a claim on.</summary>
public static class Cases
{
    /// <summary>The model at each of several values of one parameter.</summary>
    public static IReadOnlyList<Model> Vary(this Model model, string parameter, params double[] values) =>
        [.. values.Select(value => model.With((parameter, value)))];

    /// <summary>
    /// Models with values drawn at random: evenly on a logarithmic scale from a positive range, and evenly from any other. A seed always
    /// gives the same cases. Values have four digits, so a counterexample can be typed in again.
    /// </summary>
    public static IReadOnlyList<Model> RandomCases(this Model model, int count, int seed, params (string Name, double From, double To)[] ranges)
    {
        if (count is < 1 or > Limits.OutputRows) throw new InputException($"the number of cases is {count}, but must be from 1 to 10 million");
        var checkedRanges = ranges.Select(range => ParameterRange.Of(model, range)).ToArray();
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => model.With([.. checkedRanges.Select(range => (range.Name, Draw(range)))]))];

        double Draw(ParameterRange range)
        {
            var share = random.NextDouble();
            var value = range.Low > 0 ? range.Low * Math.Pow(range.High / range.Low, share) : range.Low + share * (range.High - range.Low);
            var rounded = Numbers.Round(value, 4);
            return range.High - range.Low > 0.1 * Math.Abs(value) && range.Holds(rounded) ? rounded : value;
        }
    }
}
