namespace EpiNotebooks;

/// <summary>Which days a count covers, where reports come at uneven times.</summary>
public enum Reports
{
    /// <summary>Each covers the usual step between rows. A longer gap is a report that is missing.</summary>
    Regular,

    /// <summary>Each covers the days from its own date up to the next report.</summary>
    UntilNext,

    /// <summary>
    /// Each covers the days since the report before, its own included, as when Monday's holds the weekend.
    /// </summary>
    SincePrevious,
}

/// <summary>
/// The period of one value, from some days before the start of its date to some days after. Until it is stated, either
/// side alone may be meant: <see cref="Before"/> if dates mark the ends of periods, and otherwise <see cref="After"/>.
/// </summary>
internal readonly record struct Coverage(double Before, double After, bool IsStated)
{
    /// <summary>
    /// Months differ in length, but a gap that is this much longer than another is not the same step.
    /// </summary>
    public const double UnevenRatio = 1.2;

    private const double DaysInMonth = 30.4;

    /// <summary>For the first or last of uneven reports, and for a date on which a column has no row.</summary>
    public static readonly Coverage Unknown = new(0, 0, IsStated: true);

    /// <summary>Whether an uneven gap comes before the value, so that the usual step is only a guess.</summary>
    public bool IsDoubtful { get; init; }

    public double Days => IsStated ? Before + After : After;

    /// <summary>What the dates alone suggest.</summary>
    public static Coverage[] Implied(DateOnly[] dates)
    {
        var gaps = dates.Zip(dates.Skip(1), (first, next) => next.DayNumber - first.DayNumber).ToArray();
        var usual = gaps.DefaultIfEmpty(1).CountBy(gap => gap).MaxBy(gap => gap.Value).Key;
        var isMonthly = usual is >= 28 and <= 366 && dates.All(date => date.Day == 1);
        return
        [
            .. dates.Select(
                (date, row) =>
                    new Coverage(Step(row - 1, date, -1), Step(row, date, 1), IsStated: false)
                    {
                        IsDoubtful = row > 0 && !IsUsual(gaps[row - 1]),
                    }
            ),
        ];

        bool IsUsual(int gap) =>
            gap <= UnevenRatio * usual && usual <= UnevenRatio * gap && (gap == usual || usual >= 28);

        int Step(int gap, DateOnly date, int direction)
        {
            if (gap >= 0 && gap < gaps.Length && gaps[gap] <= UnevenRatio * usual)
                return gaps[gap];
            var months = (int)Math.Round(usual / DaysInMonth);
            return isMonthly && date.Year is > 20 and < 9980
                ? Math.Abs(date.AddMonths(direction * months).DayNumber - date.DayNumber)
                : usual;
        }
    }

    /// <summary>In days from the start of its date.</summary>
    public (double Start, double End) Span(bool datedByEnd = false) =>
        IsStated ? (-Before, After)
        : datedByEnd ? (-Before, 0)
        : (0, After);
}
