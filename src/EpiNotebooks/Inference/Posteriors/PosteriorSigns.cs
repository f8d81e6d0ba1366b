using MathNet.Numerics.Distributions;

namespace EpiNotebooks;

/// <summary>Signs that a posterior should not be trusted, or says less than it seems to.</summary>
internal static class PosteriorSigns
{
    // Proposals reach far into the tails, where a rare failure costs nothing.
    private const double NotableFailures = 1e-3;
    private const double FarScore = 3;

    public static IEnumerable<string> OfFailures(Tally[] tallies)
    {
        var (failures, solves) = (tallies.Sum(each => each.Failures), tallies.Sum(each => each.Solves));
        if (failures > NotableFailures * solves)
        {
            yield return $"{failures} of {solves} solves failed, and those values count as impossible. "
                + $"The first reason: {tallies.First(each => each.Reason is not null).Reason}";
        }
    }

    /// <summary>Compares an unknown's draws, as normal scores in ascending order, with its prior.</summary>
    public static IEnumerable<string> OfPrior(string name, Marginal prior, double[] scores)
    {
        if (prior.Quantile(0) == prior.Quantile(1))
            yield break;
        if (DistanceFromPrior(scores) < 0.03 + 1.6 / Math.Sqrt(scores.Length))
            yield return $"the data say next to nothing about {name}: its posterior is only its prior";

        var median = scores[scores.Length / 2];
        var (side, outer) =
            median < 0 ? ("lower", scores[scores.Length / 20]) : ("upper", scores[^(scores.Length / 20)]);
        var end = median < 0 ? 0 : 1;
        var bound = prior.Quantile(end);
        if (!EndsSharply(prior, end))
        {
            if (Math.Abs(median) > FarScore)
            {
                yield return $"the data pull {name} to {Numbers.Text(prior.AtScore(median), 3)}, far into the {side} "
                    + "tail of its prior: the prior all but excludes the data. Widen it, or check the model";
            }
        }
        else if (Math.Abs(median) > 1.3 && IsPiledUp() && !IsZero())
        {
            yield return $"the data press {name} against the {side} end of its prior, {Numbers.Text(bound, 3)}: "
                + "the prior excludes values that fit better. Widen it, or check the model";
        }

        // A density that is highest at the bound has its outer twentieth within a tenth of the way to its median.
        bool IsPiledUp() => Math.Abs(prior.AtScore(outer) - bound) <= 0.15 * Math.Abs(prior.AtScore(median) - bound);

        // A rate or a spread ends at 0 by its nature, and data may well say that it is 0.
        bool IsZero() => Math.Abs(bound) < 1e-13 * Math.Abs(prior.Quantile(0.5));
    }

    /// <summary>Compares an observation with what the best draw expects.</summary>
    public static IEnumerable<string> OfFit(Observation observation, double[] means, double spread)
    {
        var rows = observation.Reported();
        var seen = Array.ConvertAll(rows, row => observation.NoiseAt(row).Evened(observation.Values[row]));
        var average = seen.Average();
        var scatter = seen.Sum(value => Math.Pow(value - average, 2));
        var misses = rows.Select((row, i) => Math.Pow(seen[i] - observation.NoiseAt(row).Evened(means[row]), 2)).Sum();
        var residuals = rows.Select(row =>
            observation.NoiseAt(row).StandardResidual(observation.Values[row], means[row], spread)
        );
        if (rows.Length >= 5 && scatter > 0 && misses > scatter * (1.2 + 12.0 / rows.Length))
        {
            yield return $"even the best draw fits {observation.Name} worse than a flat line does: "
                + "the priors exclude the data, or the model cannot give them";
        }
        else if (ResidualSigns.In(observation, residuals) is { } sign)
        {
            yield return sign;
        }
    }

    /// <summary>Kolmogorov's: the largest gap between the two distribution functions.</summary>
    private static double DistanceFromPrior(double[] scores) =>
        scores.Select((score, rank) => Math.Abs(Normal.CDF(0, 1, score) - (rank + 0.5) / scores.Length)).Max();

    /// <summary>Whether the prior stops at this end, as an even one does, or thins out.</summary>
    private static bool EndsSharply(Marginal prior, int end)
    {
        return Reach(1e-6) < 0.02 * Reach(1e-2);

        double Reach(double share) => Math.Abs(prior.Quantile(Math.Abs(end - share)) - prior.Quantile(end));
    }
}
