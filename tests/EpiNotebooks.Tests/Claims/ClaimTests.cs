using static EpiNotebooks.Verdict;

namespace EpiNotebooks.Tests;

public class ClaimTests
{
    private static readonly IReadOnlyList<Model> Cases = Papers.Pawelek2014.RandomCases(
        30,
        1,
        ("β", 1e-7, 1e-5),
        ("γ", 0.1, 1)
    );

    private readonly ClaimBook _book = new();

    [Theory]
    [InlineData("11.758", 11.757487, Reproduced)]
    [InlineData("11.7580", 11.757487, Differs)]
    [InlineData("0.36", 0.37, Reproduced)]
    [InlineData("0.36", 0.3701, Differs)]
    [InlineData("−1.6e-6", -1.69e-6, Reproduced)]
    [InlineData("1,200", 1202, Differs)]
    [InlineData("1", double.NaN, Differs)]
    public void A_number_must_agree_to_one_unit_in_its_last_digit(string printed, double computed, Verdict verdict) =>
        Assert.Equal(verdict, _book.At("here").Number("x", printed, computed, verdict)[0].Verdict);

    [Fact]
    public void An_unexpected_verdict_throws_in_both_directions()
    {
        Assert.Throws<UnexpectedVerdictException>(() => _book.At("here").Number("x", "1.0", 2, Reproduced));
        Assert.Throws<UnexpectedVerdictException>(() => _book.At("here").Holds("y", true, $"", Differs));
    }

    [Fact]
    public void A_wrong_formula_gets_a_counterexample()
    {
        var checks = _book
            .At("Eq. 2")
            .Formula("right", Cases, "β*S/γ", m => m.R0(), Reproduced)
            .Formula("wrong for large γ", Cases, "β*S/min(γ, 0.5)", m => m.R0(), Differs);
        Assert.Null(checks[0].Counterexample);
        Assert.Same(Cases.First(m => m["γ"] > 0.5), checks[1].Counterexample);
    }

    [Fact]
    public void A_claim_with_no_case_is_refused() =>
        Rejected(() => _book.At("here").ForAll("x", [], _ => true, Reproduced), "could not fail");

    [Fact]
    public void Checking_again_replaces_the_claim_and_json_keeps_numbers()
    {
        _book.At("Section 4").Number("τ0", "11.758", 1, Differs).Number("τ0", "11.758", 11.7575, Reproduced);
        var json = Assert.Single(_book).ToJson("song");
        Assert.Equal(
            (11.758, 11.7575, "reproduced"),
            ((double)json["printed"], (double)json["computed"], (string)json["verdict"])
        );
    }
}
