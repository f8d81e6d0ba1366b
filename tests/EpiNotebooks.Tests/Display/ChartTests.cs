using System.Text.Json.Nodes;
using Plotly.NET;
using Plotly.NET.CSharp;

namespace EpiNotebooks.Tests;

public class ChartTests
{
    private static readonly Model Flu = Papers.Pawelek2014;

    internal static JsonNode Figure(GenericChart chart) => JsonNode.Parse(ChartOutput.Json(chart));

    internal static double[] Values(JsonNode array) =>
        [.. array.AsArray().Select(value => (double?)value ?? double.NaN)];

    [Fact]
    public void Predictions_of_different_series_are_each_drawn_over_their_own_data()
    {
        var (young, old) = (
            Series.Of("young", [0, 2, 5], new(2020, 1, 6)),
            Series.Of("old", [0, 1, 2], new(2020, 1, 6))
        );
        var fit = M("param a = 3; state x = 0; x' = a")
            .Fit([Observation.Level("2*x", young), Observation.Level("x", old)], [("a", 0, 5)]);

        Assert.Equal(
            [
                [0, 2, 5],
                [0, 1, 2],
            ],
            PointsOf(("a", fit.Predict(0)), ("b", fit.Predict(1)))
        );
        Assert.Equal(
            [
                [0, 2, 5],
            ],
            PointsOf(("a", fit.Predict(0)), ("b", fit.Predict(0)))
        );

        static double[][] PointsOf(params (string, Prediction)[] predictions) =>
            [
                .. Figure(predictions.Plot())["data"]
                    .AsArray()
                    .Where(trace => (string)trace["mode"] == "markers")
                    .Select(trace => Values(trace["y"])),
            ];
    }

    [Fact]
    public void A_time_series_holds_the_exact_peak_and_titles_with_units()
    {
        var figure = Figure(Flu.Simulate(365).Plot("I"));
        Close(40378.04, Values(figure["data"][0]["y"]).Max(), 2e-6);
        Assert.Equal("time (days)", (string)figure["layout"]["xaxis"]["title"]["text"]);
        Assert.Equal("I, infectious (people)", (string)figure["layout"]["yaxis"]["title"]["text"]);
    }

    [Fact]
    public void A_family_has_one_curve_for_each_value()
    {
        var peaks = Figure(Flu.PlotFamily("I", 100, "mu3", 0.5, 1, 2))["data"]
            .AsArray()
            .Select(trace => Values(trace["y"]).Max());
        Assert.Equal([16151.2, 8075.64, 4037.86], peaks);
    }

    [Fact]
    public void A_bifurcation_diagram_marks_the_hopf_point_and_dashes_what_is_unstable()
    {
        var traces = Figure(Flu.Branches("β", 1e-6, 1e-3).Plot("I"))["data"].AsArray();
        Close(1.01890165e-4, Values(traces.Single(trace => (string)trace["name"] == "Hopf point")["x"])[0], 1e-5);
        var solid = traces.Single(trace => (string)trace["line"]?["dash"] == "solid");
        Close(1.01890165e-4, Values(solid["x"]).Max(), 1e-5);
    }

    [Fact]
    public void A_surface_has_the_outcome_at_each_point()
    {
        var surface = Figure(Flu.PlotSurface("R0", m => m.R0(), ("β", 1e-6, 2e-6), ("γ", 0.1, 0.5)))["data"][0];
        Assert.Equal(
            [10, 20, 2],
            new[] { Values(surface["z"][0])[0], Values(surface["z"][0])[^1], Values(surface["z"].AsArray()[^1])[0] }
        );
    }

    [Fact]
    public void A_chart_can_be_restyled_with_plotly_net()
    {
        var chart = Flu.Simulate(10).Plot("I").Titled("mine").WithXAxisStyle<double, double, string>(TitleText: "days");
        Assert.Equal(
            ("mine", "days"),
            (
                (string)Figure(chart)["layout"]["title"]["text"],
                (string)Figure(chart)["layout"]["xaxis"]["title"]["text"]
            )
        );
    }

    [Fact]
    public void XAxis_titles_a_flat_chart_a_users_own_and_a_surface()
    {
        var own = Plotly.NET.CSharp.Chart.Point<int, int, string>([1], [2]);
        var surface = Flu.PlotSurface("R0", m => m.R0(), ("β", 1e-6, 2e-6), ("γ", 0.1, 0.5));
        JsonNode[] axes =
        [
            Figure(Flu.Simulate(10).Plot().XAxis("a < b"))["layout"]["xaxis"],
            Figure(own.XAxis("a < b"))["layout"]["xaxis"],
            Figure(surface.XAxis("a < b"))["layout"]["scene"]["xaxis"],
        ];
        Assert.All(axes, axis => Assert.Equal("a &lt; b", (string)axis["title"]["text"]));
    }

    [Fact]
    public void A_users_arrays_are_plotted_in_the_theme_and_unrounded()
    {
        double[] years = [2020.0001, 2020.0002, 2020.0003];
        int[] seen = [3, 1, 4];
        double[] fitted = [2.5, double.NaN, 1 / 3.0];
        var figure = Figure(Notebook.Plot(years, ("seen & told", seen), ("fitted", fitted)).AsPoints("seen & told"));
        var traces = figure["data"].AsArray();
        Assert.Equal(
            [years, [3, 1, 4], fitted],
            [Values(traces[0]["x"]), Values(traces[0]["y"]), Values(traces[1]["y"])]
        );
        Assert.Equal(["markers", "lines+markers"], traces.Select(trace => (string)trace["mode"]));
        Assert.Equal(["#0072B2", "#D55E00"], traces.Select(trace => (string)trace["line"]["color"]));
        Assert.Equal(Theme.Font, (string)figure["layout"]["font"]["family"]);
        Assert.Equal("2009-06-01", (string)Figure(Notebook.Plot([new DateOnly(2009, 6, 1)], [1]))["data"][0]["x"][0]);
    }

    [Fact]
    public void Arrays_that_cannot_be_plotted_are_refused()
    {
        Rejected(() => Notebook.Plot([1, 2, 3], [1, 2]), "x has 3 values, but y has 2");
        Rejected(() => Notebook.Plot([1, 2], ("a", [1, 2]), ("b", [1])), "'b' has 1");
        Rejected(() => Notebook.Plot(Array.Empty<int>(), Array.Empty<int>()), "empty");
        Rejected(() => Notebook.Plot([1], ["7"]), "y holds a String");
        Rejected(() => Notebook.Plot([1], ("cases", [1])).AsPoints("case"), "Did you mean 'cases'?");
    }

    [Fact]
    public void Users_text_stays_text()
    {
        const string Attack = "</script><img src=x onerror=alert(1)>$x$";
        var model = Model.Parse($"param a_b_c = 1 # {Attack}\nstate x = 1 # <b>\nx -> : a_b_c*x");
        string[] shown =
        [
            ModelView.Markdown(model).Split("<table>")[1],
            ChartOutput.Html(ChartOutput.Json(model.Simulate(1).Plot().Titled(Attack))),
            ChartOutput.Json(Notebook.Plot([Attack], (Attack, [1])).XAxis(Attack)),
            model.Explore("a_b_c").ToHtml(),
            new[] { new { note = Attack } }.ToTable(Attack).ToHtml(),
            ClaimViews.Details(new ClaimBook().At(Attack).NotCheckable(Attack, Attack)).ToHtml(),
        ];
        Assert.All(shown, html => Assert.DoesNotMatch("<img|<b>", html));
    }

    [Fact]
    public void A_model_is_typeset_as_it_was_written() =>
        Mentions(
            Flu.ToLatex().Replace(" ", "").Replace(@"\,", ""),
            @"\frac{dI}{dt}&=\rhoE-\gammaI",
            @"e^{-\alphaT}",
            @"\mu_{3}I"
        );
}
