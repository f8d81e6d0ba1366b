using MathNet.Numerics;

namespace EpiNotebooks;

/// <summary>
/// Dates rows from <see cref="ReadOptions.Start"/> and a column that counts days, weeks or months, or has dates with no
/// year. A row that is absent then shifts no other.
/// </summary>
internal sealed class StartedDates(RawTable table, int column, DateOnly start, ReadOptions options, Notes notes)
    : IRowDating
{
    private const int WeeksInYear = 52;
    private const int MonthsInYear = 12;

    private readonly string _heading = table.Header[column];
    private readonly bool _isWeeks =
        Vocabulary.Week.IsMatch(table.Header[column])
        || Vocabulary.Elapsed.IsMatch(table.Header[column])
            && table.Header[column].Contains("week", StringComparison.OrdinalIgnoreCase)
        || table.Mostly(column, cell => PeriodLabels.Week(cell) is not null);
    private readonly bool _isMonths =
        Vocabulary.Month.IsMatch(table.Header[column])
        || table.Mostly(column, cell => PeriodLabels.Month(cell) is not null);
    private readonly bool _isDaysOfYear = table.Mostly(column, cell => PeriodLabels.DayOfYear(cell) is not null);

    /// <summary>A count that nobody named stays in the series as a column.</summary>
    public int[] Columns => options.Date is not null || table.Mostly(column, Vocabulary.IsWord) ? [column] : [];

    /// <summary>
    /// The column that was named, or else the first whose heading or cells show a count of time. Null if there is none.
    /// </summary>
    public static int? FindColumn(RawTable table, string? named)
    {
        if (named is null)
            return table.Columns.Where(Counts).Cast<int?>().FirstOrDefault();
        var column = table.Column(named);
        return table.Mostly(column, cell => Count(cell) is not null)
            ? column
            : throw new InputException(
                $"with {Cures.Given("Start")}, the column '{Names.Shortened(named)}' "
                    + "must count days, weeks or months, but it does not"
            );

        bool Counts(int column)
        {
            var heading = table.Header[column];
            var saysSo =
                Vocabulary.Day.IsMatch(heading)
                || Vocabulary.Week.IsMatch(heading)
                || Vocabulary.Month.IsMatch(heading)
                || Vocabulary.Time.IsMatch(heading)
                || Vocabulary.Elapsed.IsMatch(heading) && Rises(table, column);
            return table.Header.Length > 1
                && table.Mostly(column, cell => Count(cell) is not null && (saysSo || Vocabulary.IsWord(cell)));
        }
    }

    /// <summary>Whether a column counts upwards, mostly in steps of one.</summary>
    public static bool Rises(RawTable table, int column)
    {
        var counts = Array.ConvertAll(table.Sample, row => Count(row[column]));
        var steps = counts.Zip(counts.Skip(1), (before, after) => after - before).OfType<int>().ToArray();
        return steps.All(step => step > 0) && 2 * steps.Count(step => step == 1) > steps.Length;
    }

    public IEnumerable<string[]> Survey() => table.Rows().Where(row => Count(row[column]) is not null);

    public IEnumerable<(DateOnly Date, string[] Cells)> Rows(RowFilter filter)
    {
        var counts = Survey().Where(filter.Keeps).Select(row => Count(row[column])!.Value).ToArray();
        var dates = _isDaysOfYear ? DaysOfYear(counts) : Counted(counts);
        foreach (var (row, date) in Survey().Where(filter.Keeps).Zip(dates))
            yield return (date, row);
        notes.LeftOut(
            new RowTally(table.Rows().Where(row => filter.Keeps(row) && Count(row[column]) is null)),
            $"with no {_heading}"
        );
        notes.LeftOut(new RowTally(table.Lines().Where(Row.IsComment)), "of comment");
    }

    public DateOnly Next(DateOnly date) =>
        _isMonths ? date.AddMonths(1) : CountedDates.After(date, _isWeeks ? 7 : options.Every);

    /// <summary>A day with no year is counted as 100·month + day.</summary>
    private static int? Count(string cell)
    {
        const int Largest = 1_000_000;
        if (NumberCell.Read(cell).WithPoint is { } number)
            return double.IsInteger(number) && Math.Abs(number) < Largest ? (int)number : null;
        return PeriodLabels.Week(cell)
            ?? PeriodLabels.Month(cell)
            ?? (PeriodLabels.DayOfYear(cell) is var (month, day) ? 100 * month + day : null);
    }

    private IEnumerable<DateOnly> Counted(int[] written)
    {
        if (written.Length == 0)
            return [];
        var counts = PastNewYear(written);
        var least = counts.Min();
        var step = (int)counts.Select(count => (long)count - least).Aggregate(Euclid.GreatestCommonDivisor);
        // 0, 7, 14 with Every = 7 are days already.
        var days =
            _isWeeks ? 7
            : step == options.Every ? 1
            : options.Every;
        var unit = _isMonths ? "a month" : Numbers.Count(days, "day");
        var isOverruled = options.Every != 1 && (_isMonths || days * step != options.Every && days != options.Every);
        notes.Add(
            $"'{_heading}' places the rows: {written[Array.IndexOf(counts, least)]} is {Series.Iso(start)}, "
                + $"and one more is {unit} later"
                + (isOverruled ? $", whatever {Cures.Given("Every")} says" : "")
        );
        if (_isMonths && start.Year + (counts.Max() - least) / MonthsInYear >= DateOnly.MaxValue.Year)
            throw new InputException("the rows run past the year 9999");
        return counts.Select(count =>
            _isMonths ? start.AddMonths(count - least) : CountedDates.After(start, (double)days * (count - least))
        );
    }

    /// <summary>
    /// Weeks and months start again each year. A count that goes back in any other way is a new stratum, or the table
    /// is upside down.
    /// </summary>
    private int[] PastNewYear(int[] written)
    {
        var counts = (int[])[.. written];
        var steps = written.Zip(written.Skip(1), (before, after) => after - before).ToArray();
        var direction = steps.Sum(Math.Sign) >= 0 ? 1 : -1;
        var (cycle, offset) = (_isMonths ? MonthsInYear : WeeksInYear, 0);
        var isCyclic = (_isWeeks || _isMonths) && written.Max() <= cycle + 1;
        for (var row = 1; row < counts.Length; row++)
        {
            var isBack = direction * steps[row - 1] < 0;
            if (isBack && (options.Sum || options.Count) && written[row] == written[0])
                offset = 0;
            else if (isBack && isCyclic && !options.Count && Math.Abs(steps[row - 1]) > cycle / 2)
                offset += direction * Math.Max(cycle, Math.Max(written[row - 1], written[row]));
            counts[row] += offset;
        }
        return counts;
    }

    private IEnumerable<DateOnly> DaysOfYear(int[] counts)
    {
        notes.Add($"the dates in '{_heading}' have no year, and take it from {Cures.Given("Start")}");
        var year = start.Year;
        foreach (var (row, count) in counts.Index())
        {
            var (month, day) = Math.DivRem(count, 100);
            if (row == 0 && (month, day) != (start.Month, start.Day))
            {
                throw new InputException(
                    $"{Cures.Given("Start")} is {Series.Iso(start)}, "
                        + $"but the first date in '{_heading}' is day {day} of month {month}"
                );
            }

            var monthsBack = row == 0 ? 0 : counts[row - 1] / 100 - month;
            if (Math.Abs(monthsBack) > MonthsInYear / 2)
                year += Math.Sign(monthsBack);
            var exists =
                year is >= 1 and <= 9999
                && month is >= 1 and <= MonthsInYear
                && day >= 1
                && day <= DateTime.DaysInMonth(year, month);
            yield return exists
                ? new DateOnly(year, month, day)
                : throw new InputException($"{year} has no day {day} in month {month}");
        }
    }
}
