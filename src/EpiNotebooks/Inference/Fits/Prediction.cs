using MathNet.Numerics.LinearAlgebra;

namespace EpiNotebooks;

/// <summary>What a fit expects of one observation, beside its values.</summary>
public sealed class Prediction
{
    private readonly Fit _fit;
    private readonly Objective _objective;
    private readonly double _spread;
    private readonly double[] _means;

    internal Prediction(Fit fit, Observation observation, int spreadOf)
    {
        var space = fit.Objective.Space;
        (_fit, Observation, _spread) = (fit, observation, fit.FreshSpread(spreadOf));
        if (observation.Noise != fit.Observations[spreadOf].Noise)
        {
            throw new InputException(
                $"{observation.Name} has {observation.Noise} noise, but the fit has {fit.Observations[spreadOf].Noise}"
            );
        }

        NumbersTested.Check(observation);
        _objective = new Objective(
            space,
            [observation],
            new Predictor(space.Model, [observation], [.. space.Ranges.Select(range => range.Slot)], fit.Work.Tolerance)
        );
        _means = _objective.Predictor.Means(fit.Model);
        Residuals =
        [
            .. _means.Select(
                (mean, row) => observation.NoiseAt(row).StandardResidual(observation.Values[row], mean, _spread)
            ),
        ];
    }

    public Observation Observation { get; }

    public IReadOnlyList<double> Expected => _means.AsReadOnly();

    /// <summary>Observed less expected, in standard deviations of the noise. NaN where a value is missing.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>The root of the mean squared difference between observed and expected.</summary>
    public double Rmse =>
        Math.Sqrt(
            Observation
                .Values.Zip(_means, (value, mean) => Math.Pow(value - mean, 2))
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NaN)
                .Average()
        );

    /// <summary>
    /// Where 95% of new values should fall at each time: the noise, plus the uncertainty of the estimates to first
    /// order.
    /// </summary>
    public IReadOnlyList<Estimate> Band => field ??= FindBand();

    internal Model Model => _fit.Model;

    public override string ToString() => $"Prediction of {Observation.Name}, with RMSE {Numbers.Text(Rmse, 4)}";

    private Estimate[] FindBand()
    {
        var slopes = _objective.Slopes(new Trial(_fit.Best.Point, _means, [], 0), precise: true);
        var random = Seeds.Generator(1);
        return [.. _means.Select(BandAt)];

        Estimate BandAt(double mean, int row)
        {
            var name = $"t = {Numbers.Text(Observation.Times[row])}";
            var gradient = Vector<double>.Build.Dense(slopes.Length, unknown => slopes[unknown][row]);
            var error = _fit.Precision.StandardError(gradient);
            return Observation.NoiseAt(row).Band(name, mean, error, _spread, _fit.Objective.Freedom, random);
        }
    }
}
