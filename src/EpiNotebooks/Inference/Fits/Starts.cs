namespace EpiNotebooks;

/// <summary>Where a descent begins, and the optimum that it hopped from, if any.</summary>
internal sealed record Start(Trial Trial, Trial? Parent = null);

/// <summary>Chooses where descents start. A draw costs far less than a descent, so each is the best of many.</summary>
internal sealed class Starts(Objective objective, int? threads)
{
    private const int DrawsPerStart = 12;
    private const int MostParents = 6;
    private const double ShortestShake = 0.002;
    private const double ShortestHop = 0.02;
    private const double LongestHop = 0.3;

    /// <summary>The model's own values, and points spread over the bounds.</summary>
    /// <exception cref="AnalysisException">The model cannot be solved at any of the draws.</exception>
    public Trial[] First(int count, int seed)
    {
        double[][] points = [objective.Space.Start, .. Hypercube(DrawsPerStart * count, seed)];
        var starts = Choose(points, count);
        if (starts.Length > 0)
            return starts;
        var reason = objective.LastFailure ?? "its results are not finite";
        throw new AnalysisException(
            $"the model fails at all {points.Length} points tried within the bounds. At one, {reason}"
        );
    }

    /// <summary>Points spread over the bounds. There are none if the model fails at every draw.</summary>
    public Trial[] Spread(int count, int seed) =>
        count == 0 ? [] : Choose(Hypercube(DrawsPerStart * count, seed), count);

    /// <summary>
    /// A third are spread over the bounds. Half hop away from the best optima so far, since a poor optimum often has
    /// most unknowns right. The rest stay close to the best, since a switch leaves small pits all over a valley.
    /// </summary>
    public Start[] Further(int count, int seed, Trial[] optima)
    {
        var (fresh, close) = (count / 3, count / 6);
        var parents = Math.Min(MostParents, optima.Length);
        var hops = Parallelism.Map(
            [.. Seeds.From(seed, count - fresh).Index()],
            each =>
            {
                var random = Seeds.Generator(each.Item);
                return each.Index < close
                    ? Shake(optima[0], random)
                    : Hop(optima[(each.Index - close) % parents], random);
            },
            threads
        );
        return [.. Spread(fresh, seed).Select(trial => new Start(trial)), .. hops.OfType<Start>()];
    }

    private Start? Shake(Trial parent, Random random) =>
        Move(parent, new bool[parent.Point.Length], Between(ShortestShake, ShortestHop, random), random);

    private Start? Hop(Trial parent, Random random)
    {
        var surelyRedrawn = random.Next(parent.Point.Length);
        var isRedrawn = parent.Point.Select((_, unknown) => unknown == surelyRedrawn || random.Next(3) == 0);
        return Move(parent, [.. isRedrawn], Between(ShortestHop, LongestHop, random), random);
    }

    private static double Between(double low, double high, Random random) =>
        low * Math.Pow(high / low, random.NextDouble());

    /// <summary>Draws some unknowns afresh, and moves the others by no more than a reach.</summary>
    private Start? Move(Trial parent, bool[] isRedrawn, double reach, Random random)
    {
        var draws = Enumerable.Range(0, DrawsPerStart).Select(_ => objective.At([.. parent.Point.Select(Moved)]));
        return draws.OfType<Trial>().MinBy(trial => trial.Cost) is { } best ? new Start(best, parent) : null;

        double Moved(double place, int unknown) =>
            isRedrawn[unknown] ? random.NextDouble() : Math.Clamp(place + reach * (2 * random.NextDouble() - 1), 0, 1);
    }

    private Trial[] Choose(double[][] points, int count)
    {
        var drawn = Parallelism.Map(points, objective.At, threads).OfType<Trial>().ToArray();
        // The best draws may share one valley, so a third of the starts are taken as they come.
        var asTheyCome = drawn.Take(1 + count / 3);
        return [.. asTheyCome.Union(drawn.OrderBy(trial => trial.Cost)).Take(count)];
    }

    private double[][] Hypercube(int count, int seed)
    {
        var unitBox = Enumerable
            .Range(0, objective.Space.Count)
            .Aggregate(new Uncertainty(), (inputs, unknown) => inputs.With(Numbers.Exact(unknown), 0, 1));
        var columns = unitBox.LatinHypercube(count, seed).Columns;
        return [.. columns[0].Select((_, row) => Array.ConvertAll(columns, column => column[row]))];
    }
}
