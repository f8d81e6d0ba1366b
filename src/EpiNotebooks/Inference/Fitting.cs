namespace EpiNotebooks;

/// <summary>How a fit searches.</summary>
public sealed record FitOptions
{
    /// <summary>
    /// How many descents to try. One starts at the model's own values, and the others at seeded points within the
    /// bounds. If they end in different optima, up to five more rounds of as many follow.
    /// </summary>
    public int Starts { get; init; } = 24;

    public int Seed { get; init; } = 1;

    /// <summary>
    /// The date of time 0 for dated data; by default that of the model's inputs, or else the first date of any series.
    /// </summary>
    public DateOnly? Origin { get; init; }

    public WorkOptions Work { get; init; } = new();
}

/// <summary>
/// Estimates a model's parameters, initial values and delays from data, by maximum likelihood within bounds.
/// </summary>
public static class Fitting
{
    /// <exception cref="AnalysisException">The model cannot be solved anywhere that was tried.</exception>
    public static Fit Fit(
        this Model model,
        Observation observation,
        params (string Name, double From, double To)[] unknowns
    ) => model.Fit([observation], unknowns);

    /// <summary>Fits several series at once.</summary>
    public static Fit Fit(
        this Model model,
        IEnumerable<Observation> observations,
        (string Name, double From, double To)[] unknowns,
        FitOptions? options = null
    )
    {
        options ??= new FitOptions();
        Observation[] all = [.. observations];
        Check(all, unknowns.Length, options);
        var origin = options.Origin ?? model.Origin ?? all.Min(each => each.Origin);
        if (model.Origin is { } own && own != origin)
        {
            throw new InputException(
                $"time 0 is {Series.Iso(own)} for the model's input, but {Series.Iso(origin!.Value)} for the fit. "
                    + "Give the input the same origin, in With"
            );
        }
        all = Array.ConvertAll(all, each => each.From(origin));
        model = WithReportingParameters(model, all, unknowns);
        var space = new FitSpace(model, Array.ConvertAll(unknowns, unknown => ParameterRange.Of(model, unknown)));
        if (space.Ranges.GroupBy(range => range.Name).FirstOrDefault(group => group.Count() > 1) is { } twice)
            throw new InputException($"{twice.Key} is estimated twice");
        var objective = new Objective(
            space,
            all,
            new Predictor(model, all, [.. space.Ranges.Select(range => range.Slot)], options.Work.Tolerance)
        );
        return new Fit(objective, new OptimumSearch(objective, options), origin, options.Work);
    }

    /// <summary>
    /// Declares the unknowns that only the observations use, such as a scale factor or a reporting lag.
    /// </summary>
    private static Model WithReportingParameters(
        Model model,
        Observation[] observations,
        (string Name, double From, double To)[] unknowns
    )
    {
        var used = observations
            .SelectMany(each => new[] { each.Quantity, each.Scale, each.Lag })
            .SelectMany(text => Lexer.Read(text, 1).Tokens)
            .Where(token => token.Kind == TokenKind.Name && model.Definition.Find(token.Text) is null)
            .Select(token => token.Text)
            .ToArray();
        var added = unknowns
            .Select(unknown =>
                (
                    Name: Names.Find(unknown.Name, used),
                    Value: unknown.From > 0 ? Math.Sqrt(unknown.From * unknown.To) : (unknown.From + unknown.To) / 2
                )
            )
            .Where(each => each.Name is not null)
            .DistinctBy(each => each.Name)
            .ToArray();
        return added.Length == 0
            ? model
            : model.Extend(
                string.Join(
                    '\n',
                    added.Select(each =>
                        $"param {each.Name} = {Numbers.Exact(double.IsFinite(each.Value) ? each.Value : 1)}"
                    )
                )
            );
    }

    private static void Check(Observation[] observations, int unknowns, FitOptions options)
    {
        if (observations.Length == 0 || unknowns == 0)
            throw new InputException("a fit needs at least one observation and one unknown, such as (\"β\", 0.1, 2)");
        if (options.Starts is < 1 or > 100_000)
            throw new InputException($"the number of starts is {options.Starts}, but must be from 1 to 100,000");
        foreach (var each in observations)
        {
            if (each.Values.All(double.IsNaN))
                throw new InputException($"every value of {each.Name} is missing");
            if (each.Weight is not (null or (> 0 and < double.PositiveInfinity)))
                throw new InputException($"the weight of {each.Name} must be a finite number above 0");
            if (
                each.Noise != Noise.LeastSquares
                && each.Values.Zip(each.Times).FirstOrDefault(datum => datum.First < 0)
                    is { First: < 0, Second: var time }
            )
            {
                throw new InputException(
                    $"{each.Name} is negative at t = {Numbers.Text(time)}, which a count cannot be. Make it missing with Map, or use least squares"
                );
            }
        }
        var count = observations.Sum(each => each.Values.Count(double.IsFinite));
        if (count <= unknowns)
        {
            throw new InputException(
                $"{Numbers.Count(count, "value")} cannot settle {Numbers.Count(unknowns, "unknown")}"
            );
        }
    }
}
