using System.Text;

namespace EpiNotebooks;

/// <summary>A forecast in the quantile format of the forecast hubs.</summary>
internal static class HubCsv
{
    private const string Header =
        "reference_date,horizon,target,target_end_date,location,output_type,output_type_id,value\n";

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

        var lastKnown = LastDay(past, past.Reported()[^1]);
        var reference = referenceDate ?? lastKnown;
        var firstHorizon = 1 - ReportsBetween(lastKnown, reference, NextReports.UsualStep(past));
        var quantiles = Array.ConvertAll(Outlook.HubShares, forecast.Quantile);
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

    private static DateOnly LastDay(Observation reports, int row)
    {
        var isItsOwnDate = reports.Periods is null || reports.DatedByEnd && !reports.Periods[row].IsStated;
        return reports.DateOf(isItsOwnDate ? reports.Times[row] : reports.Interval(row).End - 1)!.Value;
    }

    private static int ReportsBetween(DateOnly lastKnown, DateOnly reference, double step)
    {
        var days = reference.DayNumber - lastKnown.DayNumber;
        var reports = (int)Math.Round(days / step);
        // Months differ in length by up to three days.
        var slack = step >= 28 ? 3 * Math.Abs(reports) : 0;
        return Math.Abs(days - reports * step) <= slack
            ? reports
            : throw new InputException(
                $"the reference date is {Series.Iso(reference)}, but must be the last day of a report. "
                    + $"They end every {Numbers.Text(step)} days from {Series.Iso(lastKnown)}"
            );
    }
}
