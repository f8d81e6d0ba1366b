using static EpiNotebooks.Verdict;

namespace EpiNotebooks.Tests;

/// <summary>Assumptions, spanned hypotheses, the search for counterexamples, and spoiling.</summary>
public class ScrutinyTests
{
    // R0 = β/γ.
    private static readonly Model Sir = Model.Parse(
        """
        param β = 0.5, γ = 0.25, spare = 0
        state S = 1 - I, I = 1e-6
        infected I
        let twice = 2*β, threshold = β/γ
        S -> I : β*S*I   # infection: mass action
        I -> : γ*I
        """
    );

    private readonly ClaimBook _book = new();

    private ClaimGroup Here => _book.At("here");

    [Theory]
    [InlineData(0.1, 0.4, Reproduced, "holds in all")]
    [InlineData(0.6, 0.9, Differs, "fails in all")]
    [InlineData(0.1, 0.9, NotCheckable, "it holds for γ from 0.1 to 0.5, fails from 0.5 to 0.9")]
    public void A_verdict_follows_the_whole_range_and_not_our_value(
        double from,
        double to,
        Verdict verdict,
        string words
    )
    {
        var recovery = _book.Assume("Fig. 1", "γ", from, (from, to), "Not given");
        Mentions(Here.Across("It spreads", Sir, [recovery], m => m.R0() > 1, $"", verdict)[0].Computed, words);
    }

    [Fact]
    public void A_flip_that_needs_two_assumptions_to_move_is_found()
    {
        Assumption[] both = [_book.Assume("", "β", 0.5, (0.3, 0.6), ""), _book.Assume("", "γ", 0.25, (0.2, 0.4), "")];
        var claim = Here.Across("It spreads", Sir, both, m => m.R0() > 1, $"", NotCheckable)[0];
        Assert.True(claim.Counterexample["β"] <= claim.Counterexample["γ"]);
        Mentions(claim.Computed, "while one assumption changes");
    }

    [Fact]
    public void The_table_and_the_model_take_an_assumption_from_one_source()
    {
        _book.Assume("Fig. 1", "γ", 0.2, (0.1, 1), "A first try");
        var recovery = _book.Assume("Fig. 1", "γ", 0.125, (0.1, 1), "Not given");
        var reading = _book.Assume("Eq. 2", "L means <I>", "There is no L");
        Assert.Equal(4, Sir.Assuming(recovery).R0(), 1e-9);
        Assert.Equal(2, _book.Assumptions.Count);
        Mentions(ClaimViews.Of(_book.Assumptions).ToHtml(), "γ = 0.125", "0.1 to 1", "L means &lt;I&gt;");
        Rejected(() => Sir.Assuming(reading), "in words");
        Rejected(() => _book.Assume("", "γ", 2, (0.1, 1), ""), "hold the assumed 2");
    }

    [Fact]
    public void Cases_have_every_corner_and_every_decade_and_meet_their_conditions()
    {
        var cases = Sir.Spanning(200, 1, ("β", 1e-3, 1e3), ("spare", 0, 1));
        Assert.Equal(4, cases.Count(m => m["β"] is 1e-3 or 1e3 && m["spare"] is 0 or 1));
        Assert.Equal(7, cases.Select(m => Math.Floor(Math.Log10(m["β"]))).Distinct().Count());
        Assert.Contains(cases, m => m["spare"] is > 0 and < 1e-3);

        var spreading = cases.Given("R0 > 1", m => m["β"] > 0.25);
        Assert.Equal(200, spreading.Count(m => m["β"] > 0.25));
        Rejected(() => cases.Given("β < 0", m => m["β"] < 0, count: 3).ToArray(), "β < 0");
    }

    [Fact]
    public void The_optimiser_finds_a_counterexample_that_the_cases_miss_and_keeps_to_the_hypotheses()
    {
        // The margin is negative only within 0.3% of β = 2, γ = 0.03.
        static double Margin(Model m) => double.Hypot(Math.Log(m["β"] / 2), Math.Log(m["γ"] / 0.03)) - 0.003;
        var cases = Sir.Spanning(50, 1, ("β", 0.01, 100), ("γ", 0.01, 1));
        Here.ForAll("on cases", cases, m => Margin(m) > 0, Reproduced);
        Assert.Equal(2, Here.Theorem("searched", cases, Margin, Differs)[0].Counterexample["β"], 0.01);
        Here.Theorem("within its hypotheses", cases.Given("β < 1.9", m => m["β"] < 1.9), Margin, Reproduced);
        Rejected(() => Here.Theorem("undefined", cases, _ => double.NaN, Reproduced), "NaN");
    }

    [Fact]
    public void Spoiling_tells_a_real_check_from_an_empty_one()
    {
        var cases = Sir.Spanning(20, 1, ("β", 0.01, 10), ("γ", 0.01, 10));
        var known = cases.ToDictionary(m => m, _ => true);
        Here.Formula("real", cases, "β/γ", m => m.Extend("let more = 1").R0(), Reproduced)
            .ForAll("about a let", cases, m => m["threshold"] > 0, Reproduced)
            .Formula("algebra", cases, "(β + γ)^2", m => m["β^2 + 2*β*γ + γ^2"], Reproduced)
            .ForAll("needs a named fault", cases, m => m["spare"] == 0, Reproduced)
            .SpoiledBy("there is a spare", m => m.With(("spare", 1)))
            .Formula("zero", cases, "spare", _ => 0, Reproduced)
            .ForAll("the library against itself", cases, m => m.R0() == m.NextGeneration().R0, Reproduced)
            .ForAll("only breaks down", cases, m => known[m], Reproduced);
        Assert.Equal(
            [
                "the flow S → I is tripled",
                "threshold is given the wrong sign",
                "the formula is off by 1%",
                "there is a spare",
                null,
                null,
                null,
            ],
            _book.Spoil().Select(check => check.FailsWhen)
        );
        Assert.Equal("the flow S → I is tripled", (string)_book[0].ToJson("")["fails_when"]);
    }

    [Fact]
    public void What_changes_a_conclusion_leads_the_summary()
    {
        Here.Number("typo", "1.0", 2, Differs).IsASlip().Number("headline", "1.0", 3, Differs).ChangesAConclusion();
        Assert.Equal(["slip", "conclusion"], _book.Select(claim => (string)claim.ToJson("")["impact"]));
        Assert.Matches("(?s)headline.*changes a conclusion.*typo.*a slip", ClaimViews.Summary(_book).ToString());
        Rejected(() => Here.Number("right", "1.0", 1, Reproduced).IsASlip(), "only a claim that differs");
    }
}
