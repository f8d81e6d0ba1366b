using System.Globalization;

namespace EpiNotebooks.Tests;

/// <summary>Runs, sweeps and fits of generated models against fine fixed steps. EPI_MODELS sets how many.</summary>
public class MixedModelTests
{
    private const double End = MixedModel.End;

    public static TheoryData<int> Seeds =>
        [
            .. Enumerable.Range(
                1,
                int.Parse(Environment.GetEnvironmentVariable("EPI_MODELS") ?? "24", CultureInfo.InvariantCulture)
            ),
        ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_solver_agrees_with_fine_fixed_steps(int seed)
    {
        var mixed = new MixedModel(seed);
        var (model, other, expected) = (mixed.Model, mixed.Unmodelled.Text, mixed.Solve());

        // The error of the fixed steps: of second order, or of first where they pass a jump.
        var (relative, absolute) = mixed.JumpsOffGrid ? (5e-3, 1e-3) : (1e-4, 2e-6);
        var run = model.Simulate(End);
        Require("a run", run.Final["I"], run.Final["D"], run.Cumulative(other), run.Infections(), run.Peak("I").Value);

        Measure[] measures =
        [
            Measure.Final("I"),
            Measure.Final("D"),
            Measure.Total(other),
            Measure.FinalSize,
            Measure.Peak("I"),
        ];
        var sweep = model.Sweep(Samples.Of(("β", [model.Parameters["β"]])), End, measures);
        Require("a sweep", [.. sweep.Columns.Select(column => column[0])]);

        var days = Series.Of("days", new double[(int)End], new(2021, 3, 1));
        var total = Observation.Count(other, days).Expected(model).Sum();
        Require("a fit", model.Sample(End, End).Last().State["I"], run.Final["D"], total);

        void Require(string solver, params double[] found)
        {
            double[] right =
            [
                expected.Infected,
                expected.Tracked,
                expected.Unmodelled,
                expected.Infections,
                expected.Peak,
            ];
            foreach (var (place, value) in found.Index())
            {
                Assert.True(
                    Math.Abs(value - right[place]) <= relative * Math.Abs(right[place]) + absolute,
                    $"result {place} of {solver} is {value}, not {right[place]}, with {other} in\n{model.Text}"
                );
            }
        }
    }
}
