namespace EpiNotebooks.Tests;

public class AlgebraTests
{
    private static readonly Model Letters = M("param a = 0.7, b = 1.9, c = 0.31, d = 2.3; state x = 1.3; x' = 0");

    [Theory]
    [InlineData("0.1 + 0.2", "3/10")]
    [InlineData("(a^3 - b^3)/(a - b)", "a^2 + a*b + b^2")]
    [InlineData("1/a + 1/b", "(a + b)/(a*b)")]
    [InlineData("exp(-a*(b + c))*exp(a*c)", "1/exp(b*a)")]
    [InlineData("exp(2*a)", "exp(a)^2")]
    [InlineData("ln(a*exp(b)/c)", "ln(a) + b - ln(c)")]
    [InlineData("exp(b*ln(a))", "a^b")]
    [InlineData("a^(b + 1)", "a*a^b")]
    [InlineData("sqrt(4*a^2*b)", "2*a*sqrt(b)")]
    [InlineData("(sqrt(a) + b)*(sqrt(a) - b)", "a - b^2")]
    [InlineData("sqrt(a*b)", "sqrt(a)*sqrt(b)")]
    [InlineData("max(a, a + b) + abs(-c)", "a + b + c")]
    public void Equal_formulas_are_seen_to_be(string one, string other) => Assert.True(Read(one).IsSameAs(other));

    [Theory]
    [InlineData("1/3", "0.3333333333333333")]
    [InlineData("sqrt((a - b)^2)", "a - b")]
    [InlineData("ln(a + b)", "ln(a) + ln(b)")]
    [InlineData("max(a, b)", "a")]
    public void Others_are_not(string one, string other) => Assert.False(Read(one).IsSameAs(other));

    [Theory]
    [InlineData("a*c + a*d + b*c + b*d", "a + b; c + d")]
    [InlineData("a^2 + 3*a*b + 2*b^2", "a + 2*b; a + b")]
    [InlineData("a^3 + 3*a^2*b + 3*a*b^2 + b^3", "(a + b)^3")]
    [InlineData("a^2*c + b^2*c", "a^2 + b^2; c")]
    public void Sums_are_factored(string sum, string factors) =>
        Assert.Equal(
            factors,
            string.Join("; ", Read(sum).Factors().Select(each => $"{each}").Order(StringComparer.Ordinal))
        );

    /// <summary>The numerical side reads both the text and what the algebra makes of it.</summary>
    [Fact]
    public void Random_formulas_keep_their_values_and_slopes()
    {
        var random = new Random(1);
        string[] forms =
        [
            "({0} + {1})",
            "({0} - {1})",
            "({0} - {1})",
            "{0}*{1}",
            "{0}*{1}",
            "{0}/({1})",
            "({0})^2",
            "exp(-{0}/9)",
            "sqrt(1 + ({0})^2)",
            "ln(2 + ({0})^2)",
            "tanh({0})",
            "min({0}, {1})",
        ];
        var tried = 0;
        for (var trial = 0; trial < 250; trial++)
        {
            var text = Drawn(3);
            if (!double.IsFinite(Letters[text]) || Derivation.OrNull(() => Read(text)) is not { } formula)
                continue;
            var expected = Letters[text];
            var slope = (Letters.With(("a", 0.7 + 1e-6))[text] - Letters.With(("a", 0.7 - 1e-6))[text]) / 2e-6;
            Assert.True(
                Math.Abs(Letters[$"{formula}"] - expected) <= 1e-9 * (1 + Math.Abs(expected)),
                $"{text} became {formula}"
            );
            Assert.True(
                Math.Abs(Letters[$"{formula.Derivative("a")}"] - slope)
                    <= 1e-5 * (1 + Math.Abs(slope) + Math.Abs(expected)),
                $"the slope of {text}"
            );
            Assert.True(
                formula.IsSameAs($"{formula}") || text.Contains("exp") || text.Contains("min"),
                $"{formula} does not read back"
            );
            tried++;
        }
        Assert.InRange(tried, 200, 250);

        string Drawn(int depth) =>
            depth == 0
                ? random.GetItems(["a", "a", "b", "c", "d", "x", "2", "0.15"], 1)[0]
                : string.Format(null, forms[random.Next(forms.Length)], Drawn(depth - 1), Drawn(random.Next(depth)));
    }

    [Theory]
    [InlineData("a/(a + b) < 1", "", ProofStatus.Proved)]
    [InlineData("a^2 + b^2 >= 2*a*b", "", ProofStatus.Proved)]
    [InlineData("1 - exp(-a*b) > 0", "", ProofStatus.Proved)]
    [InlineData("a*c < b*c + d", "a < b", ProofStatus.Proved)]
    [InlineData("ln(a/b) > 0", "a > b", ProofStatus.Proved)]
    [InlineData("a > b", "sqrt(a/b) > 1", ProofStatus.Proved)]
    [InlineData("a < d", "a < b and b < d", ProofStatus.Proved)]
    [InlineData("a < b", "", ProofStatus.Refuted)]
    [InlineData("a*b < 1e4*(a + b) + c", "a > 1e5", ProofStatus.Open)]
    [InlineData("(a - b)^2 > 0", "", ProofStatus.Open)]
    [InlineData("a < b", "a <= b", ProofStatus.Open)]
    [InlineData("a < 0", "a < b and b < a", ProofStatus.Open)]
    [InlineData("a - 1 - ln(a) >= 0", "", ProofStatus.Open)]
    public void A_sign_is_proved_only_if_it_holds(string statement, string given, ProofStatus status)
    {
        var proof = Letters.Derive().Prove(statement, given == "" ? [] : [given]);
        Assert.Equal(status, proof.Status);
        if (status == ProofStatus.Refuted)
        {
            Assert.Equal(
                0,
                Letters.With([.. proof.Counterexample.Select(each => (each.Key, each.Value))])[$"if({statement}, 1, 0)"]
            );
        }
    }

    [Fact]
    public void A_huge_formula_is_refused() =>
        Assert.Throws<AnalysisException>(() => Read("(a + b + c + d + x)^900 + 1"));

    private static Formula Read(string text) => Letters.Derive().Read(text);
}
