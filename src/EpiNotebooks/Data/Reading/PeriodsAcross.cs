namespace EpiNotebooks;

internal enum PeriodKind
{
    /// <summary>Each heading is a whole date, week or month.</summary>
    Dates,

    /// <summary>Years or seasons.</summary>
    Years,

    /// <summary>Months, quarters or weeks with no year.</summary>
    PartsOfYear,
}

/// <summary>The columns of a header that are periods of time.</summary>
/// <param name="Kind">What the headings are.</param>
/// <param name="Columns">Their places.</param>
/// <param name="Cells">What each says. A part of a year has the year 0.</param>
internal sealed record PeriodsAcross(PeriodKind Kind, int[] Columns, DateCell[] Cells)
{
    private const int Months = 12;

    /// <summary>Null unless the row has at least two, and no other number.</summary>
    public static PeriodsAcross? Of(string[] row)
    {
        var hasYearColumn = row.Take(3).Any(cell => Vocabulary.Year.IsMatch(cell) || Vocabulary.Season.IsMatch(cell));
        return Years(row)
            ?? Dates(row)
            ?? Parts(row, DateShape.Week, PeriodLabels.Week)
            ?? Parts(row, DateShape.Month, PeriodLabels.Month)
            ?? Parts(row, DateShape.Quarter, cell => cell is ['Q', ..] ? PeriodLabels.Quarter(cell) : null)
            ?? (hasYearColumn ? Numbered(row) : null);
    }

    /// <summary>Counts can look like years too, but seldom rise or fall by one step throughout.</summary>
    private static PeriodsAcross? Years(string[] row)
    {
        if (Matching(row, PeriodKind.Years, PeriodLabels.Year) is not { } years)
            return null;
        var steps = years.Cells.Zip(years.Cells.Skip(1), (first, next) => next.A - first.A).ToArray();
        var isMonotonic = steps.All(step => step > 0) || steps.All(step => step < 0);
        var isRegular = 2 * steps.Count(step => Math.Abs(step) is 1 or 5 or 10) > steps.Length;
        return isMonotonic && isRegular && Row.Filled(row) <= 2 * years.Columns.Length + 4 ? years : null;
    }

    private static PeriodsAcross? Dates(string[] row)
    {
        var hasWeeks = row.Any(cell => cell is [_, _, _, _, '-', > '1' and <= '5', _] or [_, _, _, _, '-', '1', > '2']);
        var dates = Matching(row, PeriodKind.Dates, cell =>
            (hasWeeks ? DateSpellings.ReadWeek(cell, lostZero: false) : DateSpellings.Read(cell))
                is { IsDate: true } date
                ? date
                : null
        );
        // Two or three dates and then more text is a title, such as "From, 2020-01-01, to, 2020-03-01, provisional".
        var last = Row.Cell(row, Math.Max(0, Row.Width(row) - 1));
        return
            dates is not null
            && (dates.Columns.Length > 3 || dates.Columns[^1] == Row.Width(row) - 1 || Vocabulary.Total.IsMatch(last))
            ? dates
            : null;
    }

    private static PeriodsAcross? Parts(string[] row, DateShape shape, Func<string, int?> read) =>
        Matching(row, PeriodKind.PartsOfYear, cell => read(cell) is { } number ? new(shape, 0, number) : null)
            is { } parts
        && parts.Cells.Distinct().Count() == parts.Cells.Length
            ? parts
            : null;

    /// <summary>Beside a column of years, 1 to 12 are months, and any other run of numbers is weeks.</summary>
    private static PeriodsAcross? Numbered(string[] row)
    {
        if (Parts(row, DateShape.Week, WeekNumber) is not { } parts)
            return null;
        var isRun = parts
            .Cells.Zip(parts.Cells.Skip(1))
            .All(pair => pair.Second.B == pair.First.B + 1 || pair.Second.B == 1);
        if (!isRun)
            return null;
        var areMonths = parts.Cells.Length == Months && parts.Cells.All(cell => cell.B <= Months);
        return areMonths
            ? parts with
            {
                Cells = [.. parts.Cells.Select(cell => cell with { Shape = DateShape.Month })],
            }
            : parts;
    }

    private static int? WeekNumber(string cell) => PeriodLabels.Bare(cell) is >= 1 and <= 53 and var week ? week : null;

    private static PeriodsAcross? Matching(string[] row, PeriodKind kind, Func<string, DateCell?> read)
    {
        var (columns, cells) = (new List<int>(), new List<DateCell>());
        foreach (var (column, text) in row.Index())
        {
            if (text == "")
                continue;
            if (read(text) is { } cell)
            {
                columns.Add(column);
                cells.Add(cell);
            }
            else if (NumberCell.Read(text).IsNumber)
            {
                return null;
            }
        }
        return columns.Count >= 2 ? new(kind, [.. columns], [.. cells]) : null;
    }
}
