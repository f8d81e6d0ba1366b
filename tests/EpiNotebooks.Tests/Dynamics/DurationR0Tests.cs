using static System.Math;

namespace EpiNotebooks.Tests;

/// <summary>R0 with delays, and with populations that do not simply settle. Each value is a closed form.</summary>
public class DurationR0Tests
{
    private const string Values = "param β = 0.5, γ = 0.2, σ = 0.25, μ = 0.02, τ = 4, θ = 3, q = 0.1;";
    private const string Births = "state S = 0.99, I = 0.01; -> S : μ; S -> : μ*S;";
    private const string Latent = "state E = 0; infected E, I; S -> E : β*S*I; E -> : μ*E; I -> : (γ + μ)*I;";

    private const string FixedInfectious =
        "state E = 0; infected E, I; S -> E : β*S*I; E -> I : σ*E; E -> : μ*E; I -> : μ*I;"
        + "I -> : exp(-μ*τ)*σ*E(t - τ)";

    private const string Chain =
        "state E = 0; infected E, I; let new = β*S*I; let onset = exp(-μ*τ)*new(t - τ);"
        + "S -> E : new; E -> I : onset; I -> : exp(-μ*θ)*onset(t - θ); E -> : μ*E; I -> : μ*I";

    private const string Growing =
        "param b = 0.03; state S = 990, I = 10, R = 0; infected I; let N = S + I + R;"
        + "-> S : b*N; I -> R : γ*I; S -> : μ*S; I -> : μ*I; R -> : μ*R;";

    private static readonly double AfterLatency = 0.5 * Exp(-0.08) / 0.22;

    public static TheoryData<string, double> ClosedForms =>
        new()
        {
            { FixedInfectious, 0.5 * 0.25 / 0.27 * (1 - Exp(-0.08)) / 0.02 },
            { Chain, 0.5 * Exp(-0.08) * (1 - Exp(-0.06)) / 0.02 },
            { Latent + "E -> I : exp(-μ*τ)*β*S(t - τ)*I(t - τ)", AfterLatency },
            { Latent + "param b = β/exp(μ*τ); E -> I : I(t - τ)*b", AfterLatency },
            { Latent + "E -> I : exp(-μ*τ)*β*(1 - E(t - τ) - I(t - τ))*I(t - τ)/(S + E + I)", AfterLatency },
            { Latent + "E -> I : if(t > τ, exp(-μ*τ)*β*S(t - τ)*I(t - τ), 0)", AfterLatency },
            { Latent + "let out = exp(-μ*τ)*β*S(t - τ)*I(t - τ); E' = -out; I' = out", AfterLatency },
            { Latent + "E -> I : β*S(t - τ)*I(t - τ)", 0.5 / 0.22 },
            {
                Latent + "let new = β*S*I; E -> I : 0.3*exp(-μ*τ)*new(t - τ); E -> I : 0.7*exp(-μ*θ)*new(t - θ)",
                0.5 * (0.3 * Exp(-0.08) + 0.7 * Exp(-0.06)) / 0.22
            },
            {
                "state Q = 0; infected I, Q; S -> I : β*S*(I + 0.1*Q); I -> Q : q*I; I -> : γ*I; Q -> : q*I(t - τ)",
                0.5 / 0.3 * (1 + 0.1 * 0.1 * 4)
            },
            {
                "state E = 0; infected E, I; let new = β*S*(I + 0.5*E); S -> E : new; E -> I : new(t - τ); I -> : γ*I",
                0.5 * (0.5 * 4 + 1 / 0.2)
            },
            // A late recovery is proportional to the infections, and still no copy of them.
            { "infected I; S -> I : β*S*I; I -> : γ*I(t - θ)", 2.5 },
            // Half of the cases are isolated after τ.
            {
                "infected I; S -> I : β*S*I; I -> : γ*I; I -> : 0.5*exp(-γ*τ)*β*S(t - τ)*I(t - τ)",
                2.5 * (1 - Exp(-0.8) / 2)
            },
            // One outflow copies new infections and onsets together.
            {
                "state E = 0; infected E, I; S -> E : β*S*I/2; S -> I : β*S*I/2; E -> I : σ*E;"
                    + "I -> : β*S(t - τ)*I(t - τ)/2 + σ*E(t - τ)",
                0.5 * 4
            },
            {
                Latent
                    + "let h = μ + q*S + 3*I; state A = τ*(μ + q*S + 3*I); A' = h - h(t - τ); E -> : (h - μ)*E;"
                    + "E -> I : exp(-A)*β*S(t - τ)*I(t - τ)",
                0.5 * Exp(-0.12 * 4) / 0.22
            },
            {
                "infected I; let h = μ + 3*I; state A = τ*μ; history I = 0; A' = h - h(t - τ);"
                    + "S -> I : β*S*I; I -> : h*I; I -> : exp(-A)*β*S(t - τ)*I(t - τ)",
                0.5 * (1 - Exp(-0.08)) / 0.02
            },
            {
                "state U = 2, L = 0, W = 0; infected I, L, W; -> U : 2*q; U -> : q*U; let bite = 0.3*U*I;"
                    + "U -> L : bite; L -> W : exp(-q*τ)*bite(t - τ); "
                    + "L -> : q*L; W -> : q*W; S -> I : β*S*W; I -> : γ*I",
                Sqrt(0.6 / 0.2 * Exp(-0.4) * 0.5 / 0.1)
            },
        };

    [Theory]
    [MemberData(nameof(ClosedForms))]
    public void A_duration_counts_however_it_is_spelled(string text, double expected) =>
        Close(expected, M(Values + Births + text).R0(), 1e-11);

    [Theory]
    [InlineData(0)]
    [InlineData(1e-13)]
    [InlineData(1e-9)]
    [InlineData(1e-8)]
    public void Without_deaths_the_spurious_root_at_zero_is_left_out(double deaths)
    {
        const string Closed = Values + "state S = 1, I = 0;";
        Close(0.5 * 4, M(Closed + FixedInfectious).With(("μ", deaths)).R0(), 1e-7);
        Close(0.5 * 3, M(Closed + Chain).With(("μ", deaths)).R0(), 1e-7);
    }

    [Fact]
    public void A_duration_of_zero_is_still_a_duration()
    {
        Close(0.5 * (1 - Exp(-0.06)) / 0.02, M(Values + Births + Chain).With(("τ", 0)).R0(), 1e-12);
        Assert.Equal(0, M(Values + Births + FixedInfectious).With(("τ", 0)).R0());
    }

    [Fact]
    public void Elasticities_follow_durations()
    {
        var model = M(Values + Births + FixedInfectious);
        Close(0.08 / (Exp(0.08) - 1), model.Elasticities()["τ"], 1e-10);
        Close(0.02 / 0.27, model.Elasticities()["σ"], 1e-10);
        Close(1, model.With(("μ", 0)).Elasticities()["τ"], 1e-10);
        Near(0, model.With(("μ", 0)).Elasticities()["σ"], 1e-10);

        var hazard = M(
            Values
                + Births
                + Latent
                + "state A = τ*q*S; A' = q*S - q*S(t - τ); E -> : q*S*E; E -> I : exp(-A - μ*τ)*β*S(t - τ)*I(t - τ)"
        );
        Close(-0.4, hazard.Elasticities()["q"], 1e-6);
        Close(-0.48, hazard.Elasticities()["τ"], 1e-6);
    }

    [Fact]
    public void Two_strains_that_tie_have_no_elasticities()
    {
        var model = M(
            "param a = 1, b = 1; state S = 1, I = 0, J = 0; infected I, J;"
                + "S -> I : a*S*I; S -> J : b*S*J; I -> : I/2; J -> : J/2"
        );
        Mentions(Assert.Throws<AnalysisException>(model.Elasticities).Message, "corner");
        Close(1, model.With(("a", 1.1)).Elasticities()["a"], 1e-10);
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.02001)]
    [InlineData(0.01)]
    public void A_population_that_never_settles_has_the_R0_of_its_proportions(double births)
    {
        var model = M(Values + Growing + "S -> I : β*S*I/N").With(("b", births));
        Close(0.5 / 0.22, model.R0(), 1e-10);
        Mentions(Assert.Single(model.NextGeneration().Warnings), "never settles");
        Close(-0.2 / 0.22, model.Elasticities()["γ"], 1e-6);
        Close(0.5 / 0.22 * births / (births + 0.1), model.Extend("S -> R : q*S").R0(), 1e-8);
    }

    [Theory]
    [InlineData(Growing + "S -> I : β*S*I", "never settles")]
    [InlineData(Births + "state B = 0; infected I, B; S -> I : β*S*B; I -> : γ*I; B' = I + q*B*(1 - B)", "B can grow")]
    [InlineData(Births + "state B = 0; infected I; S -> I : β*S*B; I -> : γ*I; B' = I - B", "list it as infected")]
    [InlineData(Births + "infected I; S -> I : β*S*I; I -> : γ*I(t - 6)", "edge of stability")]
    [InlineData(Births + Latent + "E -> I : q*I(t - τ) + q*E(t - τ)", "not proportional")]
    public void Where_no_number_is_the_edge_the_answer_is_a_reason(string text, string cause) =>
        Mentions(Assert.Throws<AnalysisException>(() => M(Values + text).R0()).Message, cause);
}
