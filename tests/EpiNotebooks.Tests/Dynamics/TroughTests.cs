namespace EpiNotebooks.Tests;

public class TroughTests
{
    internal const string Vaccinating =
        "param μ = 1/(50*365), γ = 0.1, β = 1, κ = 0.001, ω = 5000; state S = 0.05, I = 1e-4, x = 0.95; infected I;"
        + "-> S : μ*(1 - x); S -> I : β*S*I; S -> : μ*S; I -> : (γ + μ)*I; x' = κ*x*(1 - x)*(ω*I - 1)";

    private const string Returning = "param β = 0; state S = 1, I = 0.01; infected I; S -> I : β*S*I; I -> : I;";

    [Theory]
    [InlineData(Vaccinating, 73000)]
    [InlineData(Returning + "at 900 : β = 3", 2000)]
    [InlineData(Returning + "state E = 0; infected E; S -> E : if(t > 900, 5, 0)*S*I; E -> I : E", 3000)]
    [InlineData(Returning + "S -> I : if(t > 600, 3, 0)*S*I(t - 1)", 2000)]
    public void A_wave_after_a_trough_too_deep_to_follow_comes_with_a_warning(string text, double until) =>
        Mentions(Assert.Single(M(text).Simulate(until).Warnings), "too small to follow");

    [Theory]
    [InlineData("at 900 : β = 0.9")]
    [InlineData("at 900 : β = 3, I = I + 0.01")]
    [InlineData("at 300 : β = 3")]
    [InlineData("at 900 : β = 3; S -> I : 1e-9*β*S")]
    [InlineData("S -> I : 0.9*(1 + sin(t/20))*S*I")]
    public void Dying_out_for_good_or_being_seeded_again_needs_none(string text) =>
        Assert.Empty(M(Returning + text).Simulate(8000).Warnings);
}
