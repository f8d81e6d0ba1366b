namespace EpiNotebooks;

/// <summary>A model, its data and its priors, checked and on one clock, with a spread for every observation.</summary>
internal sealed record BayesProblem
{
    public const int Runs = 4;

    private const int MostUnknowns = 64;

    /// <summary>With the parameters that only the observations use.</summary>
    public required Model Model { get; init; }

    public required Observation[] Observations { get; init; }

    public required Uncertainty Priors { get; init; }

    /// <summary>Those of the priors, as the model spells them.</summary>
    public required string[] Names { get; init; }

    /// <summary>For each unknown, the ways to measure it.</summary>
    public required Ruler[][] Rulers { get; init; }

    public required Floors Floors { get; init; }

    public required string[] OfReporting { get; init; }

    /// <summary>What was assumed.</summary>
    public required string[] Notes { get; init; }

    public required DateOnly? Origin { get; init; }

    public required int Draws { get; init; }

    public required WorkOptions Work { get; init; }

    public static BayesProblem Of(
        Model given,
        Observation[] observations,
        Uncertainty priors,
        int draws,
        DateOnly? wantedOrigin,
        WorkOptions? work
    )
    {
        Check(observations, priors, draws);
        (observations, var origin) = Reporting.OnOneClock(given, observations, wantedOrigin);
        var spreads = new DefaultSpreads(given, observations, priors);
        (observations, priors) = (spreads.Observations, spreads.Priors);
        var medians = priors.Names.Zip(priors.Marginals, Median).ToArray();
        var model = Reporting.WithParameters(given, observations, medians);
        string[] names = [.. priors.Names.Select(name => model.Definition.SlotName(model.Definition.Slot(name)))];
        if (names.CountBy(name => name).FirstOrDefault(each => each.Value > 1) is { Value: > 1 } twice)
            throw new InputException($"{twice.Key} has two priors");
        var floors = Floors.Of(model, names, priors.Marginals);
        return new()
        {
            Model = model,
            Observations = observations,
            Priors = priors,
            Names = names,
            Rulers = Array.ConvertAll(priors.Marginals, Ruler.For),
            Floors = floors,
            OfReporting = Reporting.Added(given, model),
            Notes = [.. spreads.Notes, .. floors.Notes(names)],
            Origin = origin,
            Draws = draws,
            Work = work ?? new(),
        };
    }

    public Expectations ExpectationsOf(Observation[] observations) => new(Model, observations, Names, Work);

    /// <summary>Independent runs. The effort multiplies the particles that find the way.</summary>
    public Population[] Populations(int seed, int effort = 1)
    {
        const int LargestUseful = 4000;
        var unknowns = Names.Length;
        var fewest = Population.FewestFor(unknowns);
        var size = Math.Max(fewest, Math.Min(Draws, LargestUseful * Runs) * Math.Max(unknowns, 4) / 64);
        return Array.ConvertAll(Seeds.From(seed, Runs), each => new Population(effort * size, each));
    }

    /// <summary>A job for the solves, which can be cancelled but shows nothing.</summary>
    public Job QuietJob() => new("", null, Work with { Watcher = QuietWatcher() });

    public Watcher QuietWatcher() => new(_ => { }, (Work.Watcher ?? Job.Watch?.Invoke())?.Cancellation ?? default);

    public Observation Observation(int index) =>
        index >= 0 && index < Observations.Length
            ? Observations[index]
            : throw new InputException(
                $"the observation is number {index}, but the posterior has "
                    + $"{Numbers.Count(Observations.Length, "observation")}, counted from 0"
            );

    private static (string Name, double Value) Median(string name, Marginal prior) =>
        prior.Quantile(0.5) is var median && double.IsFinite(median)
            ? (name, median)
            : throw new InputException($"the median of the prior of {name} is {Numbers.Text(median)}");

    private static void Check(Observation[] observations, Uncertainty priors, int draws)
    {
        if (observations.Length == 0 || priors.Names.Count == 0)
        {
            throw new InputException(
                "a posterior needs at least one observation and one prior, "
                    + "such as new Uncertainty().With(\"β\", 0.1, 2)"
            );
        }
        if (priors.Names.Count > MostUnknowns)
        {
            throw new InputException(
                $"there are {priors.Names.Count} priors, which passes the limit of {MostUnknowns}"
            );
        }

        if (draws is < 100 or > 1_000_000)
            throw new InputException($"the number of draws is {draws}, but must be from 100 to a million");
        Array.ForEach(observations, Reporting.Check);
    }
}
