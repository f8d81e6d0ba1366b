using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EpiNotebooks.Tests;

/// <summary>Positives out of a number tested. A constant chance with an even prior has closed forms.</summary>
public class PositivesTests
{
    private static readonly Model Steady = M("param p = 0.5; state x = 0; -> x : p");
    private static readonly Uncertainty Even = new Uncertainty().With("p", 0, 1);
    private static readonly DateOnly Monday = new(2024, 11, 4);

    // 60 of 300 in all, so the posterior is Beta(61, 241).
    private static readonly int[] Tested = [50, 100, 20, 130];
    private static readonly Observation Survey = Level(12, 18, 3, 27).OutOf([50, 100, 20, 130]);

    [Fact]
    public void The_fit_is_the_pooled_share_with_its_likelihood_ratio_interval()
    {
        var fit = Steady.Fit(Survey, ("p", 0, 1));
        Close(0.2, fit["p"], 1e-4);
        Close([10, 20, 4, 26], fit.Predict().Expected, 1e-4);
        foreach (var end in new[] { fit.Estimates["p"].Low, fit.Estimates["p"].High })
            Near(3.841, 2 * (Binomial.PMFLn(0.2, 300, 60) - Binomial.PMFLn(end, 300, 60)), 0.03);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("0*p")]
    public void The_posterior_is_a_beta_distribution_in_lanes_and_without(string lag)
    {
        var posterior = Steady.Posterior([Survey with { Lag = lag }], Even);
        Close(Beta.InvCDF(61, 241, 0.025), posterior.Estimates["p"].Low, 0.03);
        Close(Beta.InvCDF(61, 241, 0.975), posterior.Estimates["p"].High, 0.03);
        var ways = Tested.Zip(Survey.Values, (n, y) => SpecialFunctions.BinomialLn(n, (int)y)).Sum();
        Near(ways + SpecialFunctions.BetaLn(61, 241), posterior.LogEvidence, 0.1);
    }

    [Fact]
    public void A_forecast_keeps_the_last_number_tested_and_says_so()
    {
        var forecast = Steady.Posterior([Survey], Even).Forecast(2);
        Assert.Contains(forecast.Warnings, warning => warning.Contains("assumes 130 tested"));
        Near(BetaBinomialQuantile(130, 0.9), forecast.Quantile(0.9)[0], 1);

        var planned = forecast.OutOf([1000, 10]);
        Assert.Empty(planned.Warnings);
        Near(BetaBinomialQuantile(1000, 0.9), planned.Quantile(0.9)[0], 4);
        Near(BetaBinomialQuantile(10, 0.5), planned.Quantile(0.5)[1], 0);
        Rejected(() => forecast.OutOf([10]), "2 reports, but 1 number tested");
        Rejected(() => forecast.OutOf(double.NaN), "is missing");
    }

    [Fact]
    public void Scores_use_the_true_numbers_tested_and_so_does_the_baseline()
    {
        var truth = Level(10, 20, 4, 26, 200).OutOf([50, 100, 20, 130, 1000]);
        var forecast = Steady.Posterior([truth.Until(4)], Even, draws: 1000).Forecast(1);
        foreach (var score in new[] { forecast.Score(truth)[0], Steady.Backtest([truth], Even, 4, 1).Score()[0] })
        {
            Near(BetaBinomialQuantile(1000, 0.5), score.Median, 5);
            // The share never changed, so the baseline is exact.
            Near(0, score.BaselineWis, 1e-9);
        }
        Rejected(() => forecast.Score(Level(10, 20, 4, 26, 200)), "only one has numbers tested");
    }

    [Fact]
    public void Numbers_tested_are_matched_by_date_and_none_of_none_is_left_out()
    {
        var positives = Series.Of("positive", [7, 0, double.NaN, 14], Monday, every: 7);
        var tested = Series.Of("tested", [999, 100, 0, double.NaN, 200], Monday.AddDays(-7), every: 7);
        var weekly = Observation.Count("p", positives).OutOf(tested);
        Assert.Equal([7, double.NaN, double.NaN, 14], weekly.Values);
        var fit = Steady.Fit(weekly, ("p", 0.001, 1));
        Close(0.01, fit["p"], 1e-4);
        Assert.All(fit.Predict().Band, band => Assert.InRange(band.High, 0, 30));
    }

    [Fact]
    public void Tables_give_the_numbers_tested_and_charts_the_shares()
    {
        var forecast = Steady.Posterior([Survey], Even, draws: 400).Forecast(1);
        Mentions(DataViews.Of(Survey).ToString(), "tested", "27 | 130");
        Mentions(PosteriorViews.Of(forecast).ToString(), "| tested", "| 130", "assumes 130 tested");
        foreach (var chart in new[] { Steady.Fit(Survey, ("p", 0, 1)).Plot(), forecast.Plot() })
            Mentions(ChartOutput.Json(chart), "share of those tested", "[0.24,0.18,0.15,");
    }

    [Fact]
    public void Bad_data_are_refused_with_their_cause()
    {
        Rejected(() => Level(3, 12).OutOf(10), "is 12 at t = 2", "more than the 10 tested");
        Rejected(() => Level(3, 4).OutOf([10, double.NaN]), "is 4 at t = 2", "no number tested");
        Rejected(() => Level(3, 4).OutOf(10.5), "10.5", "whole number");
        Rejected(() => Level(3, 4).OutOf(Series.Of("n", [9, 9], Monday)), "no dates");
        Rejected(() => Steady.Fit(Level(0.3, 0.4).OutOf(10), ("p", 0, 1)), "0.3", "not their share");
        Rejected(() => Steady.Fit(Level(3, 4) with { Noise = Noise.Binomial }, ("p", 0, 1)), "OutOf(tested)");
        Rejected(() => Steady.Fit(Survey with { Values = [1, 1, 21, 1] }, ("p", 0, 1)), "more than the 20 tested");
        Rejected(() => Steady.Fit(Survey with { Spread = "2" }, ("p", 0, 1)), "binomial noise has none");
        Rejected(() => Steady.Fit(Survey, ("p", 0, 1)).Bootstrap(poisson: true), "above its numbers tested");
    }

    [Fact]
    public void A_quantity_that_is_no_probability_is_refused()
    {
        const string Cause = "must be from 0 to 1";
        Rejected(() => Survey.Expected(Steady.With(("p", 3))), "\"p\" is 3 at t = 1", Cause);
        Mentions(Assert.Throws<AnalysisException>(() => Steady.Fit(Survey, ("p", 2, 9))).Message, Cause);
        var tooHigh = new Uncertainty().With("p", 2, 9);
        Mentions(Assert.Throws<AnalysisException>(() => Steady.Posterior([Survey], tooHigh)).Message, Cause);
        var partly = Steady.Posterior([Survey], new Uncertainty().With("p", -0.5, 1.5), draws: 400);
        Assert.Contains(partly.Warnings, warning => warning.Contains(Cause));
    }

    private static Observation Level(params double[] positives) =>
        Observation.Level("p", positives.Select((_, row) => row + 1.0), positives);

    private static int BetaBinomialQuantile(int tested, double share) =>
        Enumerable
            .Range(0, tested + 1)
            .First(count =>
                (
                    share -= Math.Exp(
                        SpecialFunctions.BinomialLn(tested, count)
                            + SpecialFunctions.BetaLn(61 + count, 241 + tested - count)
                            - SpecialFunctions.BetaLn(61, 241)
                    )
                ) <= 0
            );
}
