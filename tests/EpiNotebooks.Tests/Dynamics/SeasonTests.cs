namespace EpiNotebooks.Tests;

public class SeasonTests
{
    private const string Sir =
        "param β = 0.5, γ = 0.2, μ = 0.01; state S = 0.99, I = 0.01, R = 0; infected I;"
        + "I -> R : γ*I; S -> : μ*S; I -> : μ*I; R -> : μ*R;";

    private const string Steady = Sir + "-> S : μ;";
    private const string Pulses = "at 10 every 30 : S = 0.6*S, R = R + 0.4*S";

    internal const string Seasonal =
        "param b0 = 0.2, b1 = 0.8, μ = 1/(70*365), σ = 1/8, γ = 1/4; state S = 0.99, E = 0, I = 0.01; infected E, I;"
        + "-> S : μ; S -> E : b0*(1 + b1*cos(2*pi*t/365))*S*I; E -> I : σ*E; S -> : μ*S; E -> : μ*E; I -> : (γ + μ)*I";

    internal const string Pulsed = Steady + "S -> I : β*S*I;" + Pulses;

    /// <summary>The values are from scipy: DOP853 on the monodromy matrix, and Brent's method on its radius.</summary>
    [Fact]
    public void Seasons_give_the_threshold_of_the_periodic_system()
    {
        Close(0.7345467265, M(Seasonal).R0(), 1e-8);
        Close(1.1018200898, M(Seasonal).With(("b0", 0.3), ("b1", -0.8)).R0(), 1e-8);
        Close(365, M(Seasonal).NextGeneration().Period.Value, 1e-14);
        var weekly = M(
            "state S = 1, E = 0, I = 0; infected E, I;"
                + "S -> E : if(mod(t, 7) < 5, 0.6, 0.1)*S*I; E -> I : E/2; I -> : I/4"
        );
        Close(1.7985379218, weekly.R0(), 1e-8);
        Assert.Empty(weekly.NextGeneration().Warnings);
        Assert.Null(M(Seasonal).With(("b1", 0)).NextGeneration().Period);
    }

    /// <summary>With one infected state, R0 is the mean gain over the mean loss.</summary>
    [Theory]
    [InlineData("-> S : μ; S -> I : β*(1 + sin(2*pi*t/7)/2)*(1 + cos(2*pi*t/30)/3)*S*I", 0.5 / 0.21)]
    [InlineData("-> S : μ; S -> I : β*sin(pi*t/365)^2*S*I", 0.25 / 0.21)]
    [InlineData("-> S : μ*(1 + cos(2*pi*t/365)); S -> I : β*S*I", 0.5 / 0.21)]
    [InlineData("-> S : μ; S -> I : β*S*I; at 100 every 40 : β = 0.1; at 130 every 40 : β = 0.9", 0.3 / 0.21)]
    [InlineData("-> S : μ; S -> I : β*S*I; at 0 every 10 : I = I*exp(-1)", 0.5 / 0.31)]
    public void One_infected_state_goes_by_the_means(string text, double expected) =>
        Close(expected, M(Sir + text).R0(), 1e-7);

    [Theory]
    [InlineData(0.01)]
    [InlineData(1 / (70 * 365.0))]
    public void Pulses_of_vaccination_leave_the_mean_share_of_the_cycle(double deaths)
    {
        var renewed = 1 - Math.Exp(-30 * deaths);
        var meanShare = 1 - 0.4 * renewed / (30 * deaths * (0.4 + 0.6 * renewed));
        Close(0.5 / (0.2 + deaths) * meanShare, M(Pulsed).With(("μ", deaths)).R0(), 1e-7);
    }

    [Fact]
    public void Pulses_count_in_elasticities_and_sweeps()
    {
        var model = M(Pulsed);
        Close(0.8997897, model.R0(), 1e-7);
        Close([1, -0.2 / 0.21], model.Elasticities().Values.Take(2), 1e-5);
        Close([0.8997897, 2 * 0.8997897], model.Sweep(Samples.Of(("β", [0.5, 1])), 1, Measure.R0)[Measure.R0], 1e-7);
    }

    /// <summary>The value is the largest eigenvalue of the next-generation operator on 121 Fourier modes.</summary>
    [Fact]
    public void Seasons_and_a_fixed_latent_period_go_together()
    {
        var model = M(
            Steady.Replace("infected I", "state E = 0; infected E, I")
                + "let new = 0.3*(1 + 0.7*cos(2*pi*t/50))*S*I; S -> E : new; E -> I : exp(-6*μ)*new(t - 6); E -> : μ*E"
        );
        Close(1.1980243793, model.R0(), 1e-7);
    }

    [Fact]
    public void The_larger_of_two_close_multipliers_decides()
    {
        var model = M(
            "state S = 1, I = 0, J = 0; infected I, J; let season = 1 + cos(2*pi*t/7);"
                + "S -> I : 0.4*season*S*I; S -> J : 0.0201*season*S*J; I -> : 0.2*I; J -> : 0.01*J"
        );
        Close(2.01, model.R0(), 1e-7);
    }

    [Theory]
    [InlineData("S -> I : β*(2 + sin(t) + sin(sqrt(2)*t))*S*I", "no common multiple")]
    [InlineData("let new = β*(2 + sin(t))*S*I; S -> I : new; I -> : exp(-0.21*3)*new(t - 3)", "in stages")]
    [InlineData("S -> I : β*S*I; at 5 every 30 : I = I + 0.001", "no disease-free cycle")]
    [InlineData("S -> I : β*S*I + 0.001*sin(t)^2", "no disease-free")]
    [InlineData("S -> I : β*S*I; at 5 every 30 until 100 : S = S/2", "WithoutEvents")]
    public void What_has_no_periodic_threshold_is_refused(string text, string cause) =>
        Mentions(Assert.Throws<AnalysisException>(() => M(Steady + text).R0()).Message, cause);

    [Fact]
    public void A_seasonal_model_rests_only_where_nobody_is_infected()
    {
        var model = M(Seasonal);
        Assert.True(Assert.Single(model.Equilibria()) is { IsDiseaseFree: true, IsStable: true });
        Assert.False(Assert.Single(model.With(("b0", 0.3), ("b1", -0.8)).Equilibria()).IsStable);
        Mentions(Assert.Throws<AnalysisException>(model.Endemic).Message, "periodic");
    }

    [Theory]
    [InlineData("S -> I : if(t < 30, β, β/2)*S*I")]
    [InlineData("S -> I : β*exp(-t/100)*(1 + sin(t))*S*I")]
    [InlineData("input x; S -> I : β*x*S*I")]
    public void Every_display_of_a_frozen_rate_says_so(string text)
    {
        var model = M(Steady + text);
        model = text.StartsWith("input", StringComparison.Ordinal) ? model.With("x", [0, 10], [1, 3]) : model;
        Close(0.5 / 0.21, model.R0(), 1e-13);
        Table[] tables =
        [
            ResultViews.Of(model.NextGeneration()),
            ResultViews.Of(model.Elasticities()),
            ResultViews.Of(model.Equilibria()),
            ResultViews.Of([model.Endemic()]),
            ResultViews.Of(model.Branches("β", 0.1, 1)),
            ResultViews.Of(model.HopfPoints("β", 0.1, 1)),
            OrbitViews.Of(model.Orbits("β", 0.1, 1)),
        ];
        Assert.All(tables, table => Mentions(table.ToString(), "frozen as they are at t = 0"));
    }
}
