using MathNet.Numerics.Distributions;

namespace EpiNotebooks;

/// <summary>Independent distributions for some of a model's parameters or initial values. It is immutable.</summary>
public sealed class Uncertainty
{
    private readonly (string Name, Marginal Marginal)[] _inputs;

    public Uncertainty() => _inputs = [];

    private Uncertainty((string, Marginal)[] inputs) => _inputs = inputs;

    public IReadOnlyList<string> Names => [.. _inputs.Select(input => input.Name)];

    internal Marginal[] Marginals => Array.ConvertAll(_inputs, input => input.Marginal);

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
    public Uncertainty With(string name, IContinuousDistribution distribution) =>
        With(name, Marginal.Of(name, distribution));

    /// <summary>Adds a rate whose reciprocal, a duration, has this distribution.</summary>
    public Uncertainty WithDuration(string rate, IContinuousDistribution duration) =>
        With(rate, Marginal.Of(rate, duration).Reciprocal());

    /// <summary>Adds an input by its inverse distribution function.</summary>
    public Uncertainty With(string name, Func<double, double> quantile) => With(name, new Marginal(quantile));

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
                Array.ConvertAll(each.Second, each.First.Marginal.Quantile)
            )
        );

    private Uncertainty With(string name, Marginal marginal) =>
        new([.. _inputs.Where(input => input.Name != name), (name, marginal)]);
}
