using MathNet.Numerics.Statistics;

namespace EpiNotebooks;

/// <summary>What some data and priors together say of a model's unknowns, as draws of equal weight.</summary>
public sealed class Posterior
{
    private readonly Likelihood _likelihood;
    private readonly Particle[] _draws;
    private readonly string[] _disputes;
    private readonly int _seed;
    private readonly Expected[] _atBest;

    internal Posterior(Likelihood likelihood, Population[] runs, string[] disputes, int seed)
    {
        (_likelihood, _disputes, _seed) = (likelihood, disputes, seed);
        Tallies = Array.ConvertAll(runs, run => run.Tally);
        LogEvidence = new Weights(Array.ConvertAll(runs, run => run.LogEvidence)).LogMean;
        _draws = Pooled(runs);
        Samples = new(Problem.Names, likelihood.Values(Array.ConvertAll(_draws, each => each.Scores)))
        {
            OfReporting = Problem.OfReporting,
        };

        var best = _draws.Select(each => each.LogDensity(1)).IndexOfMax();
        Model = Problem.Model.With(Samples.Row(best));
        using var job = Problem.QuietJob();
        _atBest = likelihood
            .Expectations.Of([.. Samples.Columns.Select(column => new[] { column[best] })], 1, job)
            .Results;
        RequirePossible();
    }

    /// <summary>
    /// <c>Sweep</c>, <c>Bands</c> and <c>Compare</c> take them, with any model that has these unknowns. It need not
    /// have those that only the observations use.
    /// </summary>
    public Samples Samples { get; }

    /// <summary>The model at the most probable draw, with the unknowns that only the observations use.</summary>
    public Model Model { get; }

    /// <summary>Each unknown's median, and the middle 95% of its draws.</summary>
    public Estimates Estimates =>
        field ??= new(
            "Posterior medians, with 95% credible intervals",
            Samples.Names.Zip(Samples.Columns, Summary),
            Problem.Notes
        );

    /// <summary>
    /// The logarithm of the probability of the data under the model and its priors. Higher is better, among posteriors
    /// from the same data. Unlike the estimates, it always depends on how wide the priors are.
    /// </summary>
    public double LogEvidence { get; }

    /// <summary>
    /// Signs that the draws are unreliable, that a prior decides the result, or that the model misses the data.
    /// </summary>
    public IReadOnlyList<string> Warnings => field ??= [.. FindWarnings().Distinct()];

    internal BayesProblem Problem => _likelihood.Problem;

    internal bool RunsAgree => _disputes.Length == 0;

    /// <summary>One for each run.</summary>
    internal Tally[] Tallies { get; }

    /// <summary>The median and interval of any value that follows from the model, such as <c>m => m.R0()</c>.</summary>
    public Estimate Of(string name, Func<Model, double> derived)
    {
        var sweep = Model.Sweep(Samples, 0, [Measure.Of(name, derived)], Problem.Work with { Progress = null });
        if (sweep.Failures is not [var first, ..])
            return Summary(name, sweep.Columns[0]);
        return sweep.Failures.Count == Samples.Count
            ? throw new AnalysisException($"{name} has no value in any draw: {first.Reason}")
            : Summary(name, sweep.Columns[0]) with
            {
                Note =
                    $"{sweep.Failures.Count} of {Samples.Count} draws have no value, and are left out: {first.Reason}",
            };
    }

    /// <summary>The next reports of one of the observations, after its last value, with their noise.</summary>
    public Forecast Forecast(int ahead, int observation = 0)
    {
        var past = Problem.Observation(observation);
        return new(this, past, NextReports.After(past, ahead), _seed, assumesTested: past.Tested is not null);
    }

    /// <summary>What the posterior expects of the reports that it was given, with their noise.</summary>
    public Forecast Predict(int observation = 0)
    {
        var past = Problem.Observation(observation);
        return new(this, past, null, _seed, assumesTested: false);
    }

    public override string ToString() => $"Posterior: {string.Join(", ", Estimates)}";

    private static Estimate Summary(string name, double[] values) =>
        Estimate.FromDraws(name, values.Where(double.IsFinite).Median(), values);

    /// <summary>Of runs that disagree, those that found more of the evidence count for more.</summary>
    private Particle[] Pooled(Population[] runs)
    {
        var random = Seeds.Generator(_seed);
        Particle[] all = [.. runs.SelectMany(run => run.Draws)];
        if (!RunsAgree)
        {
            var weights = new Weights([.. runs.SelectMany(run => run.Draws.Select(_ => run.LogEvidence))]);
            all = weights.Resample(all, all.Length, random);
        }
        random.Shuffle(all);
        return all[..Problem.Draws];
    }

    /// <summary>
    /// A report where the model has nothing at all would bend the spread, and through it every interval.
    /// </summary>
    private void RequirePossible()
    {
        foreach (var (observation, expected) in Problem.Observations.Zip(_atBest))
        {
            var impossible = observation
                .Reported()
                .Where(row => observation.NoiseAt(row).Excludes(observation.Values[row], expected.Means[row][0]));
            foreach (var row in impossible)
            {
                var cause =
                    observation.Periods is not null && observation.Interval(row).End <= Model[observation.Lag]
                        ? "It counts events from before time 0. Give an earlier origin, or leave it out"
                        : "The priors exclude the data, or the model cannot give them";
                throw new InputException(
                    $"{observation.Name} is {Numbers.Text(observation.Values[row])} "
                        + $"{observation.When(observation.Times[row])}, where even the best draw gives "
                        + $"{Numbers.Text(Math.Abs(expected.Means[row][0]))}. {cause}"
                );
            }
        }
    }

    private IEnumerable<string> FindWarnings()
    {
        IEnumerable<string> ofRuns = RunsAgree
            ? []
            :
            [
                $"{Tallies.Length} independent runs disagree about {string.Join(", ", _disputes)}, so the draws are "
                    + "unreliable. Ask for more draws, narrow the priors, or fix an unknown",
            ];
        var ofPriors = Problem.Priors.Marginals.SelectMany(
            (prior, unknown) =>
                PosteriorSigns.OfPrior(
                    Problem.Names[unknown],
                    prior,
                    [.. _draws.Select(each => each.Scores[unknown]).Order()]
                )
        );
        var ofData = Problem.Observations.Zip(_atBest, (observation, expected) =>
            observation
                .Warnings()
                .Concat(
                    PosteriorSigns.OfFit(observation, [.. expected.Means.Select(row => row[0])], expected.Spreads[0])
                )
        );
        return
        [
            .. ofRuns,
            .. PosteriorSigns.OfFailures(Tallies),
            .. ofPriors,
            .. Model.TrySimulate(_likelihood.Expectations.End(Model)).Warnings,
            .. ofData.SelectMany(warnings => warnings),
        ];
    }
}
