namespace EpiNotebooks;

/// <summary>
/// A report where the model has nothing at all would bend the spread, and through it every estimate and interval.
/// </summary>
internal static class ImpossibleReports
{
    /// <param name="observation">On the model's clock.</param>
    /// <param name="means">For each of its rows, what the model gives.</param>
    /// <param name="best">The model that fits best.</param>
    /// <param name="what">What the message calls that model.</param>
    /// <param name="limits">What keeps the unknowns from other values.</param>
    public static void Refuse(Observation observation, double[] means, Model best, string what, string limits)
    {
        foreach (var row in observation.Reported())
        {
            if (!observation.NoiseAt(row).Excludes(observation.Values[row], means[row]))
                continue;
            var isEarly = observation.Periods is not null && observation.Interval(row).End <= best[observation.Lag];
            var cure = observation.Origin is null ? "Make it NaN" : "Give an earlier origin, or leave it out";
            var cause = isEarly
                ? $"It counts events from before time 0. {cure}"
                : $"The {limits} exclude the data, or the model cannot give them";
            throw new InputException(
                $"{Report(observation, row)}, where even the best {what} gives "
                    + $"{Numbers.Text(Math.Abs(means[row]))}. {cause}"
            );
        }
    }

    /// <summary>Of reports that are possible only because a mean is kept above zero.</summary>
    public static IEnumerable<string> Warnings(Observation observation, IReadOnlyList<double> means) =>
        observation
            .Reported()
            .Where(row => means[row] < NoiseKind.LeastMean)
            .Where(row => observation.NoiseAt(row).Excludes(observation.Values[row], mean: 0))
            .Take(1)
            .Select(row =>
                $"{Report(observation, row)}, where the model gives {Numbers.Text(means[row], 2)}. That is all but "
                + "impossible, and bends the estimates. Leave it out, or add a background to the quantity"
            );

    private static string Report(Observation observation, int row) =>
        $"{observation.Name} is {Numbers.Text(observation.Values[row])} {observation.When(observation.Times[row])}";
}
