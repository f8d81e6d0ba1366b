namespace EpiNotebooks;

/// <summary>Posteriors, and tests of the forecasts that they give.</summary>
public static class Bayes
{
    /// <summary>
    /// Draws from the posterior of the unknowns that have priors. It needs no tuning, and checks itself.
    /// </summary>
    /// <param name="model">It gives the values that have no prior.</param>
    /// <param name="observations">As for a fit.</param>
    /// <param name="priors">For parameters, initial values, and names that only the observations use.</param>
    /// <param name="seed">The same seed gives the same draws, on any number of threads.</param>
    /// <param name="options">Threads, tolerance, progress and cancellation.</param>
    /// <param name="draws">How many. The time is about in proportion.</param>
    /// <param name="origin">The date of time 0, as in <see cref="FitOptions.Origin"/>.</param>
    /// <exception cref="AnalysisException">
    /// The model fails nearly everywhere, or the priors exclude the data.
    /// </exception>
    public static Posterior Posterior(
        this Model model,
        IEnumerable<Observation> observations,
        Uncertainty priors,
        int seed = 1,
        WorkOptions? options = null,
        int draws = 4000,
        DateOnly? origin = null
    ) => new Sampler(seed).Start(BayesProblem.Of(model, [.. observations], priors, draws, origin, options));

    /// <summary>
    /// Forecasts the first observation from each of its reports in turn, knowing only the data that were complete by
    /// then. Each posterior is updated from the one before.
    /// </summary>
    /// <param name="model">It gives the values that have no prior.</param>
    /// <param name="observations">The first is forecast, and all are learned from.</param>
    /// <param name="priors">The same at every origin.</param>
    /// <param name="first">How many reports the first forecast knows.</param>
    /// <param name="ahead">How many reports each forecast covers.</param>
    /// <param name="every">The number of reports from one origin to the next.</param>
    /// <param name="seed">The same seed gives the same forecasts.</param>
    /// <param name="options">Threads, tolerance, progress and cancellation.</param>
    /// <param name="draws">Those of each posterior.</param>
    /// <param name="origin">The date of time 0, as in <see cref="FitOptions.Origin"/>.</param>
    public static Backtest Backtest(
        this Model model,
        IEnumerable<Observation> observations,
        Uncertainty priors,
        int first,
        int ahead = 4,
        int every = 1,
        int seed = 1,
        WorkOptions? options = null,
        int draws = 1000,
        DateOnly? origin = null
    )
    {
        Observation[] all = [.. observations];
        var whole = BayesProblem.Of(model, all, priors, draws, origin, options);
        var cuts = EpiNotebooks.Backtest.Cuts(whole, first, every);
        // A default prior is scaled to the data, so it must see no more of them than the first forecast does.
        var known = all.Select(each => each.From(whole.Origin).Until(cuts[0]));
        return new(whole, BayesProblem.Of(model, [.. known], priors, draws, whole.Origin, options), cuts, ahead, seed);
    }
}
