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
    private readonly (int Place, double Value)[][] _data;

    public Objective(FitSpace space, Observation[] observations, Predictor predictor)
    {
        (Space, Observations, Predictor) = (space, observations, predictor);
        _data =
        [
            .. observations.Select(
                (each, index) =>
                    each
                        .Values.Select((value, row) => (Offset(index) + row, value))
                        .Where(datum => !double.IsNaN(datum.value))
                        .ToArray()
            ),
        ];
    }

    public FitSpace Space { get; }

    public Observation[] Observations { get; }

    public Predictor Predictor { get; }

    public int DataCount => _data.Sum(data => data.Length);

    /// <summary>The degrees of freedom of the residuals.</summary>
    public int Freedom => DataCount - Space.Count;

    /// <summary>How many spreads are estimated, beside the unknowns.</summary>
    public int SpreadCount =>
        Observations.Count(each => each.Noise != Noise.Poisson && each.Spread is null && !SharesSpread(each))
        + (Observations.Any(SharesSpread) ? 1 : 0);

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
            foreach (var (place, value) in data)
            {
                var precision = 1 / Observations[index].Noise.Variance(trial.Means[place], trial.Spreads[index]);
                var residual = Observations[index].Noise.Residual(value, trial.Means[place]);
                for (var i = 0; i < gradient.Length; i++)
                {
                    gradient[i] -= precision * residual * slopes[i][place];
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

    private static bool SharesSpread(Observation observation) =>
        observation is { Noise: Noise.LeastSquares, Weight: not null };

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
        foreach (var (place, value) in _data[index])
            sum += Observations[index].Noise.Cost(value, means[place], spread);
        return sum;
    }

    /// <summary>NaN where it is not valid.</summary>
    private double StatedSpread(int index, double[] point)
    {
        var observation = Observations[index];
        if (Guarded(() => Space.At(point)) is not { } model)
            return double.NaN;
        var spread = Reporting.UsableSpread(observation.Noise, model[observation.Spread!]);
        if (double.IsNaN(spread))
            LastFailure = Reporting.BadSpread(observation, model[observation.Spread!]);
        return spread;
    }

    /// <summary>The slope of each value's cost by the logarithm of the spread.</summary>
    private double[] SpreadScores(int index, Trial trial)
    {
        const double Nudge = 1e-3;
        var noise = Observations[index].Noise;
        var (above, below) = (trial.Spreads[index] * Math.Exp(Nudge), trial.Spreads[index] * Math.Exp(-Nudge));
        return Array.ConvertAll(_data[index], datum =>
        {
            var mean = trial.Means[datum.Place];
            return (noise.Cost(datum.Value, mean, above) - noise.Cost(datum.Value, mean, below)) / (2 * Nudge);
        });
    }

    private double BestSpread(int index, double[] means)
    {
        if (Observations[index].Noise == Noise.Poisson)
            return double.NaN;
        if (Observations[index].Noise == Noise.NegativeBinomial)
        {
            double Likelihood(double logSize) => -Noises.CostOfSize(_data[index], means, Math.Exp(logSize));
            return Math.Exp(Search.Maximum(Likelihood, -5, 14, rounds: 24));
        }
        // The spread never falls below the solver's own error, so that data with no noise have a best fit too.
        const double SolverError = 1e-7;
        if (Observations[index].Noise == Noise.LogNormal)
        {
            var errors = _data[index].Select(datum => Math.Log(datum.Value / Noises.Positive(means[datum.Place])));
            return double.Hypot(Math.Sqrt(errors.Average(error => error * error)), SolverError);
        }
        var sharing = Enumerable
            .Range(0, _data.Length)
            .Where(other => other == index || SharesSpread(Observations[index]) && SharesSpread(Observations[other]));
        var variance = sharing
            .SelectMany(other =>
                _data[other]
                    .Select(datum =>
                        (Observations[other].Weight ?? 1)
                        * (Math.Pow(datum.Value - means[datum.Place], 2) + Math.Pow(SolverError * datum.Value, 2))
                    )
            )
            .Average();
        return Math.Sqrt(variance / (Observations[index].Weight ?? 1)) + 1e-150;
    }
}
