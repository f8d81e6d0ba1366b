namespace EpiNotebooks;

/// <summary>Gives each observation that states no spread an unknown for it, with a wide prior.</summary>
internal sealed class DefaultSpreads
{
    private readonly HashSet<string> _taken;
    private readonly Model _model;
    private string? _shared;

    public DefaultSpreads(Model model, Observation[] observations, Uncertainty priors)
    {
        (_model, Priors) = (model, priors);
        _taken = [.. priors.Names, .. observations.SelectMany(each => Reporting.UnknownNames(model, each))];
        Observations = Array.ConvertAll(observations, each =>
            each is { Spread: null, Kind: NoiseWithSpread noise } ? each with { Spread = SpreadOf(each, noise) } : each
        );
    }

    public Observation[] Observations { get; }

    public Uncertainty Priors { get; private set; }

    public List<string> Notes { get; } = [];

    private string SpreadOf(Observation observation, NoiseWithSpread noise)
    {
        var largest = observation.Reported().Max(row => Math.Abs(observation.Values[row]));
        var weight = observation.Weight ?? 1;
        var prior = noise.DefaultPrior(largest > 0 ? largest : 1, weight);
        if (!observation.SharesSpread)
            return Add(observation, prior);
        _shared ??= Add(observation, prior);
        return $"{_shared}/{Numbers.Exact(Math.Sqrt(weight))}";
    }

    private string Add(Observation observation, SpreadPrior prior)
    {
        var name = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? prior.Symbol : $"{prior.Symbol}{number}")
            .First(each => _model.Definition.Find(each) is null && !IsTaken(each));
        _taken.Add(name);
        Priors = Priors.With(name, prior.Quantile);
        Notes.Add($"{name}, the spread of {observation.Name}, has the default prior: {prior.Description}");
        return name;
    }

    private bool IsTaken(string name) => _taken.Any(typed => Names.Find(typed, [name]) is not null);
}
