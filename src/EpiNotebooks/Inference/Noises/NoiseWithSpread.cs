namespace EpiNotebooks;

/// <summary>A value, the place of its mean among all the means of a fit, and the weight of its series.</summary>
internal readonly record struct Datum(int Place, double Value, double Weight, NoiseKind Noise);

/// <summary>The prior of a spread that is not stated, with the usual symbol of that spread.</summary>
internal sealed record SpreadPrior(string Symbol, Func<double, double> Quantile, string Description)
{
    public static SpreadPrior EvenInLogarithm(string symbol, double low, double high) =>
        new(
            symbol,
            share => low * Math.Pow(high / low, share),
            $"its logarithm is even from {Numbers.Text(low, 3)} to {Numbers.Text(high, 3)}"
        );
}

/// <summary>A kind of noise whose size does not follow from its mean, and is stated or estimated.</summary>
internal abstract class NoiseWithSpread : NoiseKind
{
    /// <summary>No deviation falls below the solver's own error, so data with no noise have a best fit too.</summary>
    protected const double SolverError = 1e-7;

    protected static readonly double LogRootTau = Math.Log(Math.Tau) / 2;

    /// <summary>What stands before the spread's value in a table.</summary>
    public abstract string SpreadLabel { get; }

    /// <summary>Whether series with weights share one spread.</summary>
    public virtual bool TakesWeights => false;

    /// <summary>NaN if the noise cannot have this spread.</summary>
    public virtual double Usable(double spread) => spread > 0 && double.IsFinite(spread) ? spread : double.NaN;

    /// <summary>The most likely spread of a series with this weight, from all the data that share it.</summary>
    public abstract double BestSpread(Datum[] data, double[] means, double weight);

    /// <summary>The spread that makes the variance larger by about this factor.</summary>
    public abstract double Inflated(double spread, double factor);

    /// <param name="largest">The largest size of any value, or 1 if all are 0.</param>
    /// <param name="weight">That of the series.</param>
    public abstract SpreadPrior DefaultPrior(double largest, double weight);

    /// <summary>For a best spread that has no closed form: a search between two logarithms.</summary>
    protected double SearchSpread(Datum[] data, double[] means, double low, double high, int rounds)
    {
        return Math.Exp(Search.Maximum(LogLikelihood, low, high, rounds));

        double LogLikelihood(double logSpread)
        {
            var spread = Math.Exp(logSpread);
            var sum = data.Length * SpreadTerm(spread);
            foreach (var datum in data)
                sum += JointTerm(datum.Value, means[datum.Place], spread);
            return sum;
        }
    }
}
