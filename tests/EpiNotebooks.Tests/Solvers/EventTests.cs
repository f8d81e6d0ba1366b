namespace EpiNotebooks.Tests;

public class EventTests
{
    private const string Alerts =
        "param β = 0.5, alerts = 0; state S = 0.999, I = 0.001; infected I; S -> I : β*S*I; I -> : 0.2*I;"
        + "when I > 0.05 : β = 0.1, alerts = alerts + 1; when I < 0.01 : β = 0.5";

    [Fact]
    public void Alerts_switch_on_and_off()
    {
        var run = M(Alerts).Simulate(150);
        Close([0.29379984, 0.01291513, 4], [run.Final["S"], run.Final["I"], run["alerts", 150]], 1e-6);
        Close(0.05, run.Peak("I").Value);
    }

    [Theory]
    [InlineData("when x < 0 : v = -0.8*v")]
    [InlineData("when x <= 0 : x = 0, v = -0.8*v")]
    [InlineData("when x < 0 and v < 0 : v = -0.8*v")]
    public void A_ball_bounces_and_is_stopped_where_its_bounces_never_end(string bounce)
    {
        // It first lands at t = 1, and each flight takes 0.8 of the one before, so all end by t = 9.
        var ball = M($"state x = 5, v = 0; x' = v; v' = -10; {bounce}");
        Close([3.2, 2.048, 1.31072], ball.Simulate(5).Values("x", [1.8, 3.24, 4.392]));
        var failure = Assert.Throws<SimulationException>(() => ball.Simulate(10));
        Mentions(failure.Message, "'when x <", "without end");
        Close(9, failure.Time, 1e-5);
    }

    [Fact]
    public void Repeated_doses_follow_the_geometric_series_and_show_at_their_times()
    {
        var model = M("state x = 0; x -> : 0.5*x; at 0 every 0.1 until 0.7 : x = x + 1");
        var expected = Enumerable
            .Range(1, 8)
            .Select(doses => (1 - Math.Exp(-0.05 * doses)) / (1 - Math.Exp(-0.05)))
            .ToArray();
        Close(expected, model.Sample(0.7, every: 0.1).Select(row => row.State["x"]));
        Close(expected, model.Simulate(0.7).Values("x", [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]));
        Close(expected[^1] * Math.Exp(-0.15), model.Simulate(1).Final["x"]);
        Assert.Equal(1, model.Simulate(0).Final["x"]);
    }

    [Theory]
    [InlineData("at 1 : x = y, y = x", 2, 1)]
    [InlineData("at 1 : x = 10*x; at 1 : x = x + 1", 11, 2)]
    [InlineData("when t >= 1 : x = 10*x; at 1 : x = x + 1", 11, 2)]
    [InlineData("at 1 : x = x + 1; when t >= 1 : x = 10*x", 20, 2)]
    [InlineData("when x > 0 : y = 2*y", 1, 4)]
    [InlineData("at 1 : x = 5; when x > 4 : y = 7; when y > 6 : x = -1", -1, 7)]
    [InlineData("param a = 1, b = 2*a; at 1 : a = 3; at 1 : x = b; at 1.5 : b = 0; at 2 : a = 9; at 2 : y = b", 6, 0)]
    [InlineData("param due = 9; at 0.5 : due = t + 1; when t >= due : x = t", 1.5, 2)]
    [InlineData("when mod(t, 0.5) < 0.25 and t < 1.9 : x = x + 1", 5, 2)]
    public void Events_fire_in_the_order_written_on_the_values_before_them(string events, double x, double y) =>
        Close([x, y], M($"state x = 1, y = 2; {events}").Simulate(2).Final.Values, 1e-12);

    [Theory]
    [InlineData(
        "at 1 : x = 3; when x > 2 : x = 0; when x < 0.5 : x = 3",
        "'when x > 2' (line 3) and 'when x < 0.5' (line 4)"
    )]
    [InlineData("param a = 1; x' = a; when x > 2 : a = -1; when x < 2 : a = 1", "trigger each other without end")]
    [InlineData("x' = 1; when x > 2 : x = 2", "fires without end")]
    [InlineData("at 1 : x = log(x - 1)", "sets x to -infinity")]
    [InlineData("param τ = 1; x' = x(t - τ); at 1 : τ = -1", "makes a delay -1")]
    public void A_run_that_events_break_names_them(string events, string cause) =>
        Mentions(Assert.Throws<SimulationException>(() => M($"state x = 1; {events}").Simulate(3)).Message, cause);

    [Theory]
    [InlineData("at x : x = 1", "must be constant")]
    [InlineData("param a = 1; at a : x = 1; at 0 : a = 2", "an event changes")]
    [InlineData("at -1 : x = 1", "not negative")]
    [InlineData("at 1 every 0 : x = 1", "above 0")]
    [InlineData("at 1 until 2 : x = 1", "repeats")]
    [InlineData("let f = x; at 1 : f = 1", "only a state or a parameter")]
    [InlineData("at 1 : x = 1, x = 2", "twice")]
    [InlineData("when x : x = 1", "expected a condition")]
    [InlineData("every 7 : x = 1", "at 0 every 7")]
    [InlineData("input n; param a = n", "must be constant")]
    public void A_bad_event_is_refused(string events, string cause) =>
        Rejected(() => M($"state x = 1; {events}"), "line", cause);

    [Fact]
    public void A_jump_echoes_at_each_delay()
    {
        // x is 1 from t = 0.3, so y = t − 1.3, and z = (t − 2.3)²/2.
        var run = M("state x = 0, y = 0, z = 0; y' = x(t - 1); z' = y(t - 1); at 0.3 : x = 1").Simulate(5);
        Close([3.7, 2.7 * 2.7 / 2], [run.Final["y"], run.Final["z"]], 1e-13);
    }

    [Theory]
    [InlineData(1, 4, 8 + 7.5)]
    [InlineData(0, 4, 12.5 + 7.5)]
    [InlineData(4, 0, 0.5 + 19.5)]
    public void An_event_may_change_a_delay(double before, double after, double expected)
    {
        // x = t from 0, so y gains ∫(t − τ) over 0–5 and over 5–8, where that is positive.
        var run = M($"param τ = {before}; state x = 0, y = 0; x' = 1; y' = x(t - τ); at 5 : τ = {after}").Simulate(8);
        Close(expected, run.Final["y"], 1e-12);
        Close(7 - after, run["x(t - τ)", 7], 1e-12);
    }

    [Fact]
    public void A_delayed_let_has_the_time_and_the_parameters_of_its_past()
    {
        var model = M(
            "param a = 1; state x = 0, y = 0; x' = 1; let f = a*t, g = f(t - 1); y' = g(t - 1); at 3 : a = 10"
        );
        // y′ = a(t − 2)·(t − 2).
        Close((9 - 4) / 2.0 + 10 * (16 - 9) / 2.0, model.Simulate(6).Final["y"], 1e-12);
        var asLet = M("state S = 0.9, I = 0.1; let force = S*I; S -> I : force(t - 2); I -> : I").Simulate(9);
        Assert.Equal(
            M("state S = 0.9, I = 0.1; S -> I : S(t - 2)*I(t - 2); I -> : I").Simulate(9).Final["I"],
            asLet.Final["I"]
        );
    }

    [Theory]
    [InlineData("floor(t)", 5.5, 12.5)]
    [InlineData("ceil(t/2)", 5, 9)]
    [InlineData("mod(t, 7)", 100, 14 * 24.5 + 2)]
    [InlineData("mod(-t, 2)", 4, 4)]
    [InlineData("if(mod(t, 7) < 0.01, 1, 0)", 700, 1)]
    [InlineData("floor(x + 1)", 1.0 + 1 / 2.0 + 1 / 3.0 + 0.1, 3.4)]
    [InlineData("1.5 - floor(x)", 20, 2)]
    public void The_jumps_of_floor_ceil_and_mod_are_located(string rate, double until, double expected) =>
        Close(expected, M($"state x = 0; x' = {rate}").Simulate(until).Final["x"], 1e-10);

    [Fact]
    public void A_hundred_thousand_events_take_as_many_steps()
    {
        var run = M("param n = 0; state x = 0; x' = n; at 1 every 1 : n = n + 1").Simulate(100_000);
        Close(100_000.0 * 99_999 / 2, run.Final["x"], 1e-12);
        Assert.InRange(run.Steps.Count, 100_000, 100_100);
    }

    [Fact]
    public void The_time_of_an_event_can_be_fitted()
    {
        const string Sir = "param β = 0.4, day = 25; state S = 1e6 - I, I = 20; infected I; I -> : 0.2*I;";
        var cases = Observation.Count("S -> I", new double[12], every: 7);
        var truth = M(Sir + "S -> I : if(t < 33.4, β, 0.15)*S*I/1e6");
        var fit = M(Sir + "S -> I : β*S*I/1e6; at day : β = 0.15")
            .Fit(cases with { Values = cases.Expected(truth) }, ("day", 10, 60), ("β", 0.2, 1));
        Close([33.4, 0.4], [fit["day"], fit["β"]], 1e-5);
    }

    [Fact]
    public void Timed_events_and_inputs_stay_in_the_lanes()
    {
        var model = M(
                "param k = 1, day = 2; input u; state x = 1; x' = u - k*x; at day : k = 2*k; at 0 every 1 : x = x + 1"
            )
            .With("u", [0, 1.5, 9], [0, 3, 1]);
        double[][] rows =
        [
            [0.5, 1, 2],
            [0, 2.5, 4],
        ];
        Measure[] measures = [Measure.Final("x"), Measure.Peak("x"), Measure.At("k*u", 2.5), Measure.Total("x")];
        using var job = new Job("", null, null);
        var batch = new SweepPlan(model, ["k", "day"], 4, measures, 1e-10, VectorType.Widest).Solve(rows, 3, 1, job);
        Assert.Equal(0, batch.SolvedAlone);
        for (var row = 0; row < 3; row++)
        {
            var run = model.With(("k", rows[0][row]), ("day", rows[1][row])).Simulate(4, 1e-11);
            Close(measures.Select(measure => measure.Take(run)), batch.Results.Select(column => column[row]));
        }
    }

    [Fact]
    public void A_sweep_fails_where_one_run_does() =>
        Mentions(
            M("param a = 1; state x = 1; x' = -max(sqrt(a - t), 0.5)*x")
                .Sweep(Samples.Of(("a", [1.0])), 2)
                .Failures.Single()
                .Reason,
            "NaN"
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_runs_keep_whole_people_through_events(bool leaps)
    {
        var model = M(
            "param k = 0, seen = 0; state S = 1001, V = 0, D = 0; V -> D : "
                + "k*V; at 1 : S = 0.7*S, V = V + 0.3*S; when V > 10 and t > 2 : k = 1"
        );
        var runs = leaps ? model.TauLeap(3, runs: 2000) : model.Gillespie(3, runs: 2000);
        Assert.All(runs.Final("S").Zip(runs.Final("V"), runs.Final("D")), end =>
            Assert.Equal(1001, end.First + end.Second + end.Third)
        );
        Assert.Equal([700, 701], runs.Final("S").Distinct().Order());
        Near(700.7, runs.Final("S").Average(), 0.05);
        Near(300.3 / Math.E, runs.Final("V").Average(), 0.8);

        var capped = M("param r = 1; state x = 1000; -> x : r*x; when x >= 5000 : r = 0");
        Assert.All((leaps ? capped.TauLeap(9, runs: 20) : capped.Gillespie(9, runs: 20)).Final("x"), x =>
            Assert.InRange(x, 5000, leaps ? 5020 : 5000)
        );
    }

    [Fact]
    public void An_analysis_of_the_long_run_says_that_it_cannot_honour_an_event()
    {
        var model = M(Alerts);
        Func<object>[] analyses =
        [
            () => model.Equilibria(),
            () => model.Branches("β", 0.1, 1),
            () => model.StabilityMap(("β", 0.1, 1), ("S", 0.5, 1)),
        ];
        Assert.All(analyses, analysis =>
            Mentions(Assert.Throws<AnalysisException>(analysis).Message, "'when I > 0.05'", "WithoutEvents")
        );
        Close(2.5, model.WithoutEvents().R0());
    }
}
