namespace EpiNotebooks.Tests;

public class BifurcationTests
{
    internal const string NormalForm = """
        param m = 0, s = -1, w = 2; state x = 0.01, y = 0; let r = x^2 + y^2
        x' = m*x - w*y + s*x*r; y' = w*x + m*y + s*y*r
        """;

    [Theory]
    [InlineData(1e-6, 1e-3)]
    [InlineData(0, 1)]
    [InlineData(1e-9, 1e3)]
    [InlineData(1.01e-4, 1.02e-4)]
    public void Pawelek_s_Hopf_point_matches_the_reference_on_any_range(double from, double to)
    {
        var diagram = Papers.Pawelek2014.Branches("β", from, to);
        var hopf = Assert.Single(diagram.HopfPoints);
        Close(1.01890165e-4, hopf.Value, 1e-8);
        Close(0.27080128, hopf.Omega, 2e-8);
        Assert.True(hopf.IsSupercritical);
        Assert.Equal(2, diagram.Branches.Count);
        Assert.Empty(diagram.Warnings);
        Close(from < 2e-7 ? [2e-7] : [], diagram.BranchPoints.Select(point => point.Value), 1e-10);
    }

    [Theory]
    [InlineData("state S = 99, I = 1, R = 0")]
    [InlineData("state R = 0, I = 1, S = 99")]
    public void A_closed_population_has_its_disease_free_branch(string states)
    {
        var diagram = M($"param β = 0.5; {states}; infected I; S -> I : β*S*I/100; I -> R : 0.2*I; R -> S : 0.01*R")
            .Branches("β", 0, 0.8);
        Assert.Equal(2, diagram.Branches.Count);
        Close([0.2], diagram.BranchPoints.Select(point => point.Value));
    }

    [Fact]
    public void Immunity_of_fixed_length_gives_two_equilibria_at_every_delay()
    {
        var model = M(
            "param τ = 10; state S = 0.99, I = 0.01, R = 0; history I = 0; infected I; "
                + "S -> I : S*I; I -> R : 0.3*I; R -> S : 0.3*I(t - τ)"
        );
        foreach (var delay in new[] { 10, 16.85, 36.85 })
            Close([0, 0.7 / (1 + 0.3 * delay)], model.With(("τ", delay)).Equilibria().Select(each => each["I"]));
        Assert.Empty(model.Branches("τ", 0, 60).Warnings);
    }

    [Fact]
    public void Nicholson_s_blowflies_have_no_Hopf_point_where_there_are_no_flies()
    {
        var gain = 0.175 * (Math.Log(8 / 0.175) - 1);
        var omega = Math.Sqrt(gain * gain - 0.175 * 0.175);
        var first = Math.Acos(-0.175 / gain) / omega;
        var flies = M("param τ = 15; state N = 100; -> N : 8*N(t - τ)*exp(-N(t - τ)/600); N -> : 0.175*N");
        Close([first, first + Math.Tau / omega], flies.HopfPoints("τ", 0, 20).Select(point => point.Value), 1e-9);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(0.3)]
    public void The_Lyapunov_coefficient_of_the_normal_form_is_exact(double cubic)
    {
        var hopf = Assert.Single(M(NormalForm).With(("s", cubic)).HopfPoints("m", -1, 1));
        Near(0, hopf.Value, 1e-12);
        Close(2 * cubic / 2, hopf.L1, 1e-10);
    }

    [Theory]
    [InlineData("param b = 1; state x = 1, y = 1; x' = 1 - (b + 1)*x + x^2*y; y' = b*x - x^2*y", "b", 1, 3)]
    [InlineData(
        "param b = 1; state x = 1, y = 1, z = 5; x' = 1 - (b + 1)*x + x^2*y; y' = b*x - x^2*y; z' = x - 1",
        "b",
        1,
        3
    )]
    [InlineData(null, "β", 1e-5, 1e-3)]
    public void A_supercritical_point_has_the_predicted_small_cycle_just_past_it(
        string? text,
        string parameter,
        double from,
        double to
    )
    {
        var model = text is null ? Papers.Pawelek2014 : M(text);
        var hopf = Assert.Single(model.HopfPoints(parameter, from, to));
        Assert.True(hopf.IsSupercritical);

        var past = model.With((parameter, hopf.Value * 1.004));
        var growth = past.Equilibria()[^1].Eigenvalues[0].Real;
        var share = hopf.Equilibrium.Linearization.Mode(new(0, hopf.Omega))[0].Magnitude;
        var first = model.States[0];
        var start = past.With([
            .. model.States.Select(state => (state, state == "z" ? 0 : 1.01 * hopf.Equilibrium[state])),
        ]);
        var run = start.Simulate(12 / growth);
        var swing =
            run.Peak(first, from: run.End - 2 * hopf.Period).Value
            - run.Trough(first, from: run.End - 2 * hopf.Period).Value;
        Close(4 * share * Math.Sqrt(-growth / (hopf.L1 * hopf.Omega)), swing, 0.02);
    }

    [Fact]
    public void Lorenz_s_Hopf_points_are_subcritical_and_no_small_cycle_follows()
    {
        var model = M(
            "param r = 25; state x = 8.1, y = 8, z = 24; x' = 10*(y - x); y' = x*(r - z) - y; z' = x*y - 8/3*z"
        );
        var points = model.HopfPoints("r", 0.5, 30);
        Close([470 / 19.0, 470 / 19.0], points.Select(point => point.Value), 1e-10);
        Assert.All(points, point => Assert.False(point.IsSupercritical));
        Assert.True(model.Simulate(1000).Trough("x").Value < 0);
    }

    [Fact]
    public void A_branch_goes_round_both_folds_of_an_S()
    {
        var diagram = M("param p = 0; state x = 0; x' = p + x - x^3").Branches("p", -1, 1);
        Assert.Single(diagram.Branches);
        Close([-2 / Math.Sqrt(27), 2 / Math.Sqrt(27)], diagram.Folds.Select(fold => fold.Value), 1e-12);
        Assert.All(diagram.Branches[0].Points.Where(point => Math.Abs(point.Equilibrium["3*x^2"] - 1) > 1e-6), point =>
            Assert.Equal(point.Equilibrium["3*x^2"] > 1, point.Equilibrium.IsStable)
        );
    }

    [Fact]
    public void A_closed_branch_is_traced_once()
    {
        var diagram = M("param p = 0; state x = 0; x' = 1 - p^2 - (x - 3)^2").Branches("p", -2, 2);
        Assert.Single(diagram.Branches);
        Close([-1, 1], diagram.Folds.Select(fold => fold.Value), 1e-12);
    }

    [Fact]
    public void A_backward_bifurcation_has_its_fold()
    {
        var model = M("param β = 1; state S = 0.99, I = 0.01; infected I; S -> I : β*S*I*(1 + 3*I); I -> S : I");
        var diagram = model.Branches("β", 0.1, 3);
        Close(0.75, Assert.Single(diagram.Folds).Value, 1e-12);
        Close(1, Assert.Single(diagram.BranchPoints).Value, 1e-10);
        Assert.Empty(diagram.Warnings);
    }

    [Fact]
    public void Two_crossings_close_together_are_both_found()
    {
        var model = M(NormalForm.Replace("param m = 0,", "let m = 1e-6 - (p - 3.21)^2; param p = 0,"));
        Close([3.209, 3.211], model.HopfPoints("p", 0, 10).Select(point => point.Value), 1e-10);
    }

    [Fact]
    public void Neither_a_neutral_saddle_nor_a_centre_is_a_Hopf_point()
    {
        Assert.Empty(M("param p = 0; state x = 1, y = 1; x' = p*x + y; y' = x").HopfPoints("p", -1, 1));
        Assert.Empty(M("param p = 1; state x = 1, y = 2; x' = x*(p - y); y' = y*(x - 1)").HopfPoints("p", 0.5, 2));
    }

    [Fact]
    public void A_line_of_disease_free_states_loses_stability_at_the_threshold() =>
        Close(0.2, Assert.Single(M(AccuracyTests.Sir).Branches("β", 0, 1).BranchPoints).Value, 1e-8);

    [Fact]
    public void The_Hopf_curve_is_Pawelek_s_equation_9_and_the_map_agrees()
    {
        var model = Papers.Pawelek2014.With(("μ2", 0.2), ("α", 1e-4));
        var map = model.StabilityMap(("μ3", 0.05, 5), ("β", 1e-8, 1));
        var curve = Assert.Single(map.HopfCurve.Pieces);
        Assert.All(curve, point =>
            Close(
                model.With(("μ3", point.X))["γ/S*exp((ρ + γ + τ)*(ρ + γ)*(ρ*μ3 + γ*μ2)/(γ*ρ*(ρ*μ3 - μ2*(ρ + τ))))"],
                point.Y,
                1e-8
            )
        );
        Assert.Equal((5, 1), (curve.Max(point => point.X), curve.Max(point => point.Y)));
        Assert.Equal(
            [Outcome.DiseaseFree, Outcome.Steady, Outcome.NoneStable, Outcome.Steady],
            [map[3, 1e-7], map[3, 1e-5], map[3, 1e-2], map[0.3, 1]]
        );
    }

    [Fact]
    public void A_bad_range_is_named()
    {
        Rejected(() => Papers.Pawelek2014.HopfPoints("β", 2, 1), "range of β");
        Rejected(() => Papers.Pawelek2014.HopfPoints("bta", 1, 2), "'β'");
        Rejected(() => Papers.Pawelek2014.HopfCurve(("β", 1, 2), ("beta", 1, 2)), "both axes");
    }
}
