namespace EpiNotebooks.Tests;

public class ReproductionTests
{
    private const string HostAndVector = """
        param a = 0.3, b = 0.5, c = 0.4, r = 0.05, g = 0.1, H = 1000, m = 4, V = m*H
        state Sh = H - 1, Ih = 1, Sv = 10, Iv = 0
        infected Ih, Iv
        Sh -> Ih : a*b*Sh*Iv/H
        Ih -> Sh : r*Ih
        -> Sv : g*V
        Sv -> Iv : a*c*Sv*Ih/H
        Sv -> : g*Sv
        Iv -> : g*Iv
        """;

    [Fact]
    public void A_closed_SIR_uses_the_population_that_it_starts_with()
    {
        var model = M(AccuracyTests.Sir);
        Close(2.5, model.R0(), 1e-14);
        Assert.Equal([1000, 0, 0], model.DiseaseFreeState().Values);
        Close(2.5 * 0.6, model.With(("S", 599), ("R", 400)).R0(), 1e-14);
        Close([1, -1], model.Elasticities().Values.Take(2), 1e-13);
        Near(0, model.Elasticities()["N"], 1e-13);
        Close(1, M(AccuracyTests.Sir.Replace("/N", "")).Elasticities()["N"], 1e-13);
    }

    [Fact]
    public void A_host_and_a_vector_give_the_geometric_mean_and_derived_parameters_follow()
    {
        var model = M(HostAndVector);
        Close(Math.Sqrt(0.09 * 0.5 * 0.4 * 4 / (0.05 * 0.1)), model.R0(), 1e-13);
        Close(2 * model.R0(), model.With(("m", 16)).R0(), 1e-13);
        foreach (
            var (name, elasticity) in new[]
            {
                ("a", 1),
                ("b", 0.5),
                ("r", -0.5),
                ("g", -0.5),
                ("m", 0.5),
                ("V", 0.5),
                ("H", 0),
            }
        )
        {
            Near(elasticity, model.Elasticities()[name], 1e-12);
        }
    }

    [Fact]
    public void The_matrices_are_those_of_the_paper()
    {
        var generation = Papers.Pawelek2014.NextGeneration();
        Close([0, 1.6, 0, 0], generation.F.ToRowMajorArray(), 1e-15);
        Close([1 / 6.0, 0, -1 / 6.0, 0.2], generation.V.ToRowMajorArray(), 1e-15);
        Close(8, generation.R0, 1e-14);
        Close(0.3631994, Papers.Huo2016.R0(), 2e-7);
    }

    [Fact]
    public void Elasticities_go_through_a_disease_free_state_that_is_not_linear()
    {
        var model = M(
            "param r = 0.3, K = 1e6, d = 0.1, β = 1e-6, γ = 0.2; state S = 10, I = 1; infected I; "
                + "-> S : r*S*(1 - S/K); S -> : d*S; S -> I : β*S*I; I -> : γ*I"
        );
        Close(5 * (1 - 1 / 3.0), model.R0(), 1e-12);
        Close([0.5, 1, -0.5, 1, -1], model.Elasticities().Values, 1e-12);
    }

    [Fact]
    public void Vaccination_with_waning_splits_a_closed_population()
    {
        var model = M(AccuracyTests.Sir + "; param θ = 0.03, ω = 0.01; S -> R : θ*S; R -> S : ω*R");
        Close(2.5 / 4, model.R0(), 1e-13);
        Close(-0.75, model.Elasticities()["θ"], 1e-12);
    }

    [Theory]
    [InlineData("infected I; S -> I : β*S*I(t - τ); I -> : γ*I", 10)]
    [InlineData("infected I; -> I : β*S(t - τ)*I(t - τ)*exp(-0.1*τ); I -> : γ*I", 7.4081822068171785)]
    [InlineData(
        "state E = 0; infected E, I; "
            + "S -> E : β*S*I; E -> I : β*S(t - τ)*I(t - τ)*exp(-0.1*τ); E -> : 0.1*E; I -> : γ*I",
        7.4081822068171785
    )]
    [InlineData("state E = 0; infected E, I; S -> E : β*S*I; E -> I : β*S(t - τ)*I(t - τ); I -> : γ*I", 10)]
    [InlineData("infected I; S -> I : β*S*I; I -> : β*S(t - τ)*I(t - τ)", 6)]
    public void Delays_enter_the_next_generation_matrix(string text, double expected) =>
        Close(
            expected,
            M("param β = 2, γ = 0.2, τ = 3; state S = 0.9, I = 0.1; -> S : 0.1*(1 - S);" + text).R0(),
            1e-8
        );

    [Fact]
    public void An_infected_state_that_infects_nobody_and_is_never_left_does_no_harm() =>
        Close(2.5, M(AccuracyTests.Sir.Replace("infected I", "infected I, R")).R0(), 1e-14);

    [Theory]
    [InlineData("S -> I : S*I", "infinite")]
    [InlineData("S -> I : S*I + 0.1*S; I -> : I", "no disease-free")]
    [InlineData("S -> I : S*I; I -> : I; -> S : 1", "S never settles")]
    [InlineData("S -> I : S*I^0.7; I -> : I", "no finite slope")]
    public void An_R0_that_does_not_exist_says_why(string text, string cause) =>
        Mentions(
            Assert.Throws<AnalysisException>(() => M("state S = 1, I = 1; infected I;" + text).R0()).Message,
            cause
        );

    [Fact]
    public void A_model_must_say_what_infection_is()
    {
        Rejected(() => M("state I = 1; I -> : I").R0(), "infected");
        Rejected(() => M("state I = 1; infected I; I' = I; I -> : I").R0(), "no flow");
    }
}
