namespace EpiNotebooks.Tests;

/// <summary>Models in which the slopes with nobody infected can mislead. Each value is a closed form.</summary>
public class OutbreakTests
{
    private const string Sis = "param β = 0.4, γ = 0.2; state S = 1 - I, I = 1e-9; infected I; I -> S : γ*I;";

    internal const string Toggled =
        Sis + "param open = 1; S -> I : β*(0.2 + 0.8*open)*S*I; at 10 every 10 : open = 1 - open";

    // Without more terms, S settles at 10 and R0 is 3.
    private const string Open =
        "param β = 0.06, r = 0.8, c = 0; state S = 9, I = 1; infected I; -> S : 1; S -> : 0.1*S; I -> : 0.2*I;";

    private const string Spreading = Open + "S -> I : β*S*I;";

    private const string Groups =
        "index age = young, adult, old; param N[age] = [3e3, 5e3, 0], β = 0.04, γ = 0.25;"
        + "param C[age, age] = [[9, 4, 1], [2.4, 7, 1.2], [1.5, 3, 3]];"
        + "state S[age] = 0.999*N[age], I[age] = 0.001*N[age]; infected I; I[age] -> : γ*I[age];";

    [Theory]
    [InlineData("param open = 1; S -> I : β*(0.2 + 0.8*open)*S*I; at 10 every 10 : open = 1 - open", 1.2, 20)]
    [InlineData("param n = 0; S -> I : β*if(mod(n, 7) < 5, 1, 0.3)*S*I; at 1 every 1 : n = n + 1", 1.6, 7)]
    [InlineData("param n = 0; S -> I : β*(1 + sin(2*pi*n/52))*S*I; at 7 every 7 : n = n + 1", 2, 364)]
    [InlineData("param b = 0.1; S -> I : β*S*I; at 5 every 5 : β = b, b = β", 1.25, 10)]
    [InlineData("S -> I : β*S*I; at 30 every 30 : β = max(0.1, 0.9*β)", 0.5, 30)]
    [InlineData("S -> I : β*S*I; at 10 every 30 : β = β/2; at 25 every 30 : β = 2*β", 1.5, 30)]
    [InlineData("param n = 0; S -> I : β*S*I; at 1 every 1 : n = n + 1", 2, 1)]
    [InlineData("S -> I : β*S*I; at 7 every 7 : β = if(I > 0, 0.1, 0.4)", 0.5, 7)]
    public void Events_that_set_a_parameter_from_itself_are_followed_until_they_come_round(
        string text,
        double r0,
        double period
    )
    {
        var generation = M(Sis + text).NextGeneration();
        Close(r0, generation.R0);
        Close(period, generation.Period.Value);
    }

    [Theory]
    [InlineData(Spreading + "I -> : if(I > 0, r*I, 0)", 0.6)]
    [InlineData(Spreading + "I -> : if(I > c, r*I, 0)", 0.6)]
    [InlineData(Spreading + "I -> : if(I <= 0, 0, r)*I", 0.6)]
    [InlineData(Spreading + "I -> : r*I*sign(I)", 0.6)]
    [InlineData(Spreading + "I -> : r*I*min(1, ceil(I))", 0.6)]
    [InlineData(Spreading + "I -> : if(I^2 > 0, r*I, 0)", 0.6)]
    [InlineData(Spreading + "I -> : max(0.1*I, r*I)", 0.6)]
    [InlineData(Spreading + "I -> : min(2*I, r*I)", 0.6)]
    [InlineData(Spreading + "I -> : abs(-r*I)", 0.6)]
    [InlineData(Spreading + "I -> : max(0, -r*I)", 3)]
    [InlineData(Spreading + "I -> : if(I > 1e-9, r*I, 0)", 3)]
    [InlineData(Open + "S -> I : if(I > 0, β*S*I, 0)", 3)]
    [InlineData(Open + "S -> I : if(S*I > 0, β*S*I, 0)", 3)]
    [InlineData(Open + "S -> I : sign(I)*β*S*I", 3)]
    [InlineData(Open + "S -> I : S*(1 - exp(-β*I))", 3)]
    public void Limits_are_taken_from_the_infected_side(string text, double r0)
    {
        var model = M(text);
        Close(r0, model.R0(), 1e-12);
        Near(1, model.Elasticities()["β"], 1e-10);
        var free = model.Equilibria()[0];
        Assert.True(free.IsDiseaseFree);
        Assert.Equal(r0 < 1, free.IsStable);
        Near(0.6 - 0.6 / r0, free.Jacobian[1, 1], 1e-12);
    }

    [Fact]
    public void Seasons_and_branches_take_the_infected_side_too()
    {
        Close(0.6, M(Open + "S -> I : β*(1 + sin(t))*S*I; I -> : if(I > 0, r*I, 0)").R0());
        var diagram = M(Spreading + "I -> : if(I > 0, r*I, 0)").Branches("β", 0.01, 0.2);
        Assert.All(diagram.BranchPoints, point => Close(0.1, point.Value, 1e-6));
        Assert.NotEmpty(diagram.BranchPoints);
        var free = diagram.Branches.SelectMany(branch => branch.Points).Where(point => point.Equilibrium.IsDiseaseFree);
        Assert.All(free.Where(point => Math.Abs(point.Value - 0.1) > 1e-3), point =>
            Assert.Equal(point.Value < 0.1, point.Equilibrium.IsStable)
        );
    }

    [Theory]
    [InlineData(Sis + "S -> I : β*S*I; at 30 every 30 : β = 0.9*β", "never repeats")]
    [InlineData(Sis + "S -> I : β*S*I; at 30 every 30 : β = 0.9999*β", "never repeats")]
    [InlineData(Sis + "S -> I : β*S*I; at 30 every 30 : γ = γ + 0.001", "never repeats")]
    [InlineData(Sis + "state open = 1; S -> I : β*open^2*S*I; at 10 every 10 : open = 1 - open", "does not settle")]
    [InlineData(
        "state S = 2, I = 0; infected I; S -> I : S*I; I -> : I; S -> : S; at 1 every 1 : S = 30*S*exp(-S)",
        "does not settle"
    )]
    [InlineData(
        "S(0) = 2, I(0) = 1e-9; infected I; dS/dt = 20*S(t - 3)*exp(-S(t - 3)) - S - 0.2*S*I; dI/dt = 0.2*S*I - 0.65*I",
        "S never settles"
    )]
    [InlineData(
        "state S = 1, P = 1, I = 0; infected I; -> S : S*(1 - S/9); S -> P : S*P/(1 + S); P -> : P/2;"
            + "S -> I : S*I; I -> : I",
        "never settles"
    )]
    [InlineData(Sis + "state s = 1; S -> I : β*exp(s)*S*I; at 10 every 10 : s = -s", "does not settle")]
    [InlineData(
        "state S = 2, I = 0; infected I; S' = 20*S(t - 3)*exp(-S(t - 3)) - S; S -> I : (2 + sin(t))*S*I; I -> : I",
        "S never settles"
    )]
    [InlineData(Spreading + "I -> : if(I > 0, r, 0)", "however few")]
    [InlineData(Spreading + "S -> : if(I > 0, r*S, 0)", "dies out")]
    [InlineData(Sis + "S -> I : β*S*I*if(S < 1, 0.25, 1)", "dies out")]
    [InlineData(Spreading + "state R = 0; I -> R : 0.01*I; R -> : 0.01*R; I -> : if(R > 0, r*I, 0)", "dies out")]
    [InlineData(
        Open + "state E = 0; infected E; S -> E : β*S*I; E -> I : E; I -> : if(I > 1.1*E, r*I, 0)",
        "simulated outbreak"
    )]
    public void Where_an_outbreak_has_no_such_threshold_the_answer_is_a_reason(string text, string cause) =>
        Mentions(Assert.Throws<AnalysisException>(() => M(text).R0()).Message, cause);

    [Theory]
    [InlineData("S -> E : S*I; E -> I : 1e6*E; I -> : I/5", 5)]
    [InlineData("S -> E : S*I; E -> I : 1e-6*E; I -> : I/5", 5)]
    [InlineData("S -> E : S*I; E -> I : after 14; I -> : after 0.5", 0.5)]
    [InlineData("S -> E : S*I; E -> I : after 5 in 50 stages; I -> : after 5 in 50 stages", 5)]
    [InlineData("S -> E : S*log(1 + I); E -> I : E; I -> : 1 - exp(-I)", 1)]
    [InlineData("S -> E : S*I^2; E -> I : E; I -> : I", 0)]
    [InlineData("state W = 0; infected W; W' = 1e11*I - W; S -> E : S*W/(1e12 + W); E -> I : E; I -> : I/5", 0.5)]
    [InlineData("state V = 0; S -> V : S; V -> S : after 3649; S -> E : S*I; E -> I : E; I -> : I", 1 / 3650.0)]
    public void The_outbreak_copes_with_any_scale(string text, double r0) =>
        Close(r0, M("state S = 1, E = 0, I = 0; infected E, I;" + text).R0());

    [Fact]
    public void A_variant_that_passes_does_not_stand_for_one_of_another_kind()
    {
        var model = M(Spreading + "S -> : if(I > c, r*S, 0)");
        Close(3, model.With(("c", 1)).R0());
        Close(3, model.With(("r", 0)).R0());
        Assert.Throws<AnalysisException>(() => model.R0());
    }

    [Theory]
    [InlineData("I -> : if(I > 0, r, 0)", 0.06, true)]
    [InlineData("S -> : if(I > 0, r*S, 0)", 0.06, true)]
    [InlineData("-> S : if(I > 0, 10, 0)", 0.01, false)]
    [InlineData("-> I : if(I > 0, 0.01, 0)", 0.01, false)]
    public void An_outbreak_has_the_last_word_on_stability(string text, double transmission, bool isStable)
    {
        var equilibria = M(Spreading + text).With(("β", transmission)).Equilibria();
        Assert.Equal(isStable, equilibria[0].IsStable);
        Mentions(Assert.Single(Frozen.CaveatsOf(equilibria)), "simulated");
    }

    /// <summary>The larger eigenvalue of the two groups that have people: 0.16·(8 + √10.6).</summary>
    [Theory]
    [InlineData("if(N[b] > 0, C[age, b]*I[b]/N[b], 0)")]
    [InlineData("if(S[b] + I[b] > 0, C[age, b]*I[b]/(S[b] + I[b]), 0)")]
    [InlineData("C[age, b]*I[b]/max(N[b], 1e-9)")]
    public void An_empty_group_adds_nothing(string contact)
    {
        var model = M(Groups + $"S[age] -> I[age] : β*sum(b in age, {contact})*S[age]");
        Close(0.16 * (8 + Math.Sqrt(10.6)), model.R0(), 1e-12);
        Close(1, model.Elasticities()["β"], 1e-7);
        Assert.False(model.Equilibria()[0].IsStable);
        Assert.True(model.With(("β", 0.02)).Equilibria()[0].IsStable);
    }

    [Fact]
    public void A_loss_that_infection_sets_off_counts_during_a_fixed_duration() =>
        Close(0.6 * (1 - Math.Exp(-2)), M(Spreading + "I -> : if(I > 0, r, 0)*I; I -> : after 2").R0(), 1e-12);

    [Theory]
    [InlineData("B*nb")]
    [InlineData("B*(0.5 + nb - 0.5)")]
    [InlineData("nb*B*(1 - B/K)")]
    public void A_net_rate_of_growth_may_be_negative(string growth)
    {
        var cholera = M(
            "H = 10000, n = 0.0001, a = 1, K = 1e6, r = 0.2, nb = -0.33, e = 10; S(0) = H - 1, I(0) = 1, B(0) = 0;"
                + "infected I, B; dS/dt = n*(H - S) - a*B/(K + B)*S; dI/dt = a*B/(K + B)*S - r*I; "
                + $"dB/dt = {growth} + e*I"
        );
        Close(0.1 / (0.2 * 0.33), cholera.R0(), 1e-12);
        Mentions(Assert.Throws<AnalysisException>(() => cholera.With(("nb", 0.1)).R0()).Message, "B can grow");
    }

    [Fact]
    public void An_inflow_at_a_negative_rate_per_head_is_a_loss() =>
        Close(0.6, M(Spreading + "-> I : -r*I").R0(), 1e-12);

    [Fact]
    public void Primes_are_equations_however_the_states_are_declared()
    {
        const string Equations = "infected I; S' = -0.5*S*I; I' = 0.5*S*I - 0.2*I; R' = 0.2*I";
        var declared = M("state S = 0.99, I = 0.01, R = 0;" + Equations);
        Close(2.5, declared.R0(), 1e-14);
        var printed = M("S(0) = 0.99, I(0) = 0.01, R(0) = 0;" + Equations);
        Assert.Equal(printed.Simulate(50).Final.Values, declared.Simulate(50).Final.Values);
    }

    [Fact]
    public void Rt_at_the_time_of_a_switch_follows_the_condition_as_written()
    {
        Close(2, M(Sis + "S -> I : if(t <= 14, β, β/4)*S*I").Simulate(20).Rt(14), 1e-6);
        Close(0.5, M(Sis + "S -> I : if(t < 14, β, β/4)*S*I").Simulate(20).Rt(14), 1e-6);

        // Until then a brake holds I at its threshold.
        const string Braked = Sis + "S -> I : if(I > 2e-9, 0.1, 1)*S*I*";
        Close(1, M(Braked + "if(t <= 14, β, β/4)").Simulate(20).Rt(14), 1e-6);
    }

    [Fact]
    public void A_capped_treatment_counts_per_head_in_Rt_however_it_is_spelled()
    {
        var run = M(Spreading + "I -> : if(I < 0.1, r*I, r*0.1)").Simulate(3);
        Close(run["β*S/(0.2 + r*0.1/I)", 3], run.Rt(3), 1e-10);
    }
}
