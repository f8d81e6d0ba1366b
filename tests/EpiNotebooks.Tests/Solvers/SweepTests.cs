namespace EpiNotebooks.Tests;

public class SweepTests
{
    private static readonly Model Flu = Papers.Pawelek2014Depleting;

    private static Samples Workload(int count) =>
        Samples.Of(
            ("β", Enumerable.Range(0, count).Select(k => 1e-6 * (0.8 + 1.6 * ((0.5 + k * 0.7548776662466927) % 1)))),
            ("alpha", Enumerable.Range(0, count).Select(k => 1e-5 * (5 + 10 * ((0.5 + k * 0.5698402909980532) % 1))))
        );

    [Fact]
    public void The_workload_has_the_reference_mean() =>
        Close(3374.861836, Flu.Sweep(Workload(20_000), 365)[Measure.Final("I")].Average(), 1e-9);

    [Fact]
    public void Results_depend_on_neither_threads_nor_width_nor_neighbours()
    {
        Measure[] measures = [Measure.Final("I"), Measure.Peak("I"), Measure.FinalSize];
        var first = Flu.Sweep(Workload(700), 365, measures, new() { Threads = 1 }).Columns;
        foreach (var vector in VectorType.All)
        {
            Assert.Equal(
                first.Select(column => column[..333]),
                Flu.Sweep(Workload(333), 365, measures, new() { Threads = 3, Vector = vector }).Columns
            );
        }
    }

    [Fact]
    public void Peaks_are_those_of_the_reference()
    {
        var sweep = Papers.Pawelek2014.Sweep(
            Samples.Of(("μ3", [0.5, 1, 2])),
            365,
            Measure.Peak("I"),
            Measure.PeakTime("I"),
            Measure.R0
        );
        Close([16151.24, 8075.64, 4037.86], sweep[Measure.Peak("I")], 2e-6);
        Close([34.89, 32.81, 30.73], sweep[Measure.PeakTime("I")], 2e-4);
        Close([8, 8, 8], sweep[Measure.R0], 1e-12);
    }

    [Theory]
    [InlineData("x' = a*cos(a*t) - sin(t)", "1 + sin(3*a) + cos(3) - 1", true)]
    [InlineData("x' = exp(-40*a*t) + exp(t)", "(1 - exp(-120*a))/(40*a) + exp(3)", true)]
    [InlineData("x' = -a*x^3", "(1 + 6*a)^-0.5", true)]
    [InlineData("x' = a/x^-0.5*sqrt(x)/x^2", "sqrt(1 + 6*a)", true)]
    [InlineData("x' = (t + 1)^a + log(t + 1)", "1 + (4^(a + 1) - 1)/(a + 1) + 4*log(4) - 3", true)]
    [InlineData("x' = if(t >= a and t < a + 0.01, 100, 0)", "2", true)]
    [InlineData("x' = abs(t - a) + min(t, 1)", "3.5 + a^2/2 + (3 - a)^2/2", true)]
    [InlineData("x' = -1e7*a*(x - t)", "3 - 1/(1e7*a)", true)]
    [InlineData("x' = if(x < 1 + a, 1, 0)", "1 + a", false)]
    [InlineData("x' = a*x(t - 3)", "1 + 3*a", false)]
    public void Every_kind_of_rate_gives_its_closed_form(string rate, string exact, bool inLanes)
    {
        var (model, values) = (M($"param a = 1; state x = 1; {rate}"), new[] { 0.3, 0.77, 1.9 });
        Close(
            values.Select(a => model.With(("a", a))[exact]),
            model.Sweep(Samples.Of(("a", values)), 3)[Measure.Final("x")]
        );
        Assert.Equal(inLanes, new SweepPlan(model, ["a"], 3, [Measure.Final("x")], 1e-8, VectorType.Widest).UsesLanes);
    }

    [Fact]
    public void A_peak_is_found_at_any_size()
    {
        // x = a·exp(y − y²/2), which is highest at y = 1.
        var model = M("param a = 1; state x = a, y = 0; y' = 1; x' = (1 - y)*x");
        double[] sizes = [1e-170, 1, 1e200];
        var peaks = model.Sweep(Samples.Of(("a", sizes)), 3, Measure.Peak("x")).Columns[0];
        Close(sizes.Select(_ => Math.Exp(0.5)), peaks.Zip(sizes, (peak, size) => peak / size));
    }

    // x decays at 1 + k, and k is zero in the text.
    [Theory]
    [InlineData("param k = 0", "a", 3)]
    [InlineData("param k = 0", "k", 9)]
    [InlineData("param k = a", "a", 9)]
    [InlineData("param k = 0; at 1 : k = a", "a", 7)]
    [InlineData("param b = 0, k = 2*b; at 1 : b = a", "a", 11)]
    public void A_term_is_left_out_only_if_it_is_zero_throughout_every_row(string lines, string swept, double decay)
    {
        var model = M($"param a = 0; state x = 1; x' = -x - k*x; {lines}");
        Close(Math.Exp(-decay), model.Sweep(Samples.Of((swept, [2.0])), 3)[Measure.Final("x")][0]);
    }

    [Fact]
    public void A_term_that_was_left_out_returns_with_its_parameter()
    {
        var model = M("param a = 0, k = 0; state x = 1; x' = -a*x - k*x");
        foreach (var k in new[] { 0, 0.5, 0 })
            Close(Math.Exp(-1 - k), model.With(("k", k)).Sweep(Samples.Of(("a", [1.0])), 1)[Measure.Final("x")][0]);
    }

    [Fact]
    public void Ordinary_rows_never_reach_the_scalar_solver()
    {
        var model = M("param a = 1; state x = 1, y = 0; x -> y : if(t > a, x^1.5*exp(-sin(t)), 0)");
        var plan = new SweepPlan(
            model,
            ["a"],
            3,
            [Measure.Peak("x -> y"), Measure.Total("x")],
            1e-8,
            VectorType.Widest
        );
        using var job = new Job("", null, null);
        Assert.Equal(
            0,
            plan.Solve(
                [
                    [0.3, 0.77, 1.9],
                ],
                3,
                1,
                job
            ).SolvedAlone
        );
    }

    [Fact]
    public void All_measures_agree_with_single_runs_when_derived_values_and_switches_move()
    {
        var model = M(
            "param R = 2, γ = 0.2, β = R*γ, N = 1e4, start = 20; state S = N - I, I = 3; "
                + "infected I; S -> I : if(t > start, 0.7, 1)*β*S*I/N; I -> : γ*I"
        );
        var samples = Uncertainty.Around(model, 0.6, "R", "γ", "N", "start", "I").LatinHypercube(60);
        Measure[] measures =
        [
            Measure.At("I", 0),
            Measure.At("I/N", 33.3),
            Measure.Peak("I"),
            Measure.PeakTime("I"),
            Measure.Peak("S -> I"),
            Measure.FinalSize,
            Measure.Total("I"),
        ];
        var sweep = model.Sweep(samples, 150, measures);
        foreach (var measure in measures)
        {
            Close(
                Enumerable.Range(0, 60).Select(row => measure.Take(model.With(samples.Row(row)).Simulate(150, 1e-11))),
                sweep[measure],
                measure.Kind == MeasureKind.PeakTime ? 1e-5 : 3e-7
            );
        }
    }

    [Fact]
    public void A_row_that_fails_says_why_and_spoils_no_other()
    {
        var sweep = M("param a = 1; state X = 1; X' = a*X^2").Sweep(Samples.Of(("a", [0.25, 1, double.NaN, -1])), 2);
        Assert.Equal([1, 2], sweep.Failures.Select(failure => failure.Row));
        Mentions(sweep.Failures[0].Reason + sweep.Failures[1].Reason, "X blows up near t = 1", "'a' is NaN");
        Close([2, 1 / 3.0], sweep.Columns[0].Where(double.IsFinite));
    }

    [Fact]
    public void An_empty_compartment_is_handled_as_in_a_single_run()
    {
        Assert.Equal(
            [0, 0],
            M("param a = 1; state S = 1, I = 1; S -> I : a*S^0.9*I^0.7").Sweep(Samples.Of(("a", [1, 2])), 50).Columns[0]
        );
        Mentions(
            M("param a = 1; state S = 1; S -> : a").Sweep(Samples.Of(("a", [0.1, 2])), 1).Warnings.Single().Reason,
            "S goes negative at t = 0.5"
        );
    }

    [Theory]
    [InlineData(1000, 1e-3)]
    [InlineData(50_000, 1e-3)]
    public void Bands_are_the_quantiles_of_the_runs(int count, double rankError)
    {
        var bands = M("param k = 1; state x = 1; x' = -k*x")
            .Bands(new Uncertainty().With("k", 0, 1).LatinHypercube(count), "x", 2, times: 3);
        foreach (var share in new[] { 0.025, 0.5, 0.975 })
            Near(1 - share, -Math.Log(bands.Quantile(share)[1]), rankError);
    }

    [Fact]
    public void A_sweep_reports_progress_and_can_be_cancelled()
    {
        using var cancel = new CancellationTokenSource();
        var progress = new Relay(share =>
        {
            if (share > 0.1)
                cancel.Cancel();
        });
        Assert.Throws<OperationCanceledException>(() =>
            Flu.Sweep(Workload(20_000), 365, [], new() { Progress = progress, Cancellation = cancel.Token })
        );
    }

    [Fact]
    public void Bad_input_is_refused_at_once()
    {
        Rejected(() => Flu.Sweep(Samples.Of(("bta", [1])), 1), "Did you mean 'β'");
        Rejected(() => Flu.Sweep(Samples.Of(("beta", [1]), ("β", [1])), 1), "β is given twice");
        Rejected(() => Flu.Sweep(Workload(1), 1, Measure.At("I", 2)), "outside the run");
        Rejected(() => Flu.Sweep(Workload(1), 1, Measure.Peak("J")), "unknown name 'J'");
        Rejected(() => Samples.Of(("a", [1]), ("b", [1, 2])), "equal length");
    }

    private sealed class Relay(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
