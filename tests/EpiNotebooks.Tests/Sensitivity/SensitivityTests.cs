using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EpiNotebooks.Tests;

public class SensitivityTests
{
    private static readonly Model Ishigami = M(
        "param a = 0, b = 0, c = 0; state y = 0; y' = sin(a) + 7*sin(b)^2 + 0.1*c^4*sin(a)"
    );

    private static readonly Uncertainty Angles = new Uncertainty()
        .With("a", -Math.PI, Math.PI)
        .With("b", -Math.PI, Math.PI)
        .With("c", -Math.PI, Math.PI);

    private static readonly double[] Exact = [0.3139, 0.4424, 0, 0.5576, 0.4424, 0.2437];

    [Fact]
    public void Both_samplers_put_one_value_in_each_slice_and_repeat_with_their_seed()
    {
        var inputs = Enumerable.Range(0, 128).Aggregate(new Uncertainty(), (all, i) => all.With($"x{i}", 0, 256));
        foreach (var draw in new Func<int, int, Samples>[] { inputs.LatinHypercube, inputs.Sobol })
        {
            Assert.All(draw(256, 1).Columns, column => Assert.Equal(256, column.Select(Math.Floor).Distinct().Count()));
            Assert.Equal(draw(256, 1).Columns, draw(256, 1).Columns);
            Assert.NotEqual(draw(256, 1).Columns, draw(256, 2).Columns);
        }
        var points = inputs.Sobol(256).Columns;
        Assert.Equal(256, points[0].Zip(points[1], (x, y) => ((int)x / 16, (int)y / 16)).Distinct().Count());
    }

    [Fact]
    public void Any_continuous_distribution_can_be_sampled()
    {
        IContinuousDistribution[] all =
        [
            new Gamma(900, 300),
            new Beta(2, 5),
            new Weibull(2, 1e-5),
            new Laplace(-40, 2),
            new Triangular(0, 4, 1),
        ];
        foreach (var distribution in all)
        {
            var values = new Uncertainty().With("x", distribution).LatinHypercube(2000)["x"];
            Close([distribution.Mean, distribution.StdDev], [values.Mean(), values.StandardDeviation()], 0.01);
        }
    }

    [Fact]
    public void Sobol_indices_of_the_ishigami_function_are_the_known_ones()
    {
        var indices = Ishigami.SobolIndices(Angles, 1, Measure.Final("y"), count: 16384);
        foreach (var (exact, found) in Exact.Zip(indices.First.Concat(indices.Total)))
            Near(exact, found.Value, 0.005);
    }

    [Fact]
    public void With_256_samples_the_intervals_are_wide_and_cover()
    {
        var estimates = Enumerable
            .Range(1, 20)
            .Select(seed => Ishigami.SobolIndices(Angles, 1, Measure.Final("y"), 256, seed))
            .SelectMany(indices => Exact.Zip(indices.First.Concat(indices.Total)))
            .ToArray();
        Assert.InRange(estimates.Count(each => each.Second.Covers(each.First)), 108, 120);
        Assert.All(estimates, each => Assert.InRange(each.Second.High - each.Second.Low, 0.05, 0.7));
    }

    [Fact]
    public void An_output_with_no_variance_has_undefined_indices() =>
        Assert.All(Ishigami.SobolIndices(Angles, 1, Measure.At("y", 0), 64).Total, index =>
            Mentions(index.ToString(), "undefined", "no variance")
        );

    [Fact]
    public void Zhang_has_the_reference_uncertainty()
    {
        var inputs = new Uncertainty()
            .With("β1", new Normal(0.514, 0.1))
            .With("θ", new Triangular(0.001, 0.003, 0.002))
            .With("γ", new Triangular(0.05, 0.15, 0.1))
            .WithDuration("η", new Gamma(900, 300))
            .WithDuration("λ", new Gamma(25, 5));
        var sweep = Papers.ZhangSeriv.Sweep(inputs.Sobol(8192), 0, Measure.R0);
        Close([0.3135, 0.0861], [sweep[Measure.R0].Mean(), sweep[Measure.R0].StandardDeviation()], 2e-3);
        foreach (var (exact, found) in new[] { 0.950, -0.033, -0.033, 0, -0.947 }.Zip(sweep.Prcc()))
            Near(exact, found.Value, 0.015);
    }

    [Fact]
    public void Ties_get_average_ranks_in_any_row_order()
    {
        double[] x = [1, 1, 2, 2, 3, 3, 3],
            y = [1, 2, 2, 4, 3, 5, 5];
        // With one input it is Spearman's coefficient of the ranks (1.5, 1.5, 3.5, 3.5, 6, 6, 6) and (1, 2.5, 2.5, 5,
        // 4, 6.5, 6.5).
        var exact = 21.5 / Math.Sqrt(25 * 27);
        Close(exact, Samples.Of(("x", x)).Prcc(y)["x"].Value, 1e-12);
        Close(exact, Samples.Of(("x", x.Reverse())).Prcc(y.Reverse())["x"].Value, 1e-12);
    }

    [Fact]
    public void A_constant_or_collinear_input_is_undefined_and_spoils_no_other()
    {
        var draws = Angles.LatinHypercube(200);
        var output = draws["a"]
            .Zip(draws["b"], draws["c"])
            .Select(each => each.First + each.Second + each.Third)
            .ToArray();
        var prcc = Samples
            .Of(("a", draws["a"]), ("b", draws["b"]), ("twin", draws["b"].Select(Math.Exp)), ("fixed", new double[200]))
            .Prcc(output);
        Mentions(
            prcc.ToString(),
            "b is undefined: it is collinear",
            "twin is undefined: it is collinear",
            "fixed is undefined: it is constant"
        );
        Close(Samples.Of(("a", draws["a"]), ("b", draws["b"])).Prcc(output)["a"].Value, prcc["a"].Value, 1e-10);
    }

    [Fact]
    public void The_interval_of_an_idle_input_covers_zero_about_95_times_in_100()
    {
        var covered = Enumerable
            .Range(0, 400)
            .Select(seed => Angles.LatinHypercube(60, seed))
            .Count(draws => draws.Prcc(draws["a"].Zip(draws["b"], (a, b) => a + b))["c"].Covers(0));
        Assert.InRange(covered, 365, 395);
    }

    [Fact]
    public void Over_time_a_faster_epidemic_is_first_higher_and_then_lower()
    {
        var model = M("param β = 0.6, γ = 0.2; state S = 0.99, I = 0.01; S -> I : β*S*I; I -> : γ*I");
        var series = model.PrccOverTime(
            Uncertainty.Around(model, 0.2, "β", "γ").LatinHypercube(200),
            "I",
            50,
            times: 11
        );
        Assert.False(series.Values[0]["β"].IsDefined);
        Assert.True(series.Values[1]["β"].Low > 0.9 && series.Values[^1]["β"].High < -0.8);
    }
}
