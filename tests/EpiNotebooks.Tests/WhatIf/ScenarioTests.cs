namespace EpiNotebooks.Tests;

public class ScenarioTests
{
    private static readonly Model Sir = M(
        "param R = 2.5, γ = 0.2, β = R*γ, N = 1e6; state S = N - I, I = 1, V = 0; infected I; S -> I : β*S*I/N; I -> : γ*I"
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
        Rejected(() => Papers.Song2018.Simulate(Scenario.Scale("τ", 2), 1), "sets a delay");
        Rejected(() => Sir.With(("β", 1)).Simulate(Scenario.Scale("R", 2), 1), "no rate uses R");
        Rejected(() => Sir.Simulate(Scenario.Scale("S", 2), 1), "is a state");
        Rejected(() => Scenario.Scale("β", 2, 60, 30), "window");
        Rejected(() => Scenario.Move("S", "V", 30, 1), "share");
    }
}
