namespace EpiNotebooks.Tests;

public sealed class MisreadingTests
{
    [Theory]
    [InlineData("S(0) = 1; Ṡ = -S")]
    [InlineData("S(0) = 1; S\u0307(t) = -S")]
    [InlineData("state I = 1; İ = -I")]
    [InlineData("V(0) = 1; V\u0307 = -V")]
    [InlineData("θ(0) = 1; θ\u0307 = -θ")]
    [InlineData("S₁(0) = 1; Ṡ₁ = -S1")]
    [InlineData("S_h(0) = 1; S˙_h = -S_h")]
    [InlineData("S(0) = 1; ˙S = -S")]
    [InlineData("index a = 1..2; state x[a] = 1; ẋ[a] = -a*x[a]")]
    [InlineData("S(0) = 1, R(0) = 0; Ṡ = -S; Ṙ = -Ṡ")]
    [InlineData("state S = 1; Ṡ = -S; S' = Ṡ")]
    [InlineData("İzmir = 1, Ü = 2; S(0) = 1; Ṡ = -İzmir*S")]
    public void A_dot_is_a_derivative(string text)
    {
        var run = M(text).Simulate(1);
        Close(Math.Exp(-1), run.Final.Values[0], 1e-6);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void Dotted_equations_are_paired_into_flows() =>
        Close(2.5, M("S(0) = 1, I(0) = 0; infected I; Ṡ = -0.5*S*I; İ = 0.5*S*I - 0.2*I").R0());

    [Theory]
    [InlineData("ẍ = -x", "second derivative")]
    [InlineData("x\u0307\u0307 = -x", "second derivative")]
    [InlineData("x'' = -x", "second derivative")]
    [InlineData("x″ = -x", "second derivative")]
    [InlineData("d²x/dt² = -x", "second derivative")]
    [InlineData("d^2x/dt^2 = -x", "second derivative")]
    [InlineData("ẋ = -x; Ṙ = x", "R(0) = 0")]
    [InlineData("ẋ = -x; dx/dt = x", "already has an equation")]
    [InlineData("p = 1.2·10-8", "1.2e-8")]
    [InlineData("p = 3 x 10 -5", "3e-5")]
    [InlineData("p = 1.2 × 10 − 8", "1.2e-8")]
    [InlineData("p = 1.2*10−8", "1.2e-8")]
    [InlineData("p = 10−8", "1e-8")]
    [InlineData("p = 1.4 × 106", "1.4e6")]
    [InlineData("p = 5 × 10 12", "5e12")]
    [InlineData("p = 1/2 × 10⁶", "2e6")]
    [InlineData("p = max(2, 1,000)", "as 1000")]
    [InlineData("index g = 1-16", "1..16")]
    public void What_could_be_misread_is_refused_with_the_cure(string line, string cure) =>
        Rejected(() => M($"x(0) = 1; {line}"), "line", cure);

    [Theory]
    [InlineData("1.2 × 10−8", 1.2e-8, null)]
    [InlineData("1.2×10⁻⁸", 1.2e-8, null)]
    [InlineData("3 x 10–5", 3e-5, null)]
    [InlineData("1/10¹²", 1e-12, null)]
    [InlineData("2 × 10^−1", 0.2, null)]
    [InlineData("2 × 100", 200, null)]
    [InlineData("2*105", 210, null)]
    [InlineData("2^10-1", 1023, null)]
    [InlineData("2*10 - 8", 12, null)]
    [InlineData("110-8", 102, null)]
    [InlineData("2*10-8", 12, "2e-8")]
    [InlineData("1.5*106", 159, "1.5e6")]
    [InlineData("e−2", Math.E - 2, "exp(")]
    public void A_power_of_ten_is_read_and_arithmetic_keeps_its_meaning(string text, double value, string? cure)
    {
        var model = M($"p = {text}; x(0) = 1; x' = p");
        Close(value, model["p"], 1e-15);
        if (cure is null)
            Assert.Empty(model.Warnings);
        else
            Mentions(model.Warnings[0], cure);
    }

    [Theory]
    [InlineData("S(0) = 1", "changes 'S'")]
    [InlineData("S(0) = 1; dS = -S", "'dS' on line 2")]
    [InlineData("S(0) = 1; Sdot = -S", "dS/dt")]
    [InlineData("S(0) = 1; dS_dt = 2", "'dS_dt'")]
    [InlineData("state S = 1; let Ṡ = -S", "'Ṡ'")]
    [InlineData("state S = 1; -> S : 1; dSdt = -S", "'dSdt'")]
    [InlineData("index a = u, v; state S[a] = 1; S[u]' = 1", "changes 'S[v]'")]
    [InlineData("state S = 1; S' = -S; history S = 2", "no delay")]
    [InlineData("index a = 1..2; state S[a] = 1; S[a]' = 1; S[2] -> S[2 + 1] : 1", "line 4 holds for no group")]
    [InlineData("state S = 1; at 30 every 7 until 21 : S = 0", "ends before it starts")]
    public void A_line_that_does_nothing_gets_a_warning(string text, string part) =>
        Mentions(Assert.Single(M(text).Simulate(1).Warnings), part);

    [Theory]
    [InlineData("state S = 1; S' = 0")]
    [InlineData("state S = 1; at 1 : S = 2")]
    [InlineData("state S = 1; dS = -S; S' = dS")]
    [InlineData("state S = 1; S' = -exp(S(t - 1)); history S = 0")]
    public void A_line_that_does_something_gets_none(string text) =>
        Assert.Empty(M(text).Warnings.Concat(M(text).WithoutEvents().Warnings));

    [Fact]
    public void Bands_are_values_of_an_index()
    {
        var model = M(
                "index age = 0-9, 10–14, 65+; param r[age] = [1, 2, 3]; state X[age] = 1; "
                    + "X[age] -> : r[age]*X[age]; let old = X[65+] + X[10-14]"
            )
            .With(("r[10–14]", 4));
        Assert.Equal(["X[0-9]", "X[10-14]", "X[65+]"], model.States);
        var run = model.Simulate(1);
        Close(Math.Exp(-3) + Math.Exp(-4), run["old", 1], 1e-6);
        Close(3 * Math.Exp(-3), run["X[65+] ->", 1], 1e-6);
        Mentions(model.ToLatex(), @"\text{65+}");
        Close(Math.Exp(-6), Scenario.Scale("r[65+]", 2, from: 0).ApplyTo(model).Simulate(1)["X[65+]", 1], 1e-5);
        Assert.Equal(5, M("index g = 1..3; state X[g] = [4, 5, 6]")["X[3-1]"]);
    }
}
