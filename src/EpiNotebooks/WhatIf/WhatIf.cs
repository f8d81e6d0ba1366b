namespace EpiNotebooks;

/// <summary>
/// How one scenario turns out. The infections are NaN if the model does not say which states are infected.
/// </summary>
public sealed record ScenarioResult(string Name, Trajectory Run, Extreme Peak, double Infections, double Averted);

/// <summary>
/// Several scenarios beside the unchanged model, which comes first. A notebook shows it as a chart and a table.
/// </summary>
public sealed class Comparison
{
    internal Comparison(string quantity, ScenarioResult[] results) =>
        (Quantity, Results) = (quantity, results.AsReadOnly());

    public string Quantity { get; }

    public IReadOnlyList<ScenarioResult> Results { get; }

    public override string ToString() =>
        $"Comparison of {Quantity}: "
        + string.Join("; ", Results.Select(result => $"{result.Name}, peak {result.Peak}"));
}

/// <summary>Questions of the form: what if, and how much would it take?</summary>
public static class WhatIf
{
    private const int ScanPoints = 33;

    /// <summary>Solves the model with a scenario's changes.</summary>
    public static Trajectory Simulate(this Model model, Scenario scenario, double until) =>
        scenario.ApplyTo(model).Simulate(until);

    /// <summary>The peak of a quantity, its time, and the infections that each scenario averts up to the end.</summary>
    public static Comparison Compare(this Model model, string quantity, double until, params Scenario[] scenarios)
    {
        var runs = Parallelism.Map([null, .. scenarios], (Scenario? each) =>
            each is null ? model.Simulate(until) : model.Simulate(each, until)
        );
        var infections = Array.ConvertAll(runs, run =>
            model.Definition.Infections.Any() ? run.Infections() : double.NaN
        );
        return new Comparison(
            quantity,
            [
                .. runs.Select(
                    (run, i) =>
                        new ScenarioResult(
                            i == 0 ? "baseline" : scenarios[i - 1].Name,
                            run,
                            run.Peak(quantity),
                            infections[i],
                            infections[0] - infections[i]
                        )
                ),
            ]
        );
    }

    /// <summary>The same for each of some draws, such as a posterior's, so that every result has an interval.</summary>
    public static UncertainComparison Compare(
        this Model model,
        string quantity,
        double until,
        Samples draws,
        params Scenario[] scenarios
    ) => new(model, quantity, until, draws, scenarios);

    /// <summary>
    /// The lowest value of a parameter at which an outcome meets a target, as in <c>Find(("β", 0, 1), m => m.R0(),
    /// target: 1)</c>.
    /// </summary>
    /// <exception cref="AnalysisException">
    /// The outcome does not cross the target in the range. The message says how near it gets.
    /// </exception>
    public static double Find(
        this Model model,
        (string Name, double From, double To) parameter,
        Func<Model, double> outcome,
        double target
    )
    {
        var range = ParameterRange.Of(model, parameter);
        var values = range.Grid(ScanPoints);
        var gaps = Parallelism.Map(values, Gap);
        for (var i = 1; i < values.Length; i++)
        {
            // A pole or a jump changes the sign too, but the gap does not close there.
            if (
                gaps[i - 1] * gaps[i] <= 0
                && Search.Root(Gap, values[i - 1], values[i]) is { } root
                && Math.Abs(Gap(root)) <= 1e-4 * Math.Abs(gaps[i] - gaps[i - 1])
            )
            {
                return root;
            }
        }
        var seen = gaps.Where(double.IsFinite).Select(gap => gap + target).DefaultIfEmpty(double.NaN).ToArray();
        throw new AnalysisException(
            $"no {range.Name} from {Numbers.Text(range.Low)} to {Numbers.Text(range.High)} "
                + $"gives {Numbers.Text(target)}: "
                + $"the outcome goes from {Numbers.Text(seen.Min())} to {Numbers.Text(seen.Max())}"
        );

        double Gap(double value) => model.With((range.Name, value)).OrNaN(outcome) - target;
    }
}
