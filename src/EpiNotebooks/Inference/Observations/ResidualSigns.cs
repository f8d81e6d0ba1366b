namespace EpiNotebooks;

/// <summary>Signs in the residuals that the noise is not of the kind that was assumed.</summary>
internal static class ResidualSigns
{
    /// <summary>The residuals are in standard deviations. Null if they look right.</summary>
    public static string? In(Observation observation, IEnumerable<double> all)
    {
        var residuals = all.Where(double.IsFinite).ToArray();
        var count = residuals.Length;
        var squares = residuals.Dot(residuals);
        var neighbours = residuals.Zip(residuals.Skip(1), (a, b) => a * b).Sum();
        var isScattered = squares > count + 5 * Math.Sqrt(2 * count);
        if (isScattered && observation.Kind is not NoiseWithSpread)
        {
            return $"{observation.Name} scatters more than {observation.Kind.Name} counts do, "
                + "so the intervals are too narrow. Try the negative binomial";
        }
        if (isScattered && observation.Spread is not null)
        {
            return $"{observation.Name} scatters more than its spread allows, or has an outlier, "
                + "so the intervals are too narrow";
        }
        return neighbours / squares > 3 / Math.Sqrt(count) && squares > 0.1 * count
            ? $"the residuals of {observation.Name} come in runs: "
                + "the model misses something, and the intervals are too narrow"
            : null;
    }
}
