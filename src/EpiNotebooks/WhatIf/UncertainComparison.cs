using MathNet.Numerics.Statistics;

namespace EpiNotebooks;

/// <summary>
/// How one scenario turns out over many draws: medians with the middle 95%. What it averts is worked out draw by draw.
/// The infections are undefined if the model does not say which states are infected.
/// </summary>
public sealed record UncertainResult(
    string Name,
    Estimate Peak,
    Estimate PeakTime,
    Estimate Infections,
    Estimate Averted,
    Estimate ShareAverted
);

/// <summary>
/// Several scenarios beside the unchanged model, which comes first, each over the same draws. A notebook shows it as a
/// chart and a table.
/// </summary>
public sealed class UncertainComparison
{
    private readonly Samples _draws;
    private readonly Model[] _models;
    private readonly double _until;

    internal UncertainComparison(Model model, string quantity, double until, Samples draws, Scenario[] scenarios)
    {
        (Quantity, _draws, _until) = (quantity, draws, until);
        _models = [model, .. scenarios.Select(each => each.ApplyTo(model))];
        string[] names = ["baseline", .. scenarios.Select(each => each.Name)];
        var hasInfections = model.Definition.Infections.Any();
        Measure[] ofPeak = [Measure.Peak(quantity), Measure.PeakTime(quantity)];
        var sweeps = Array.ConvertAll(_models, each =>
            each.Sweep(draws, until, hasInfections ? [.. ofPeak, Measure.FinalSize] : ofPeak)
        );
        if (Array.Find(sweeps, sweep => sweep.Failures.Count == draws.Count) is { } hopeless)
            throw new AnalysisException($"every draw fails: {hopeless.Failures[0].Reason}");
        Results = [.. names.Zip(sweeps, ResultOf)];
        Warnings = [.. names.Zip(sweeps, WarningsOf).SelectMany(each => each).Distinct()];

        UncertainResult ResultOf(string name, Sweep sweep)
        {
            var infections = hasInfections ? sweep.Columns[^1] : [];
            var pairs = sweeps[0].Columns[^1].Zip(infections, (before, after) => (Before: before, After: after));
            return new(
                name,
                Summary($"peak of {quantity}", sweep.Columns[0]),
                Summary("time of the peak", sweep.Columns[1]),
                Summary("infections", infections),
                Summary("averted", pairs.Select(each => each.Before - each.After)),
                Summary(
                    "share averted",
                    pairs.Select(each => each.Before == each.After ? 0 : 1 - each.After / each.Before)
                )
            );
        }
    }

    public string Quantity { get; }

    public IReadOnlyList<UncertainResult> Results { get; }

    /// <summary>Draws that failed and are left out, and anything else that the runs warn of.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The quantity through time, for each result.</summary>
    internal Bands[] Bands => field ??= Array.ConvertAll(_models, each => each.Bands(_draws, Quantity, _until));

    public override string ToString() =>
        $"Comparison of {Quantity} over {Numbers.Count(_draws.Count, "draw")}: "
        + string.Join("; ", Results.Select(result => $"{result.Name}, {result.Peak}"));

    private static Estimate Summary(string name, IEnumerable<double> values) =>
        values.Where(double.IsFinite).ToArray() is { Length: > 0 } finite
            ? Estimate.FromDraws(name, finite.Median(), finite)
            : Estimate.Undefined(name, "no new infections are counted");

    private static IEnumerable<string> WarningsOf(string name, Sweep sweep)
    {
        if (sweep.Failures is [var failure, ..])
            yield return $"{name}, left out in {Numbers.Count(sweep.Failures.Count, "failed draw")}: {failure.Reason}";
        if (sweep.Warnings is [var warning, ..])
            yield return $"{name}, in {Numbers.Count(sweep.Warnings.Count, "draw")}: {warning.Reason}";
        foreach (var note in sweep.Notes)
            yield return note;
    }
}
