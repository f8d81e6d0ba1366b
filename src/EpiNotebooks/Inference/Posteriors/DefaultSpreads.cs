using MathNet.Numerics.Distributions;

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
            each.Spread is not null || each.Noise == Noise.Poisson ? each : each with { Spread = SpreadOf(each) }
        );
    }

    public Observation[] Observations { get; }

    public Uncertainty Priors { get; private set; }

    public List<string> Notes { get; } = [];

    private string SpreadOf(Observation observation)
    {
        if (observation.Noise == Noise.NegativeBinomial)
        {
            // Counts that are no more scattered than Poisson's have k = ∞, which this prior can reach.
            var exponential = new Exponential(1);
            return Add(
                "k",
                share => Math.Pow(exponential.InverseCumulativeDistribution(1 - share), -2),
                $"the spread of {observation.Name}, has the default prior: 1/√k is exponential with mean 1"
            );
        }
        if (observation.Noise == Noise.LogNormal)
            return AddDeviation(observation, 1e-4, 10);

        var largest = observation.Reported().Max(row => Math.Abs(observation.Values[row]));
        var size = (largest > 0 ? largest : 1) * Math.Sqrt(observation.Weight ?? 1);
        if (observation.Weight is not { } weight)
            return AddDeviation(observation, 1e-6 * size, 10 * size);
        _shared ??= AddDeviation(observation, 1e-6 * size, 10 * size);
        return $"{_shared}/{Numbers.Exact(Math.Sqrt(weight))}";
    }

    private string AddDeviation(Observation observation, double low, double high) =>
        Add(
            "σ",
            share => low * Math.Pow(high / low, share),
            $"the spread of {observation.Name}, has the default prior: "
                + $"its logarithm is even from {Numbers.Text(low, 3)} to {Numbers.Text(high, 3)}"
        );

    private string Add(string stem, Func<double, double> quantile, string note)
    {
        var name = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? stem : $"{stem}{number}")
            .First(each => _model.Definition.Find(each) is null && !IsTaken(each));
        _taken.Add(name);
        Priors = Priors.With(name, quantile);
        Notes.Add($"{name}, {note}");
        return name;
    }

    private bool IsTaken(string name) => _taken.Any(typed => Names.Find(typed, [name]) is not null);
}
