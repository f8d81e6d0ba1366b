using System.Globalization;
using MathNet.Numerics.Distributions;

namespace EpiNotebooks.Tests;

public sealed class ForecastTests : IDisposable
{
    private static readonly Model Steady = M("param a = 1; state x = 0; -> x : a");
    private static readonly Uncertainty GammaPrior = new Uncertainty().With("a", new Gamma(2, 1));
    private static readonly DateOnly Sunday = new(2024, 11, 3);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Poisson_counts_are_forecast_by_the_negative_binomial()
    {
        var forecast = Steady.Posterior([Weekly(70, 55, 81)], GammaPrior).Forecast(ahead: 2);
        Assert.Equal([21, 28], forecast.Times);
        foreach (var share in new[] { 0.025, 0.25, 0.5, 0.9 })
            Assert.All(forecast.Quantile(share), found => Near(ExactQuantile([70, 55, 81], share), found, 1));
    }

    [Fact]
    public void The_score_is_the_weighted_sum_of_interval_scores()
    {
        // Of the draws 1 to 1,000, the quantile q is 1000q.
        var outlook = new Outlook([.. Enumerable.Range(1, 1000).Select(draw => (double)draw)]);
        double[] alphas = [0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
        foreach (var value in new double[] { -50, 130, 500, 980, 4000 })
        {
            var intervals = alphas.Sum(alpha => alpha / 2 * IntervalScore(alpha, value));
            Close((Math.Abs(value - 500) / 2 + intervals) / 11.5, outlook.Score(value), 1e-12);
        }
        Assert.Equal([false, true, true, false], new[] { 249, 250, 750, 751 }.Select(x => outlook.Covers(x, 0.5)));

        static double IntervalScore(double alpha, double value)
        {
            var (low, high) = (500 * alpha, 1000 - 500 * alpha);
            return high - low + 2 / alpha * (Math.Max(0, low - value) + Math.Max(0, value - high));
        }
    }

    [Fact]
    public void The_baseline_walks_from_the_last_value_by_the_past_changes()
    {
        var outlooks = FlatBaseline.After(Weekly(10, 20, 10, 20), null, next: Weekly(0, 0, 0));
        Assert.Equal([10, 20, 30], new[] { 0.25, 0.5, 0.75 }.Select(outlooks[0].Quantile));
        Assert.Equal([0, 20, 40], new[] { 0.1, 0.5, 0.9 }.Select(outlooks[1].Quantile));
        Assert.Equal(0, outlooks[2].Quantile(0));
    }

    [Fact]
    public void The_baseline_learns_from_earlier_data_and_never_from_later()
    {
        var all = Observation.Count("-> x", Series.Of("cases", [94, 97, 100, 100, 900, 5], Sunday.AddDays(-14), 7));
        var outlook = FlatBaseline.After(Weekly(100, 100), all, next: Weekly(0))[0];
        Assert.Equal([97, 103], new[] { outlook.Quantile(0), outlook.Quantile(1) });
    }

    [Fact]
    public void Scores_match_the_truth_by_date_and_pool_as_a_ratio_of_means()
    {
        var forecast = Steady.Posterior([Weekly(70, 55, 81)], GammaPrior, draws: 400).Forecast(3);
        var truth = Observation.Count("-> x", Series.Of("cases", [66, double.NaN, 200], Sunday.AddDays(21), 7));
        var scores = forecast.Score(truth);
        Assert.Equal([(1, 66.0, true), (3, 200.0, false)], scores.Select(s => (s.Horizon, s.Observed, s.In95)));

        var pooled = new Scores([new(1, 0, 0, 0, 1, 10, true, true), new(1, 0, 0, 0, 5, 2, false, true)]);
        Assert.Equal([3, 0.5, 0.5, 1], new[] { pooled.Wis, pooled.RelativeWis, pooled.Coverage50, pooled.Coverage95 });
    }

    [Fact]
    public void Each_origin_of_a_backtest_has_the_exact_forecast_of_the_data_known_by_then()
    {
        double[] counts = [70, 55, 81, 95, 120, 110, 60];
        var backtest = Steady.Backtest([Weekly(counts)], GammaPrior, first: 2, ahead: 2, every: 2, draws: 4000);
        Assert.Equal([14, 28, 42], backtest.Forecasts.Select(forecast => forecast.Times[0]));
        foreach (var (forecast, known) in backtest.Forecasts.Zip([2, 4, 6]))
            Near(ExactQuantile(counts[..known], 0.75), forecast.Quantile(0.75)[0], 1);
        Assert.Equal([81, 95, 120, 110, 60], backtest.Score().Select(score => score.Observed));
    }

    [Fact]
    public void Later_data_change_no_earlier_forecast_even_through_a_default_prior()
    {
        double[][] Quantiles(double last) =>
            [
                .. Steady
                    .Backtest([Weekly(7, 5, 8, 9, last) with { Noise = Noise.LeastSquares }], GammaPrior, 3, draws: 200)
                    .Forecasts.Select(forecast => forecast.Quantile(0.9)),
            ];
        Assert.Equal(Quantiles(6), Quantiles(1e6));
    }

    [Fact]
    public void A_backtest_warns_that_an_input_tells_the_future()
    {
        var model = M("param a = 1; input news; state x = 0; -> x : a*news").With("news", [0, 100], [1, 1]);
        var backtest = model.Backtest([Weekly(7, 5, 8)], GammaPrior, first: 2, draws: 100);
        Mentions(Assert.Single(backtest.Warnings), "'news' past their origins");
    }

    [Fact]
    public void The_hub_file_has_23_quantiles_for_each_week_that_ends_on_saturday()
    {
        var forecast = Steady.Posterior([Weekly(70, 55, 81)], GammaPrior, draws: 400).Forecast(4);
        forecast.SaveHubCsv(_scratch.PathOf("hub.csv"), "wk inc flu hosp", "06", referenceDate: new(2024, 11, 30));
        var lines = File.ReadAllLines(_scratch.PathOf("hub.csv"));
        var rows = Array.ConvertAll(lines[1..], line => line.Split(','));

        Assert.Equal(
            "reference_date,horizon,target,target_end_date,location,output_type,output_type_id,value",
            lines[0]
        );
        Assert.Equal(4 * 23, rows.Length);
        Assert.StartsWith("2024-11-30,0,wk inc flu hosp,2024-11-30,06,quantile,0.01,", lines[1]);
        Assert.StartsWith("2024-11-30,3,wk inc flu hosp,2024-12-21,06,quantile,0.99,", lines[^1]);
        Assert.Equal(
            "0.01 0.025 0.05 0.1 0.15 0.2 0.25 0.3 0.35 0.4 0.45 0.5 "
                + "0.55 0.6 0.65 0.7 0.75 0.8 0.85 0.9 0.95 0.975 0.99",
            string.Join(' ', rows[..23].Select(row => row[6]))
        );
        var medians = rows.Where(row => row[6] == "0.5")
            .Select(row => double.Parse(row[7], CultureInfo.InvariantCulture));
        Assert.Equal(forecast.Quantile(0.5), medians);
        Mentions(forecast.ToHubCsv("a, \"b\"", "US"), "\n2024-11-23,1,\"a, \"\"b\"\"\",2024-11-30,US,");
    }

    [Fact]
    public void Dates_that_end_their_weeks_give_the_same_weeks_either_way_and_are_not_guessed()
    {
        var saturdays = Series.Of("cases", [70, 55, 81], new DateOnly(2023, 11, 25), every: 7);
        var plain = Observation.Count("-> x", saturdays);
        var byEnd = plain with { DatedByEnd = true };
        var stated = Observation.Count("-> x", saturdays.Accumulating(Reports.SincePrevious));
        var rising = M("state x = 0; -> x : 2*t");
        Close([49, 147, 245], byEnd.Expected(rising));
        Assert.Equal(stated.Times, byEnd.Times);
        Assert.Equal(plain.Times, (byEnd with { DatedByEnd = false }).Times);

        Mentions(Hub(byEnd), "2023-12-09,1,flu,2023-12-16,");
        Assert.Equal(Hub(stated), Hub(byEnd));
        Rejected(() => Hub(plain), "Saturday 2023-12-09", "DatedByEnd = true", "Reports.UntilNext");
        Mentions(Hub(Observation.Count("-> x", saturdays.Accumulating(Reports.UntilNext))), ",flu,2023-12-22,");
        Rejected(() => Hub(byEnd, new(2023, 12, 2)), "seen its future", "up to 2023-12-09");
    }

    [Fact]
    public void A_hub_gets_no_negative_value()
    {
        var noisy = Weekly(1, 12, 0, 9) with { Noise = Noise.LeastSquares };
        var values = Hub(noisy).Split('\n')[1..^1].Select(line => line.Split(',')[^1]).ToArray();
        Assert.Equal("0", values[0]);
        Assert.DoesNotContain(values, value => value.StartsWith('-'));
        Rejected(() => Hub(Observation.Level("a", Series.Of("change", [-3, 2, -1], Sunday, 7))), "no negative value");
    }

    [Fact]
    public void Monthly_reports_continue_by_the_calendar()
    {
        var months = Series.Read(_scratch.Write("m.csv", "date,cases\n2023-11-01,60\n2023-12-01,62\n2024-01-01,62\n"));
        var data = Observation.Count("-> x", months) with { Spread = "0.001" };
        var forecast = Steady.Posterior([data], GammaPrior, draws: 200).Forecast(2);
        Close([58, 62], forecast.Quantile(0.5), 1e-4);
        Mentions(forecast.ToHubCsv("cases", "IT"), "2024-01-31,1,cases,2024-02-29,", "2024-01-31,2,cases,2024-03-31,");
    }

    [Fact]
    public void Bad_input_names_its_cause()
    {
        var (data, undated) = (Weekly(70, 55, 81), Observation.Count("-> x", [3, 4]) with { Noise = Noise.Poisson });
        var posterior = Steady.Posterior([data], GammaPrior, draws: 100);
        var forecast = posterior.Forecast(2);
        Rejected(() => posterior.Forecast(0), "ahead is 0");
        Rejected(() => posterior.Forecast(1, observation: 1), "1 observation");
        Rejected(() => forecast.Quantile(95), "from 0 to 1");
        Rejected(() => forecast.Score(data), "no value at the times", "2024-11-24");
        Rejected(() => posterior.Predict().Score(data), "Use Forecast");
        Rejected(() => forecast.ToHubCsv("", "US"), "a target");
        Rejected(() => forecast.ToHubCsv("flu", "US", new(2024, 11, 25)), "last day of a report");
        Rejected(() => Steady.Posterior([undated], GammaPrior, draws: 100).Forecast(1).ToHubCsv("flu", "US"), "dates");
        Rejected(() => Steady.Backtest([data], GammaPrior, first: 3), "fewer than the 3");
        Rejected(() => Steady.Backtest([data], GammaPrior, first: 2, every: 0), "every is 0");
        Rejected(() => new Scores([]), "no score");
    }

    private static Observation Weekly(params double[] counts) =>
        Observation.Count("-> x", Series.Of("cases", counts, Sunday, every: 7)) with
        {
            Noise = Noise.Poisson,
        };

    private static string Hub(Observation data, DateOnly? reference = null) =>
        Steady.Posterior([data], GammaPrior, draws: 100).Forecast(1).ToHubCsv("flu", "US", reference);

    /// <summary>A gamma posterior of the daily rate makes next week's count negative binomial.</summary>
    private static int ExactQuantile(double[] weeks, double share)
    {
        var (shape, rate) = (2 + weeks.Sum(), 1 + 7.0 * weeks.Length);
        return Enumerable.Range(0, 1000).First(count => NegativeBinomial.CDF(shape, rate / (rate + 7), count) >= share);
    }
}
