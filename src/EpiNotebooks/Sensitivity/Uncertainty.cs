using MathNet.Numerics.Distributions;

namespace EpiNotebooks;

/// <summary>Independent distributions for some of a model's parameters or initial values. It is immutable.</summary>
public sealed class Uncertainty
{
    private readonly (string Name, Func<double, double> Quantile)[] _inputs;

    public Uncertainty() => _inputs = [];

    private Uncertainty((string, Func<double, double>)[] inputs) => _inputs = inputs;

    public IReadOnlyList<string> Names => [.. _inputs.Select(input => input.Name)];

    /// <summary>Each named value, evenly within a share of itself: 0.25 is a quarter either way.</summary>
    public static Uncertainty Around(Model model, double share, params string[] names) =>
        names.Aggregate(new Uncertainty(), (inputs, name) =>
            inputs.With(name, model[name] - share * Math.Abs(model[name]), model[name] + share * Math.Abs(model[name]))
        );

    /// <summary>Adds an input that is spread evenly over a range.</summary>
    public Uncertainty With(string name, double from, double to) =>
        from <= to && double.IsFinite(to - from)
            ? With(name, share => from + share * (to - from))
            : throw new InputException(
                $"the range of {name} is {Numbers.Text(from)} to {Numbers.Text(to)}, "
                    + "but must go from a finite number to a larger one"
            );

    /// <summary>Adds an input with any of MathNet's continuous distributions.</summary>
    public Uncertainty With(string name, IContinuousDistribution distribution) => With(name, Quantiles(distribution));

    /// <summary>Adds a rate whose reciprocal, a duration, has this distribution.</summary>
    public Uncertainty WithDuration(string rate, IContinuousDistribution duration) =>
        With(rate, share => 1 / Quantiles(duration)(1 - share));

    /// <summary>Adds an input by its inverse distribution function.</summary>
    public Uncertainty With(string name, Func<double, double> quantile) =>
        new([.. _inputs.Where(input => input.Name != name), (name, quantile)]);

    /// <summary>
    /// For each input, one value from each of this many equally likely slices, paired at random. A seed always gives
    /// the same rows.
    /// </summary>
    public Samples LatinHypercube(int count, int seed = 1)
    {
        Check(count);
        var random = new Random(seed);
        return From([
            .. _inputs.Select(_ =>
            {
                var shares = Enumerable
                    .Range(0, count)
                    .Select(slice => (slice + random.NextDouble()) / count)
                    .ToArray();
                random.Shuffle(shares);
                return shares;
            }),
        ]);
    }

    /// <summary>
    /// The first points of a scrambled Sobol sequence. They are most even when the count is a power of two.
    /// </summary>
    public Samples Sobol(int count, int seed = 1)
    {
        Check(count);
        return From(SobolSequence.Columns(_inputs.Length, count, seed));
    }

    public override string ToString() => $"Uncertainty in {string.Join(", ", Names)}";

    internal void Check(int count)
    {
        if (_inputs.Length == 0)
            throw new InputException("no input is uncertain yet. Add one, as in With(\"β\", 0.1, 0.5)");
        if (count is < 1 or > Limits.OutputRows)
            throw new InputException($"the number of samples is {count}, but must be from 1 to 10 million");
    }

    internal Samples From(double[][] shares) =>
        new(
            [.. Names],
            Parallelism.Map([.. _inputs.Zip(shares)], each =>
                Array.ConvertAll(each.Second, share => each.First.Quantile(Math.Clamp(share, 1e-15, 1 - 1e-15)))
            )
        );

    /// <summary>
    /// MathNet's interface has no inverse, and some of its own are rough, so most are inverted here by bisection.
    /// </summary>
    private static Func<double, double> Quantiles(IContinuousDistribution distribution) =>
        distribution switch
        {
            Normal normal => normal.InverseCumulativeDistribution,
            LogNormal logNormal => logNormal.InverseCumulativeDistribution,
            ContinuousUniform uniform => uniform.InverseCumulativeDistribution,
            Triangular triangular => triangular.InverseCumulativeDistribution,
            _ => share => Invert(distribution, share),
        };

    private static double Invert(IContinuousDistribution distribution, double share)
    {
        var (low, high) = (
            double.IsFinite(distribution.Minimum) ? distribution.Minimum : -1,
            double.IsFinite(distribution.Maximum) ? distribution.Maximum : 1
        );
        for (
            var reach = 1.0;
            !double.IsFinite(distribution.Maximum)
                && reach < 1e300
                && (high <= low || distribution.CumulativeDistribution(high) < share);
            reach *= 2
        )
        {
            high += reach;
        }

        for (
            var reach = 1.0;
            !double.IsFinite(distribution.Minimum)
                && reach < 1e300
                && (low >= high || distribution.CumulativeDistribution(low) > share);
            reach *= 2
        )
        {
            low -= reach;
        }

        return Crossings.Bisect(value => distribution.CumulativeDistribution(value) >= share, low, high);
    }
}
