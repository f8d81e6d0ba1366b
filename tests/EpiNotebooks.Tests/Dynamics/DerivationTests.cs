using System.Text.RegularExpressions;

namespace EpiNotebooks.Tests;

public partial class DerivationTests
{
    private const string Sir =
        "param Λ, β, γ, μ; state S = 9, I = 1; infected I; dS/dt = Λ - β*S*I - μ*S; dI/dt = β*S*I - (γ + μ)*I";

    private static readonly Lazy<Derivation> Seir = new(() => Published("SEIR with births"));

    public static TheoryData<string> Models => [.. PublishedModels.All.Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Models))]
    public void R0_is_the_printed_one_and_hardly_longer(string name)
    {
        var (_, text, printed) = PublishedModels.All.Single(each => each.Name == name);
        var r0 = M(text).Derive().R0;
        Assert.True(r0.IsSameAs(printed), $"{r0} is not {printed}");
        Assert.False(r0.IsSameAs($"1.01*({printed})"));
        Assert.InRange(Symbols().Count($"{r0}"), 1, 1.5 * Symbols().Count(printed));
    }

    /// <summary>
    /// The text of each part goes back through the numerical side, which shares nothing with the algebra.
    /// </summary>
    [Theory]
    [InlineData("SEIRS with deaths")]
    [InlineData("SEIAR")]
    [InlineData("Host and vector")]
    [InlineData("Two strains")]
    [InlineData("A fixed latent")]
    [InlineData("Erlang")]
    public void The_text_of_each_formula_gives_the_numbers(string name)
    {
        var open = M(PublishedModels.All.First(each => each.Name.StartsWith(name, StringComparison.Ordinal)).Text);
        var derived = open.Derive();
        var model = open.With([
            .. open.OpenParameters.Select(
                (each, place) => (each, each[0] is 'Λ' or 'β' ? 2.3 + place : 0.11 + 0.03 * place)
            ),
        ]);
        Close(model.R0(), model[$"{derived.R0}"]);
        Assert.All(derived.DiseaseFree, each => Near(model.DiseaseFreeState()[each.Key], model[$"{each.Value}"], 1e-9));
        Assert.All(derived.Elasticities, each => Near(model.Elasticities()[each.Key], model[$"{each.Value}"], 1e-6));
        var endemic = model.Endemic();
        Assert.Contains(derived.Endemic, found =>
            found.State.All(each => Math.Abs(model[$"{each.Value}"] - endemic[each.Key]) < 1e-7)
        );
    }

    [Fact]
    public void The_steps_of_SEIR_are_the_textbooks()
    {
        var derived = Seir.Value;
        Assert.Equal("Λ*β*σ/(μ*(σ + μ)*(γ + μ))", $"{derived.R0}");
        Assert.Equal("Λ/μ", $"{derived.DiseaseFree["S"]}");
        Assert.Equal("-γ/(γ + μ)", $"{derived.Elasticities["gamma"]}");
        Assert.True(derived.NextGeneration.F["E", "I"].IsSameAs("β*S0"));
        Assert.True(derived.NextGeneration.V["I", "E"].IsSameAs("-σ"));
        Assert.True(Assert.Single(derived.Endemic)["I"].IsSameAs("μ*(R0 - 1)/β"));
        Mentions(derived.Endemic[0]["I"].ToLatex(), @"\mathcal{R}_0 - 1");
        Assert.True(derived.Stability.Characteristic[^1].IsSameAs("(λ + σ + μ)*(λ + γ + μ) - β*σ*S0"));
        Assert.True(derived.Backward.IsSameAs("-1"));
        Assert.Equal(ProofStatus.Proved, derived.Lyapunov.Bound.Status);
    }

    [Fact]
    public void The_endemic_state_of_SEIR_is_proved_stable_above_the_threshold()
    {
        var conditions = Seir.Value.Endemic[0].Stability.Conditions;
        Assert.Equal(5, conditions.Count);
        Assert.All(conditions, each => Assert.Equal(ProofStatus.Proved, each.IsPositive("R0 > 1").Status));
        Assert.Contains(conditions, each => each.IsPositive().Status == ProofStatus.Refuted);
    }

    [Fact]
    public void Lyapunov_functions_take_their_classical_forms()
    {
        var derived = M(Sir).Derive();
        var free = derived.Rate("S - S0*ln(S) + I");
        Assert.True(free.IsSameAs("-μ*(S - S0)^2/S + (γ + μ)*(R0 - 1)*I"));
        Assert.Equal(ProofStatus.Proved, derived.Prove($"{free} <= 0", "R0 < 1").Status);
        Assert.Equal(ProofStatus.Refuted, derived.Prove($"{free} <= 0").Status);

        var endemic = derived.Rate("S - S_star*ln(S) + I - I_star*ln(I)");
        Assert.True(endemic.IsSameAs("-(β*I_star + μ)*(S - S_star)^2/S"), $"{endemic}");
        Assert.InRange(Symbols().Count($"{endemic}"), 1, 8);
    }

    [Fact]
    public void The_sign_of_the_coefficient_tells_a_backward_bifurcation()
    {
        // Just below the threshold, a backward bifurcation has two endemic states.
        var open = M(PublishedModels.All.First(each => each.Name.StartsWith("Kribs", StringComparison.Ordinal)).Text);
        foreach (var (c, isBackward) in new[] { (0.05, false), (5.0, true) })
        {
            var model = open.With(("β", 1), ("c", c), ("μ", 0.01), ("φ", 0.5), ("θ", 0.02), ("σ", 0.2));
            var atThreshold = model.With(("β", 1 / model.R0()));
            Assert.Equal(isBackward, atThreshold[$"{open.Derive().Backward}"] > 0);
            Assert.Equal(isBackward ? 3 : 1, model.With(("β", 0.99 / model.R0())).Equilibria().Count);
        }
    }

    [Fact]
    public void The_crossings_of_a_delay_are_the_frequencies_of_its_Hopf_points()
    {
        var model = Papers.Song2018;
        var endemic = Assert.Single(model.Derive().Endemic);
        var (infected, hopf) = (model.Endemic()["I"], model.HopfPoints("τ", 0, 20)[0]);
        Assert.Equal("I", endemic.Unknown);
        Near(0, endemic.Equation.Evaluate(("I", infected)), 1e-12);
        Mentions($"{endemic.Stability}", "exp(-τ*λ)");
        Near(0, endemic.Stability.Crossings.Evaluate(("I", infected), ("ω", Math.Tau / hopf.Period)), 1e-10);
        Assert.NotEqual(0, endemic.Stability.Crossings.Evaluate(("I", infected), ("ω", 1)), 1e-3);
    }

    [Fact]
    public void The_five_papers_derive_whole()
    {
        foreach (
            var model in new[]
            {
                Papers.Pawelek2014,
                Papers.Huo2016,
                Papers.Song2018,
                Papers.ZhangSeriv,
                Papers.Qin2023,
            }
        )
        {
            var derived = model.Derive();
            Close(model.R0(), derived.R0.Evaluate());
            var missing = Missing().Matches(DerivationView.Of(derived)).Select(match => match.Value);
            Assert.All(missing, reason => Mentions(reason, "needs a functional"));
        }
        Assert.True(Papers.Pawelek2014.Derive().Endemic[0]["I"].IsSameAs("τ*ln(R0)/(α*(μ2*γ/ρ + μ3))"));
    }

    [Theory]
    [InlineData("S -> I : β*(1 + 0.2*cos(t))*S*I", "depend on time", true)]
    [InlineData("S -> I : if(t > 30, 0.5, 1)*β*S*I", "depend on time", true)]
    [InlineData("input news; S -> I : β*news*S*I", "depend on an input", false)]
    [InlineData("S -> I : β*S*I; at 3 : β = β/2", "WithoutEvents", false)]
    [InlineData("S -> I : β*S*I + 0.1", "disease-free state", false)]
    [InlineData("S -> I : β*if(S > Λ/μ, 2, 1)*S*I", "switch", true)]
    public void What_has_no_formula_says_why_and_the_rest_is_given(string infection, string reason, bool hasFreeState)
    {
        var derived = M(
                $"param Λ, β, γ, μ; state S = 9, I = 1; infected I; -> S : Λ; S -> : μ*S; I -> : γ*I; {infection}"
            )
            .Derive();
        Mentions(Assert.Throws<AnalysisException>(() => derived.R0).Message, reason);
        Mentions(DerivationView.Of(derived), reason);
        if (hasFreeState)
            Assert.Equal("Λ/μ", $"{derived.DiseaseFree["S"]}");
    }

    [Fact]
    public void A_population_that_never_settles_has_no_disease_free_formula()
    {
        var derived = M(
                "param b, d, β; state S = 9, I = 1; infected I; -> S : b*S; S -> : d*S;"
                    + "S -> I : β*S*I/(S + I); I -> : I"
            )
            .Derive();
        Mentions(Assert.Throws<AnalysisException>(() => derived.DiseaseFree).Message, "grows or dies out");
    }

    [Fact]
    public void Infection_that_needs_two_cases_has_an_R0_of_zero() =>
        Assert.Equal("0", $"{M(Sir.Replace("S*I", "S*I^2")).Derive().R0}");

    [Fact]
    public void A_model_that_is_too_large_is_refused()
    {
        var derived = M(
                "index g = 1..6; param β[g, g], γ[g]; state S[g] = 0.9, I[g] = 0.1; infected I;"
                    + "S[g] -> I[g] : S[g]*sum(h in g, β[g, h]*I[h]); I[g] -> S[g] : γ[g]*I[g]"
            )
            .Derive();
        Assert.True(derived.NextGeneration.Matrix["I[1]", "I[2]"].IsSameAs("β[1, 2]/γ[2]"));
        Mentions(Assert.Throws<AnalysisException>(() => derived.R0).Message, "no formula for R0");
        Assert.Throws<AnalysisException>(() => derived.Endemic);
    }

    [Fact]
    public void A_wrong_formula_is_withheld()
    {
        // The check is given another model's R0.
        var (right, other) = (M(Sir).Derive(), M(Sir.Replace("(γ + μ)", "(2*γ + μ)")).Derive());
        var checks = new Checks(right.System);
        var wrong = new Dictionary<string, Rational> { ["γ"] = other.Elasticities["γ"].Shown };
        Mentions(Assert.Throws<AnalysisException>(() => checks.OfElasticities(wrong)).Message, "disagrees", "withheld");
    }

    [Fact]
    public void A_parameter_at_zero_is_left_out_only_where_it_must_be()
    {
        var closed = M(Sir).With(("Λ", 0), ("μ", 0), ("β", 0.1), ("γ", 0.3)).Derive();
        Assert.Equal("10*β/γ", $"{closed.R0}");
        Assert.Contains("μ = 0", closed.Assumed);
        Mentions($"{Papers.Pawelek2014.Derive().R0}", "μ1");
    }

    [Fact]
    public void What_needs_numbers_names_the_open_parameters()
    {
        var open = M(Sir).With(("Λ", 1), ("μ", 0.1));
        Func<object>[] needs =
        [
            () => open.Simulate(1),
            () => open.R0(),
            () => open.Equilibria(),
            () => open.Explore("β"),
            () => open["β"],
            () => open.Gillespie(1, 1),
        ];
        Assert.All(needs, need => Rejected(need, "β, γ are open", "With("));
        Rejected(() => open.Derive().R0.Evaluate(("β", 1)), "'γ'");
        Close(25, open.Derive().R0.Evaluate(("β", 1), ("γ", 0.3)));
        Close(25, open.With(("β", 1), ("γ", 0.3)).R0());
        Mentions(ModelView.Markdown(open), "open");
        Rejected(() => M("param n; state E = 1; E -> : after 3 in n stages"), "must be a number");
    }

    [Fact]
    public void Formulas_are_differentiated_substituted_and_factored()
    {
        var r0 = M(Sir).Derive().R0;
        Assert.True(r0.Derivative("γ").IsSameAs("-R0/(γ + μ)"));
        Assert.Equal("β/(γ + μ)", $"{r0.With("Λ", "μ")}");
        Assert.Equal(4, r0.Factors().Count);
        Rejected(() => r0.IsSameAs("β/gama"), "gama");
        Rejected(() => r0.Derivative("R0"), "not a name");
    }

    private static Derivation Published(string name) =>
        M(PublishedModels.All.Single(each => each.Name == name).Text).Derive();

    [GeneratedRegex(@"\p{L}[\p{L}\d_]*(\[[^]]*\])?")]
    private static partial Regex Symbols();

    [GeneratedRegex("There is no formula[^<]*")]
    private static partial Regex Missing();
}
