using MathNet.Numerics.Distributions;

namespace EpiNotebooks.Tests;

public class DurationTests
{
    private const string Seir =
        "param β = 0.5, γ = 0.2, μ = 0.02, τ = 5; state S = 0.99, E = 0.004, I = 0.006, R = 0; infected E, I;"
        + "-> S : μ; S -> E : β*S*I; I -> R : γ*I; S -> : μ*S; E -> : μ*E; I -> : μ*I; R -> : μ*R;";

    [Fact]
    public void Whoever_is_there_at_first_leaves_after_the_whole_duration()
    {
        var run = M("state E = 100, I = 0; -> E : 2; E -> : 0.1*E; E -> I : after 5").Simulate(12);
        var survival = Math.Exp(-0.5);
        Assert.Equal(0, run["I", 4.999]);
        Close([100 * survival, 114 * survival], run.Values("I", [5, 12]));
        Close(100 * Math.Exp(-0.3) + 20 * (1 - Math.Exp(-0.3)), run["E", 3]);
        Close(20 * (1 - survival), run.Final["E"]);
        Close(114 * survival, run.Cumulative("E -> I"));
        Close(3 * 4 * survival, run.Cumulative("3*(E -> I)", from: 5, to: 7));
        Assert.Equal(["E", "I"], run.Final.Keys);
        Assert.Empty(run.Model.Parameters);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void Losses_that_vary_take_their_share_of_each_stay()
    {
        // Of those who arrive at s, exp(−((s + 2)² − s²)/20) stay to the end.
        var run = M("state E = 1, I = 0; -> E : 1; E -> : t/10*E; E -> I : after 2").Simulate(7);
        Close(Math.Exp(-0.2) * (1 + 5 * (1 - Math.Exp(-1))), run.Final["I"]);
    }

    [Fact]
    public void Cohorts_pass_along_a_chain_and_come_from_events()
    {
        var run = M(
                "state A = 8, B = 1, C = 0; A -> B : after 2; B -> C : "
                    + "after 3; B -> : B/10; at 1 every 1 until 2 : A = A + 10"
            )
            .Simulate(8);
        Close([18, 20, 10, 0, 0], run.Values("A", [1.9, 2, 3, 4, 8]));
        Close(new[] { 1, 9, 19, 29 }.Select(count => count * Math.Exp(-0.3)), run.Values("C", [3, 5, 6, 7]));
        Near(0, run.Final["B"], 1e-12);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void A_dying_epidemic_keeps_no_remnant_of_its_peak()
    {
        var run = M("state S = 0.999, I = 0.001; infected I; S -> I : 0.5*S*I; I -> : after 6").Simulate(200);
        var susceptible = MathNet.Numerics.RootFinding.Brent.FindRoot(
            s => Math.Log(s / 0.999) + 3 * (1 - s),
            1e-3,
            0.5,
            1e-14
        );
        Close(susceptible, run.Final["S"]);

        // At the end I falls at the rate r that solves β·S·(1 − exp(−6r))/r = 1.
        var rate = MathNet.Numerics.RootFinding.Brent.FindRoot(
            r => 0.5 * susceptible * (1 - Math.Exp(-6 * r)) / r - 1,
            -2,
            -0.01,
            1e-14
        );
        Close(rate, Math.Log(run["I", 120] / run["I", 90]) / 30, 1e-3);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void A_duration_of_zero_passes_everyone_on_at_once() =>
        Close(
            7,
            M("param τ = 1; state E = 3, I = 0; -> E : 2; E -> I : after τ").With(("τ", 0)).Simulate(2).Final["I"]
        );

    [Fact]
    public void Stages_give_an_Erlang_duration_and_stay_hidden()
    {
        var model = M("state E = 1, I = 0; E -> I : after 5 in 3 stages; at 4 : E = E/2 + 1").With(("E", 10));
        var run = model.Simulate(7);
        Close(10 * Gamma.CDF(3, 0.6, 3), run["I", 3]);
        Close(5 * (1 - Gamma.CDF(3, 0.6, 7)) + 1 - Gamma.CDF(3, 0.6, 3), run.Final["E"]);
        Close(run.Final["I"], run.Cumulative("E -> I"));
        Assert.Equal(["E", "I"], model.States);
        Assert.StartsWith("t,E,I\n0,10,0\n", run.ToCsv());
        Close(run.Final["E"], model.Sweep(Samples.Of(("E", [10.0])), 7).Columns[0][0], 1e-6);
        Close(
            run["E", 3] * 100,
            model.WithoutEvents().With(("E", 1000)).Gillespie(3, runs: 400).Final("E").Average(),
            0.01
        );
    }

    [Theory]
    [InlineData("after τ", 0)]
    [InlineData("after τ in 1 stage", 1)]
    [InlineData("after τ in 4 stages", 4)]
    public void A_latent_period_lowers_R0_by_those_who_die_in_it(string duration, int stages)
    {
        var model = M($"{Seir} E -> I : {duration}");
        var r0 = 0.5 / 0.22 * (stages == 0 ? Math.Exp(-0.1) : Math.Pow(stages / (stages + 0.1), stages));
        Close(r0, model.R0(), 1e-9);
        Close(1 / r0, model.Endemic()["S"]);
        Close(model.Simulate(3000).Final.Values, model.Endemic().State.Values, 1e-5);
        Assert.Equal(model.Parameters.Keys, model.Elasticities().Keys);
    }

    [Theory]
    [InlineData("I -> R : after 4; R -> S : 0.1*R")]
    [InlineData("I -> R : I/4; R -> S : after 10")]
    [InlineData("I -> R : after 4; R -> S : after 10")]
    public void In_a_closed_population_each_holds_its_share_of_the_cycle(string flows)
    {
        var model = M($"state S = 0.7, I = 0.1, R = 0.2; infected I; S -> I : 0.3*S*I; {flows}");
        Close(1.2, model.R0(), 1e-9);
        Close([1 / 1.2, 4.0 / 14 / 6, 10.0 / 14 / 6], model.Endemic().State.Values);
        Close([1.0, 0, 0], model.DiseaseFreeState().Values.Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void A_fit_counts_the_cohort_that_leaves()
    {
        var model = M("param a = 1; state E = 50, I = 0; -> E : a; E -> I : after 2.5");
        var counts = Observation.Count("E -> I", [0, 0, 52, 4, 4]);
        Close(4, model.Fit(counts, ("a", 0.1, 20)).Estimates["a"].Value, 1e-4);
    }

    [Fact]
    public void A_model_that_declares_the_word_keeps_its_meaning() =>
        Close(Math.Exp(-1), M("param after = 2; state x = 1; x -> : after*x - after/2*x").Simulate(1).Final["x"]);

    [Theory]
    [InlineData("-> E : after 5", "needs a state")]
    [InlineData("E -> I : after 5; E -> : after 3", "already has a duration")]
    [InlineData("E -> I : after 5; E -> : 3", "rate per head")]
    [InlineData("E -> I : after 5 in 2 stages; E' = 1", "only flows")]
    [InlineData("E -> I : after I", "must be constant")]
    [InlineData("param τ = 1; E -> I : after τ; at 3 : τ = 2", "changes during a run")]
    [InlineData("E -> I : after 5; at 3 : E = E/2", "can only add")]
    [InlineData("E -> I : after 5; I -> E : after 2", "ring")]
    [InlineData("E -> I : after (0 - 5) in 2 stages", "above 0")]
    [InlineData("E -> I : after 5 in 2.5 stages", "whole number")]
    [InlineData("E -> I : after 5 in 1e9 stages", "5000 states")]
    public void What_cannot_be_kept_is_refused(string flows, string cause) =>
        Rejected(() => M($"state E = 1, I = 0; {flows}"), "line", cause);

    [Fact]
    public void What_a_duration_rules_out_says_why()
    {
        var model = M("param n = 2; state E = 10, I = 0; E -> I : after 5; I -> : after 1 in n stages");
        Rejected(() => model.With(("n", 3)), "number of stages");
        Rejected(() => model.Gillespie(10), "in 20 stages");
        Rejected(() => model.Simulate(1, history: model.Simulate(1)), "how long each has been in E");
    }
}
