namespace EpiNotebooks;

/// <summary>Continues an observation's calendar past its last value.</summary>
internal static class NextReports
{
    private const int MostAhead = 1000;
    private const double DaysInMonth = 30.4;

    /// <summary>They come at the usual step and cover the usual period, with as many tested as in the last.</summary>
    public static Observation After(Observation past, int ahead)
    {
        if (ahead is < 1 or > MostAhead)
            throw new InputException($"ahead is {ahead}, but must be from 1 to {MostAhead} reports");
        var rows = past.Reported();
        var (last, step) = (past.Times[rows[^1]], UsualStep(past));
        var period = past.Periods is { } all ? Commonest(rows.Select(row => all[row])) : (Coverage?)null;
        var tested = past.Multiple(rows[^1]);
        if (past.DateOf(last) is { } date && MonthsApart(past, step) is > 0 and var months)
            return ByMonths(past, date, months, ahead, period, tested);
        double[] times = [.. Enumerable.Range(1, ahead).Select(horizon => last + horizon * step)];
        return past.At(times, period is { } usual ? Array.ConvertAll(times, _ => usual) : null, _ => tested);
    }

    /// <summary>The commonest time from one report to the next.</summary>
    public static double UsualStep(Observation past)
    {
        if (Gaps(past) is { Length: > 0 } gaps)
            return Commonest(gaps);
        return past.Periods is [{ Days: > 0 } only, ..]
            ? only.Days
            : throw new InputException($"{past.Name} has only one time, so the time of its next report is unknown");
    }

    /// <summary>Whether two reports this far apart are neighbours. Months differ a little in length.</summary>
    public static bool IsUsual(double gap, double step) =>
        gap < Coverage.UnevenRatio * step && step < Coverage.UnevenRatio * gap;

    public static IEnumerable<string> Warnings(Observation past)
    {
        var (gaps, step) = (Gaps(past), UsualStep(past));
        if (gaps.Count(gap => !IsUsual(gap, step)) > 0.15 * gaps.Length)
        {
            yield return $"the reports of {past.Name} come at uneven times. "
                + $"The forecast is for reports at the commonest step, {Numbers.Text(step)}";
        }
    }

    private static double[] Gaps(Observation past)
    {
        double[] times = [.. past.Times.Distinct().Order()];
        return [.. times.Zip(times.Skip(1), (time, next) => Numbers.Round(next - time, 12))];
    }

    private static T Commonest<T>(IEnumerable<T> items)
        where T : notnull => items.CountBy(item => item).MaxBy(each => each.Value).Key;

    /// <summary>0 unless the reports fall on one day of the month, or on its last.</summary>
    private static int MonthsApart(Observation past, double step)
    {
        var dates = past.Times.Select(time => past.DateOf(time)!.Value).ToArray();
        var keepsItsDay = dates.All(date => date.Day == dates[0].Day) || dates.All(EndsMonth);
        return step >= 28 && keepsItsDay ? (int)Math.Round(step / DaysInMonth) : 0;
    }

    private static bool EndsMonth(DateOnly date) => date.AddDays(1).Day == 1;

    private static Observation ByMonths(
        Observation past,
        DateOnly last,
        int months,
        int ahead,
        Coverage? period,
        double tested
    )
    {
        var atEnds = past.Times.All(time => EndsMonth(past.DateOf(time)!.Value));
        int[] horizons = [.. Enumerable.Range(1, ahead)];
        return past.At(
            Array.ConvertAll(horizons, Time),
            period is null ? null : Array.ConvertAll(horizons, Period),
            _ => tested
        );

        double Time(int horizon)
        {
            var date = atEnds
                ? last.AddDays(1).AddMonths(horizon * months).AddDays(-1)
                : last.AddMonths(horizon * months);
            return date.DayNumber - past.Origin!.Value.DayNumber;
        }

        Coverage Period(int horizon)
        {
            var (since, until) = (Time(horizon) - Time(horizon - 1), Time(horizon + 1) - Time(horizon));
            return period!.Value switch
            {
                { IsStated: false } => new(since, until, IsStated: false),
                var usual when past.Averaged > 1 || !IsUsual(usual.Days, since) => usual,
                var usual when usual.Before > usual.After => usual with { Before = since - usual.After },
                var usual => usual with { After = until - usual.Before },
            };
        }
    }
}
