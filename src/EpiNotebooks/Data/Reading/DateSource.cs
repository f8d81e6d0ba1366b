namespace EpiNotebooks;

/// <summary>The columns that date a table's rows, and how a row's cells become a <see cref="DateCell"/>.</summary>
internal sealed record DateSource(int[] Columns, Func<string[], DateCell> Read)
{
    /// <summary>Columns of year and week beside the dates, which can fill gaps in them.</summary>
    public DateSource? Weeks { get; init; }

    /// <summary>What to say if this source is used.</summary>
    public IEnumerable<string> Remarks { get; init; } = [];

    /// <summary>
    /// Dates a row by its week, if in every row that has both the date is the first day of that week, or in every one
    /// the last.
    /// </summary>
    public Func<string[], DateOnly?> GapFiller(RawTable table, Calendar calendar)
    {
        foreach (var kind in Weeks is null ? [] : Enum.GetValues<WeekKind>())
        {
            var shifts = table
                .Rows()
                .Where(row => Read(row).IsDate)
                .Select(row => calendar.DateOf(Read(row))?.DayNumber - FirstDay(row)?.DayNumber)
                .Distinct()
                .Take(2);
            if (shifts.ToArray() is [(0 or 6) and int shift])
                return row => FirstDay(row)?.AddDays(shift);

            DateOnly? FirstDay(string[] row) =>
                Weeks!.Read(row) is { IsDate: true } week ? kind.FirstDay(week.A, week.B) : null;
        }
        return _ => null;
    }
}
