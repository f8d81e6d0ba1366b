using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

/// <summary>
/// A point of a <see cref="FitSpace"/>, with the means there, each observation's best spread, and minus the
/// log-likelihood.
/// </summary>
internal sealed record Trial(double[] Point, double[] Means, double[] Spreads, double Cost);

/// <summary>
/// The likelihood of some observations. A spread that is not stated is set to its best value at every point, so it
/// needs no search.
/// </summary>
internal sealed class Objective
{
    private readonly Datum[][] _data;

    /// <summary>For each observation, the data of all that have one spread with it.</summary>
    private readonly Datum[][] _pooled;

    /// <summary>For each observation, its noise if that has a spread.</summary>
    private readonly NoiseWithSpread?[] _spreading;

    public Objective(FitSpace space, Observation[] observations, Predictor predictor)
    {
        (Space, Observations, Predictor) = (space, observations, predictor);
        _spreading = Array.ConvertAll(observations, each => each.Kind as NoiseWithSpread);
        _data = [.. observations.Select(DataOf)];
        Datum[] shared = [.. _data.Where((_, index) => observations[index].SharesSpread).SelectMany(data => data)];
        _pooled = [.. _data.Select((own, index) => observations[index].SharesSpread ? shared : own)];
    }

    public FitSpace Space { get; }

    public Observation[] Observations { get; }

    public Predictor Predictor { get; }

    public int DataCount => _data.Sum(data => data.Length);

    /// <summary>The degrees of freedom of the residuals.</summary>
    public int Freedom => DataCount - Space.Count;

    /// <summary>How many spreads are estimated, beside the unknowns.</summary>
    public int SpreadCount =>
        Observations.Count(each => each is { Kind: NoiseWithSpread, Spread: null, SharesSpread: false })
        + (Observations.Any(each => each.SharesSpread) ? 1 : 0);

    /// <summary>Why a trial last failed.</summary>
    public string? LastFailure { get; private set; }

    public int Offset(int observation) => Observations.Take(observation).Sum(each => each.Times.Count);

    /// <summary>Null where the model cannot be solved.</summary>
    public Trial? At(double[] point)
    {
        if (Means(point) is not { } means)
            return null;
        var spreads = Observations
            .Select((each, index) => each.Spread is null ? BestSpread(index, means) : StatedSpread(index, point))
            .ToArray();
        var cost = spreads.Select((spread, index) => Cost(index, means, spread)).Sum();
        return double.IsFinite(cost) ? new Trial(point, means, spreads, cost) : null;
    }

    /// <summary>The slopes of all means by each unknown.</summary>
    public double[][] Slopes(Trial trial, bool precise = false) =>
        (
            Predictor.HasExactSlopes
                ? Guarded(() =>
                    Predictor.Slopes(
                        Space.At(trial.Point),
                        [.. trial.Point.Select((place, unknown) => Space.Stretch(unknown, place))]
                    )
                )
                : null
        )
            is { } exact
        && exact.All(column => column.AllFinite())
            ? exact
            : Space.Differences(Means, trial.Point, trial.Means, precise);

    /// <summary>The gradient of the cost, and Fisher's information, which stands in for its curvature.</summary>
    public (Vector<double> Gradient, Matrix<double> Information) Linearize(Trial trial, double[][] slopes)
    {
        var (gradient, information) = (new double[Space.Count], new double[Space.Count, Space.Count]);
        foreach (var (index, data) in _data.Index())
        {
            foreach (var (place, value, _, noise) in data)
            {
                var precision = 1 / noise.Variance(trial.Means[place], trial.Spreads[index]);
                var pull = noise.Slope(value, trial.Means[place], trial.Spreads[index]);
                for (var i = 0; i < gradient.Length; i++)
                {
                    gradient[i] -= pull * slopes[i][place];
                    for (var j = 0; j < gradient.Length; j++)
                        information[i, j] += precision * slopes[i][place] * slopes[j][place];
                }
            }
        }
        var (total, curvature) = (Vector<double>.Build.Dense(gradient), Matrix<double>.Build.DenseOfArray(information));
        foreach (var (index, _) in Observations.Index().Where(each => each.Item.Spread is not null))
        {
            var slope = Descent.Gradient(Space, point => Math.Log(StatedSpread(index, point)), trial.Point);
            var scores = SpreadScores(index, trial);
            total += scores.Sum() * slope;
            curvature += scores.Dot(scores) * slope.OuterProduct(slope);
        }
        return (total, curvature);
    }

    private Datum[] DataOf(Observation observation, int index)
    {
        var (offset, weight) = (Offset(index), observation.Weight ?? 1);
        return
        [
            .. Enumerable
                .Range(0, observation.Values.Count)
                .Where(row => !double.IsNaN(observation.Values[row]))
                .Select(row => new Datum(offset + row, observation.Values[row], weight, observation.NoiseAt(row))),
        ];
    }

    private double[]? Means(double[] point) =>
        Guarded(() => Predictor.Means(Space.At(point))) is { } means && means.AllFinite() ? means : null;

    private T? Guarded<T>(Func<T> solve)
        where T : class
    {
        try
        {
            return solve();
        }
        catch (Exception error) when (error is SimulationException or InputException)
        {
            LastFailure = error.Message;
            return null;
        }
    }

    private double Cost(int index, double[] means, double spread)
    {
        var sum = 0.0;
        foreach (var (place, value, _, noise) in _data[index])
            sum -= noise.LogDensity(value, means[place], spread);
        return sum;
    }

    /// <summary>NaN where it is not valid.</summary>
    private double StatedSpread(int index, double[] point)
    {
        var observation = Observations[index];
        if (Guarded(() => Space.At(point)) is not { } model)
            return double.NaN;
        var spread = _spreading[index]!.Usable(model[observation.Spread!]);
        if (double.IsNaN(spread))
            LastFailure = Reporting.BadSpread(observation, model[observation.Spread!]);
        return spread;
    }

    /// <summary>The slope of each value's cost by the logarithm of the spread.</summary>
    private double[] SpreadScores(int index, Trial trial)
    {
        const double Nudge = 1e-3;
        var (above, below) = (trial.Spreads[index] * Math.Exp(Nudge), trial.Spreads[index] * Math.Exp(-Nudge));
        return Array.ConvertAll(_data[index], datum =>
        {
            var (value, mean, noise) = (datum.Value, trial.Means[datum.Place], datum.Noise);
            return (noise.LogDensity(value, mean, below) - noise.LogDensity(value, mean, above)) / (2 * Nudge);
        });
    }

    private double BestSpread(int index, double[] means) =>
        _spreading[index]?.BestSpread(_pooled[index], means, Observations[index].Weight ?? 1) ?? double.NaN;
}
