namespace EpiNotebooks;

/// <summary>Posteriors, and the forecasts, scores and comparisons that come from them, as tables.</summary>
internal static class PosteriorViews
{
    public static Table Of(Posterior posterior)
    {
        var problem = posterior.Problem;
        var values = problem.Observations.Sum(each => each.Reported().Length);
        return new(
            ["", "median", "95% credible interval", "95% of the prior"],
            posterior.Estimates.Zip(problem.Priors.Marginals, (estimate, prior) =>
                new[]
                {
                    PlainFormula.Name(estimate.Name),
                    SweepViews.Value(estimate),
                    SweepViews.Interval(estimate),
                    Range(prior.Quantile(0.025), prior.Quantile(0.975)),
                }
            )
        )
        {
            Caption =
                $"Posterior from {Numbers.Count(values, "value")}: {Numbers.Count(posterior.Samples.Count, "draw")}, "
                + $"log evidence {ReadableNumbers.Text(posterior.LogEvidence, "0.0")}",
            Notes = [.. problem.Notes.Select(note => $"Note: {note}."), .. Caveats.Of(posterior.Warnings)],
        };
    }

    public static Table Of(Forecast forecast)
    {
        var (reports, medians) = (forecast.Reports, forecast.Quantile(0.5));
        var (inner, outer) = (Ranges(0.25, 0.75), Ranges(0.025, 0.975));
        string[] headings = [reports.Origin is null ? "t" : "date", "median", "50% interval", "95% interval", "tested"];
        var columns = reports.Tested is null ? 4 : 5;
        return new(headings.Take(columns), forecast.Times.Select((time, row) => Row(time, row).Take(columns)))
        {
            Caption = forecast.ToString(),
            Notes = Caveats.Of(forecast.Warnings),
        };

        object?[] Row(double time, int row) =>
            [
                reports.DateOf(time) is { } date ? Series.Iso(date) : time,
                Numbers.Round(medians[row], 3),
                inner[row],
                outer[row],
                reports.Tested?[row],
            ];

        string[] Ranges(double low, double high) => [.. forecast.Quantile(low).Zip(forecast.Quantile(high), Range)];
    }

    public static Table Of(Scores scores)
    {
        var byHorizon = scores
            .GroupBy(score => score.Horizon)
            .OrderBy(group => group.Key)
            .Select(group => Row(Numbers.Text(group.Key), new(group)));
        return new(
            ["reports ahead", "forecasts", "WIS", "WIS ÷ baseline's", "in the 50% interval", "in the 95% interval"],
            byHorizon.Append(Row("all", scores))
        )
        {
            Caption = "Weighted interval scores: lower is better",
            Notes = Caveats.Of(scores.Warnings),
        };

        static object[] Row(string horizon, Scores some) =>
            [
                horizon,
                some.Count,
                Numbers.Round(some.Wis, 3),
                double.IsFinite(some.RelativeWis) ? Math.Round(some.RelativeWis, 2) : "undefined",
                ReadableNumbers.Text(some.Coverage50, "0%"),
                ReadableNumbers.Text(some.Coverage95, "0%"),
            ];
    }

    public static Table Of(UncertainComparison comparison) => Of(comparison.Results, comparison.Warnings);

    public static Table Of(IEnumerable<UncertainResult> results, IEnumerable<string> warnings)
    {
        var all = results.ToArray();
        var columns = all.Any(result => result.Infections.IsDefined) ? 6 : 3;
        string[] headings = ["scenario", "peak", "time of the peak", "infections", "averted", "share averted"];
        return new(headings.Take(columns), all.Select(result => Row(result).Take(columns)))
        {
            Caption = "Medians, with the middle 95% of the draws",
            Notes = Caveats.Of(warnings),
        };

        static object[] Row(UncertainResult result) =>
            [
                result.Name,
                WithRange(result.Peak, Rounded),
                WithRange(result.PeakTime, Rounded),
                WithRange(result.Infections, Rounded),
                // What is left of a difference between equal numbers is the solver's error.
                WithRange(result.Averted, value =>
                    Rounded(Math.Abs(value) < 1e-6 * result.Infections.Value ? 0 : value)
                ),
                WithRange(result.ShareAverted, value => ReadableNumbers.Text(Math.Round(value, 3) + 0.0, "0.0%")),
            ];
    }

    /// <summary>The interval goes under the median, or the table would be wider than a page.</summary>
    private static object WithRange(Estimate estimate, Func<double, string> text)
    {
        if (!estimate.IsDefined)
            return "undefined";
        var (median, low, high) = (text(estimate.Value), text(estimate.Low), text(estimate.High));
        return low == high
            ? median
            : new RichCell(Html.Text($"{median}\n({low} to {high})"), $"{median} ({low} to {high})");
    }

    private static string Range(double low, double high) => $"{Rounded(low)} to {Rounded(high)}";

    private static string Rounded(double value) => Table.Grouped(Numbers.Round(value, 3));
}
