using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using static EpiNotebooks.Tests.ChartTests;

namespace EpiNotebooks.Tests;

public class PosteriorDisplayTests
{
    private static readonly Model Steady = M("param a = 1, b = 1; state S = 1e3, I = 0; infected I; S -> I : a");

    private static readonly Observation Cases = Observation.Count(
        "S -> I",
        Series.Of("<b>cases", [70, 55, 81, 66, 72, 60], new DateOnly(2024, 11, 3), every: 7)
    ) with
    {
        Noise = Noise.Poisson,
    };

    // The data say nothing of b, so every display has a warning to show.
    private static readonly Uncertainty Priors = new Uncertainty()
        .With("a", new Normal(10, 2))
        .With("b", new LogNormal(0, 2));

    private static readonly Posterior Known = Steady.Posterior([Cases.Until(21)], Priors, draws: 400);

    [Fact]
    public void Tables_and_charts_carry_the_warnings_and_keep_names_as_text()
    {
        var forecast = Known.Forecast(2);
        string[] shown =
        [
            PosteriorViews.Of(Known).ToHtml(),
            PosteriorViews.Of(forecast).ToHtml(),
            PosteriorViews.Of(forecast.Score(Cases)).ToHtml(),
            .. new[] { Known.Plot(), Known.PlotPairs(), Known.PlotPriors(), forecast.Plot() }.Select(ChartOutput.Json),
        ];
        Assert.All(shown, text => Mentions(text, "next to nothing about b"));
        Assert.All(shown, text => Assert.DoesNotMatch("<b>|u003Cb", text));
    }

    [Fact]
    public void A_fan_opens_from_the_last_report_and_rings_only_what_came_later()
    {
        var forecast = Known.Forecast(2);
        var figure = Figure(forecast.Plot(truth: Cases));
        var median = Named(figure, "median").Single();
        Assert.Equal(["2024-11-17", "2024-11-24", "2024-12-01"], median["x"].AsArray().Select(date => (string)date));
        Assert.Equal([81, .. forecast.Quantile(0.5)], Values(median["y"]));
        Assert.Equal(forecast.Quantile(0.975)[1], Values(Named(figure, "95% interval").Single()["y"])[3]);
        Assert.Equal([66, 72, 60], Values(Named(figure, "what came").Single()["y"]).Where(double.IsFinite));
    }

    [Fact]
    public void A_prior_is_drawn_as_its_density_on_an_axis_that_suits_it()
    {
        var figure = Figure(Known.PlotPriors());
        var normal = Named(figure, "prior").First();
        Assert.All(Values(normal["x"]).Zip(Values(normal["y"])).ToArray()[1..^1], point =>
            Near(Math.Exp(-Math.Pow(point.First - 10, 2) / 8), point.Second, 1e-3)
        );
        Assert.Null(figure["layout"]["xaxis"]["type"]);
        Assert.Equal("log", (string)figure["layout"]["xaxis2"]["type"]);
    }

    [Fact]
    public void A_pair_plot_keeps_each_draw_together()
    {
        var cloud = Figure(Known.PlotPairs("b", "a"))["data"][1];
        Close(Known.Samples["b"], Values(cloud["x"]), 1e-5);
        Close(Known.Samples["a"], Values(cloud["y"]), 1e-5);
        Rejected(() => Known.PlotPairs("c"), "'c'");
    }

    [Fact]
    public void A_backtest_draws_fans_that_do_not_overlap_and_scores_by_horizon()
    {
        var backtest = Steady.Backtest([Cases], Priors, first: 2, ahead: 2, draws: 100);
        var starts = Named(Figure(backtest.Plot()), "median").Select(trace => (string)trace["x"][0]);
        Assert.Equal(["2024-11-10", "2024-11-24"], starts);
        Mentions(PosteriorViews.Of(backtest.Score()).ToString(), "\n1 | 4 |", "\n2 | 3 |", "\nall | 7 |");
    }

    [Fact]
    public void A_comparison_over_draws_shows_intervals()
    {
        var draws = Samples.Of(("a", [1.0, 2, 3]));
        var comparison = Steady.Compare("I", until: 10, draws, Scenario.Scale("a", 0.5, from: 4).Named("half"));
        Mentions(PosteriorViews.Of(comparison).ToString(), "| 20 (10 to 30) | 0 | 0.0%", "| 6 (3 to 9) | 30.0%");
        Close(14, Values(Named(Figure(comparison.Plot()), "half").First()["y"])[^1], 1e-5);
    }

    private static IEnumerable<JsonNode> Named(JsonNode figure, string name) =>
        figure["data"].AsArray().Where(trace => (string)trace["name"] == name);
}
