namespace EpiNotebooks;

/// <summary>What must hold of an observation of positives out of a number tested, whatever its noise.</summary>
internal static class NumbersTested
{
    // The solver's error may take a probability this far past 0 or 1.
    private const double Slack = 1e-6;

    /// <summary>For each row, the number on its date; NaN if there is none.</summary>
    public static IEnumerable<double> ByDate(Observation positives, Series tested)
    {
        if (positives.Origin is null)
            throw new InputException($"{positives.Name} has no dates, so give its numbers tested as a list");
        var byDate = tested.Dates.Zip(tested.Values).ToDictionary();
        return positives.Times.Select(time => byDate.GetValueOrDefault(positives.DateOf(time)!.Value, double.NaN));
    }

    public static void Check(Observation observation)
    {
        foreach (var (row, tested) in (observation.Tested ?? []).Index())
        {
            var (value, when) = (observation.Values[row], observation.When(observation.Times[row]));
            if (!double.IsNaN(tested) && !(tested >= 0 && double.IsInteger(tested)))
            {
                throw new InputException(
                    $"the number tested for {observation.Name} is {Numbers.Text(tested)} {when}, "
                        + "but must be a whole number from 0 up"
                );
            }
            if (double.IsNaN(value))
                continue;
            var report = $"{observation.Name} is {Numbers.Exact(value)} {when}";
            if (value > tested)
                throw new InputException($"{report}, which is more than the {Numbers.Exact(tested)} tested");
            if (!(tested > 0))
                throw new InputException($"{report}, but has no number tested. Give it, or make the value missing");
        }
    }

    /// <summary>Null if the model's value for a row comes from a probability, or need not.</summary>
    public static string? FaultOfMean(Observation observation, int row, double mean)
    {
        if (
            observation.Tested is null
            || observation.PerTested(row, mean) is not ((< -Slack or > 1 + Slack) and var chance)
        )
        {
            return null;
        }

        var (quantity, cure) =
            observation.Scale == "1"
                ? (observation.Quantity, ". Observe a share, such as I/N")
                : ($"{observation.Scale}*({observation.Quantity})", "");
        return $"\"{Names.Shortened(quantity)}\" is {Numbers.Text(chance)} {observation.When(observation.Times[row])}, "
            + $"but the chance of a positive test must be from 0 to 1{cure}";
    }

    /// <summary>Positives can be compared only with positives whose numbers tested are known too.</summary>
    public static void RequireAlike(Observation one, Observation other)
    {
        if (one.Tested is null == other.Tested is null)
            return;
        throw new InputException(
            $"of {one.Name} and the {other.Name} that it is compared with, only one has numbers tested. "
                + "Give them to both, with OutOf"
        );
    }
}
