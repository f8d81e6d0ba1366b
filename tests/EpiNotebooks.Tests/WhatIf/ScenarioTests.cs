namespace EpiNotebooks.Tests;

public class ScenarioTests
{
    private static readonly Model Sir = M(
        "param R = 2.5, γ = 0.2, β = R*γ, N = 1e6; "
            + "state S = N - I, I = 1, V = 0; infected I; S -> I : β*S*I/N; I -> : γ*I"
    );

    [Fact]
    public void Changes_act_only_in_their_windows_and_derived_parameters_follow()
    {
        var model = M("param a = 1, b = 2*a; state x = 0, y = 0; let speed = b; -> x : speed");
        var run = model.Simulate(
            Scenario.Scale("a", 0.5, 30, 60).And(Scenario.Scale("a", 3, from: 50)).And(Scenario.Add("y", 4, 20, 21)),
            100
        );
        Close([2 * (30 + 10 + 15 + 120), 4, 3], [run.Final["x"], run.Final["y"], run["speed", 55]], 1e-10);
        Close(2 * 90 + 7 * 10, model.Simulate(Scenario.Set("b", 7, 90), 100).Final["x"], 1e-10);
    }

    [Theory]
    [InlineData(0.3, 10)]
    [InlineData(1, 0)]
    public void A_move_takes_its_share_at_once(double share, double at)
    {
        var run = Sir.Simulate(Scenario.Move("S", "V", share, at), 20);
        Close(share * Sir.Simulate(20)["S", at], run.Final["V"], 1e-6);
    }

    [Fact]
    public void A_comparison_counts_the_infections_averted_as_the_final_size_equation_does()
    {
        // z = 1 − exp(−R·z) gives 0.892645 for R = 2.5, and 0.712702 of the rest for R = 1.75.
        var results = Sir.Compare("I", 2000, Scenario.Move("S", "V", 0.3, at: 0).Named("vaccine")).Results;
        Close([892645, 892645 - 0.7 * 712702], [results[0].Infections, results[1].Averted], 2e-5);
        Assert.True(results[1].Peak.Time > results[0].Peak.Time && results[1].Name == "vaccine");
    }

    [Fact]
    public void A_scenario_works_with_a_delay() =>
        Close(
            Papers.Song2018.With(("α", 6)).Simulate(90).Final["I"],
            Papers.Song2018.Simulate(Scenario.Scale("alpha", 2), 90).Final["I"]
        );

    [Fact]
    public void A_run_and_its_model_know_the_scenario()
    {
        var sir = M(
            "param β = 0.5, γ = 0.2, N = 1e6; state S = N - I, I = 10; infected I; S -> I : β*S*I/N; I -> : γ*I"
        );
        var run = sir.Simulate(Scenario.Scale("β", 0.3, 20, 60), 60);
        Close([0.15, 0.742, 16_650], [run["β", 30], run["β*S/N/γ", 30], run.Cumulative("β*S*I/N")], 1e-3);
        Assert.All([run.Model.Extend("let ill = I"), Model.Parse(run.Model.Text)], model =>
            Assert.Equal(run.Final["I"], model.Simulate(60).Final["I"])
        );
    }

    [Fact]
    public void Moves_on_one_day_happen_in_order()
    {
        var boxes = M("state A = 1000, B = 0, C = 0");
        Assert.Equal(
            [0, 1000, 0],
            boxes.Simulate(Scenario.Move("B", "C", 1, at: 5).And(Scenario.Move("A", "B", 1, at: 5)), 9).Final.Values
        );
        Assert.Equal(
            [450, 500, 50],
            boxes.Simulate(Scenario.Move("A", "B", 0.5, at: 5).And(Scenario.Move("A", "C", 0.1, at: 5)), 9).Final.Values
        );
    }

    [Fact]
    public void Overlapping_changes_compose_in_the_order_given_and_end_cleanly()
    {
        var model = M("param a = 1, b = 2*a; state x = 0; -> x : b");
        var scenario = Scenario
            .Set("b", 7, 2, 6)
            .And(Scenario.Scale("b", 10, 1, 4))
            .And(Scenario.Scale("a", 0, 5, 8))
            .And(Scenario.Scale("a", 3, from: 7));
        Assert.Equal(
            [2, 20, 70, 70, 7, 7, 0, 0, 6],
            model.Simulate(scenario, 9).Values("b", Enumerable.Range(0, 9).Select(day => day + 0.5))
        );
        Close(
            4,
            M("param a = 1; state x = 0; -> x : a; at 2 : a = a*4").Simulate(Scenario.Scale("a", 0.5, 1, 3), 5)["a", 4]
        );
        Rejected(
            () => M("param a = 1; state x = 0; -> x : a; at 2 : a = 4").Simulate(Scenario.Scale("a", 0.5, 1, 3), 5),
            "'at 2' (line 4)"
        );
    }

    [Fact]
    public void A_triggered_scenario_starts_at_one_level_and_lifts_at_another()
    {
        var sir = M("param β = 0.5; state S = 0.999, I = 0.001; S -> I : β*S*I; I -> : 0.2*I");
        foreach (var alert in new[] { Scenario.Scale("beta", 0.2), Scenario.Set("β", 0.1) })
        {
            Close(
                [0.29379984, 0.01291513],
                sir.Simulate(alert.Triggered("I", on: 0.05, off: 0.01), 150).Final.Values,
                1e-6
            );
        }
        // x falls at rate 1, and gains at rate 3 from x = 2 until it is 4.
        var tank = M("state x = 5; x' = -1").Simulate(Scenario.Add("x", 3).Triggered("x", on: 2, off: 4), 7);
        Close([2, 4, 2, 4], tank.Values("x", [3, 4, 6, 7]));
    }

    [Fact]
    public void Find_meets_a_target_or_says_how_near_it_gets()
    {
        Close(Math.Log(8) * 0.2 / 91, Papers.Pawelek2014.Find(("μ1", 0, 0.01), m => m.R0(), target: 1), 1e-10);
        // The peak of an SIR epidemic is N(1 − (1 + ln R)/R).
        Close(
            2,
            Sir.Find(("R", 1.1, 5), m => m.Simulate(300).Peak("I").Value, target: 1e6 * (1 - (1 + Math.Log(2)) / 2)),
            1e-5
        );
        Mentions(Assert.Throws<AnalysisException>(() => Sir.Find(("R", 2, 3), m => m.R0(), 1)).Message, "from 2 to 3");
    }

    [Fact]
    public void A_change_that_cannot_work_is_refused()
    {
        Rejected(() => Sir.With(("β", 1)).Simulate(Scenario.Scale("R", 2), 1), "no rate uses R");
        Rejected(() => Sir.Simulate(Scenario.Scale("S", 2), 1), "is a state");
        Rejected(() => Scenario.Scale("β", 2, 60, 30), "window");
        Rejected(() => Scenario.Move("S", "V", 30, 1), "share");
    }
}
