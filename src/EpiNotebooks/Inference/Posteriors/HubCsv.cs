using System.Text;

namespace EpiNotebooks;

/// <summary>A forecast in the quantile format of the forecast hubs.</summary>
internal static class HubCsv
{
    private const string Header =
        "reference_date,horizon,target,target_end_date,location,output_type,output_type_id,value\n";

    private const string IfDatedByEnd = "If each date is the last day of its count, set DatedByEnd = true";

    public static string Of(Forecast forecast, string target, string location, DateOnly? referenceDate)
    {
        var (past, reports) = (forecast.Past, forecast.Reports);
        if (past.Origin is null)
        {
            throw new InputException(
                $"a hub needs dates, and {past.Name} has none. Observe a Series, as from Series.Of"
            );
        }

        if (string.IsNullOrWhiteSpace(target) || string.IsNullOrWhiteSpace(location))
            throw new InputException("a hub needs a target and a location, such as \"wk inc flu hosp\" and \"US\"");

        RequireClearDates(past);
        var lastKnown = LastDay(past);
        var reference = referenceDate ?? lastKnown;
        var firstHorizon = 1 - ReportsBetween(past, reference);
        RequireUnseenFuture(forecast.Posterior.Problem.Observations, reference);
        var quantiles = Quantiles(forecast);
        var csv = new StringBuilder(Header);
        for (var row = 0; row < reports.Times.Count; row++)
        {
            foreach (var (share, values) in Outlook.HubShares.Zip(quantiles))
            {
                string[] cells =
                [
                    Series.Iso(reference),
                    Numbers.Exact(firstHorizon + row),
                    Csv.Cell(target),
                    Series.Iso(LastDay(reports, row)),
                    Csv.Cell(location),
                    "quantile",
                    Numbers.Exact(share),
                    Numbers.Exact(values[row]),
                ];
                csv.AppendJoin(',', cells).Append('\n');
            }
        }
        return csv.ToString();
    }

    /// <summary>
    /// Normal noise reaches below 0, where a count cannot go, so that share of a forecast is put at 0.
    /// </summary>
    private static double[][] Quantiles(Forecast forecast)
    {
        var (past, quantiles) = (forecast.Past, Array.ConvertAll(Outlook.HubShares, forecast.Quantile));
        var canBeNegative = past.Periods is null && past.Values.Any(value => value < 0);
        if (canBeNegative && quantiles[0].Any(value => value < 0))
            throw new InputException($"a hub takes no negative value, but {past.Name} and its forecast have some");
        return Array.ConvertAll(quantiles, values => Array.ConvertAll(values, value => Math.Max(0, value)));
    }

    private static DateOnly LastDay(Observation reports) => LastDay(reports, reports.Reported()[^1]);

    private static DateOnly LastDay(Observation reports, int row) =>
        reports.DateOf(reports.Periods is null ? reports.Times[row] : reports.Interval(row).End - 1)!.Value;

    /// <summary>Whether it is only by default that each count starts on its date.</summary>
    private static bool AssumesStarts(Observation past) =>
        !past.DatedByEnd && past.Periods?[past.Reported()[^1]] is { IsStated: false, Days: > 1 };

    /// <summary>
    /// Hubs date their own data by the last day, so a date that starts no week or month may well be that.
    /// </summary>
    private static void RequireClearDates(Observation past)
    {
        if (!AssumesStarts(past))
            return;
        var dates = past.Times.Select(time => past.DateOf(time)!.Value).ToArray();
        var startWeeks = dates.All(date => date.DayOfWeek is DayOfWeek.Sunday or DayOfWeek.Monday);
        if (startWeeks || dates.All(date => date.Day == 1))
            return;
        throw new InputException(
            $"a hub needs the last day of each count, but {past.Name} does not say which days its count of "
                + $"{dates[^1].DayOfWeek} {Series.Iso(dates[^1])} covers. {IfDatedByEnd}. "
                + "If it is the first, use Accumulating(Reports.UntilNext) on the series"
        );
    }

    private static void RequireUnseenFuture(Observation[] known, DateOnly reference)
    {
        var latest = known.Where(each => each.Origin is not null).MaxBy(LastDay)!;
        if (LastDay(latest) > reference)
        {
            throw new InputException(
                $"the reference date is {Series.Iso(reference)}, but the forecast has seen its future: it knows "
                    + $"{latest.Name} up to {Series.Iso(LastDay(latest))}. "
                    + "Give a later referenceDate, or cut the data with Between"
            );
        }
    }

    private static int ReportsBetween(Observation past, DateOnly reference)
    {
        var (lastKnown, step) = (LastDay(past), NextReports.UsualStep(past));
        var days = reference.DayNumber - lastKnown.DayNumber;
        var reports = (int)Math.Round(days / step);
        // Months differ in length by up to three days.
        var slack = step >= 28 ? 3 * Math.Abs(reports) : 0;
        return Math.Abs(days - reports * step) <= slack
            ? reports
            : throw new InputException(
                $"the reference date is {Series.Iso(reference)}, but must be the last day of a report. "
                    + $"They end every {Numbers.Text(step)} days from {Series.Iso(lastKnown)}"
                    + (AssumesStarts(past) ? $". {IfDatedByEnd}" : "")
            );
    }
}
