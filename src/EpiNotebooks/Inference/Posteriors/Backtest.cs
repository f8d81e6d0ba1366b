namespace EpiNotebooks;

/// <summary>Forecasts from a rolling origin, each from the data that were known by then.</summary>
public sealed class Backtest
{
    /// <param name="whole">With all the data.</param>
    /// <param name="start">With those of the first origin.</param>
    /// <param name="cuts">The time up to which each origin knows the data.</param>
    /// <param name="ahead">The reports in each forecast.</param>
    /// <param name="seed">That of the sampler.</param>
    internal Backtest(BayesProblem whole, BayesProblem start, double[] cuts, int ahead, int seed)
    {
        Truth = whole.Observations[0];
        _ = NextReports.After(Truth, ahead);
        using var job = new Job("Back-test", cuts.Length, whole.Work);
        start = start with { Work = whole.Work with { Progress = null, Watcher = start.QuietWatcher() } };
        var (sampler, forecasts) = (new Sampler(seed), new List<Forecast>());
        foreach (var (index, cut) in cuts.Index())
        {
            var known = whole.Observations.Zip(start.Observations, (all, first) =>
                all.Until(cut) with
                {
                    Spread = first.Spread,
                }
            );
            var problem = start with { Observations = [.. known] };
            var posterior = index == 0 ? sampler.Start(problem) : sampler.Update(problem, cuts[index - 1]);
            forecasts.Add(posterior.Forecast(ahead).WithTestedOf(Truth));
            job.Advance(1);
        }
        Forecasts = forecasts.AsReadOnly();
    }

    /// <summary>One for each origin, in order. Each has its own warnings.</summary>
    public IReadOnlyList<Forecast> Forecasts { get; }

    /// <summary>What makes the scores themselves doubtful.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. FindWarnings()];

    internal Observation Truth { get; }

    /// <summary>Scores every forecast of a report that came, beside the flat baseline.</summary>
    /// <param name="earlier">Older data, such as past seasons, from whose changes the baseline learns as well.</param>
    public Scores Score(Observation? earlier = null) =>
        new(Forecasts.SelectMany(forecast => forecast.ScoresAgainst(Truth, earlier))) { Warnings = Warnings };

    public override string ToString() => $"Back-test of {Truth.Name} from {Numbers.Count(Forecasts.Count, "origin")}";

    /// <summary>The time up to which each origin knows the data.</summary>
    internal static double[] Cuts(BayesProblem whole, int first, int every)
    {
        var truth = whole.Observations[0];
        double[] ends = [.. truth.Reported().Select(row => truth.Interval(row).End).Distinct()];
        if (first < 2 || first >= ends.Length)
        {
            throw new InputException(
                $"first is {first}, but the first forecast must know at least 2 reports, "
                    + $"and fewer than the {ends.Length} that {truth.Name} has"
            );
        }
        if (every < 1)
            throw new InputException($"every is {every}, but must be 1 or more");
        if (whole.Observations.FirstOrDefault(each => each.Until(ends[first - 1]).Times.Count == 0) is { } late)
            throw new InputException($"{late.Name} has no value by the first origin. Make first larger");
        return [.. ends[(first - 1)..^1].Where((_, index) => index % every == 0)];
    }

    private IEnumerable<string> FindWarnings()
    {
        var disputed = Forecasts.Count(each => !each.Posterior.RunsAgree);
        if (disputed > 0)
            yield return $"independent runs disagree at {disputed} of {Forecasts.Count} origins. Ask for more draws";
        var doubtful = Forecasts.Count(each => each.Posterior is { RunsAgree: true, HasCheckedTails: false });
        if (doubtful > 0)
            yield return $"the tails are unchecked at {doubtful} of {Forecasts.Count} origins. Ask for more draws";
        foreach (var warning in PosteriorSigns.OfFailures([.. Forecasts.SelectMany(each => each.Posterior.Tallies)]))
            yield return warning;
        if (Forecasts.Select(each => each.FailureWarning).FirstOrDefault(each => each is not null) is { } failure)
            yield return $"in a forecast, {failure}";
        foreach (var input in Forecasts[0].Posterior.Model.Definition.Inputs)
        {
            yield return $"the forecasts read the input '{input}' past their origins, "
                + "which flatters them unless it was known in advance";
        }
        foreach (var warning in Truth.Warnings(Forecasts[^1].Posterior.Model).Concat(NextReports.Warnings(Truth)))
            yield return warning;
    }
}
