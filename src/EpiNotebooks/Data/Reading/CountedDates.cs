namespace EpiNotebooks;

/// <summary>
/// Dates rows by their place, from <see cref="ReadOptions.Start"/>. A row with no value keeps its place.
/// </summary>
internal sealed class CountedDates(RawTable table, DateOnly start, int every, Notes notes) : IRowDating
{
    private readonly bool _hasFewTotals =
        table.Sample.Length > 1 && table.Sample.Count(row => Vocabulary.Total.IsMatch(row[0])) <= 1;

    public int[] Columns => [];

    public IEnumerable<string[]> Survey() => Body(new RowTally());

    public IEnumerable<(DateOnly Date, string[] Cells)> Rows(RowFilter filter)
    {
        var (skipped, blanks, place) = (new RowTally(), 0, 0L);
        var isDoubleSpaced = IsDoubleSpaced();
        foreach (var row in Body(skipped).Where(filter.Keeps))
        {
            if (Row.IsBlank(row))
            {
                blanks++;
                if (isDoubleSpaced)
                    continue;
            }
            yield return (After(start, place++ * every), row);
        }
        if (blanks > 0)
        {
            notes.Add(
                isDoubleSpaced
                    ? "every other line is blank, which is taken for spacing and not for missing values"
                    : $"{Numbers.Count(blanks, "blank row")} {(blanks == 1 ? "is" : "are")} read as missing, "
                        + "so that later rows keep their dates"
            );
        }
        notes.LeftOut(skipped, "of comment, totals or text around the data");
        NoteSkippedNumbers();
    }

    public DateOnly Next(DateOnly date) => After(date, every);

    public static DateOnly After(DateOnly date, double days) =>
        date.DayNumber + days is var day && day >= 0 && day <= DateOnly.MaxValue.DayNumber
            ? DateOnly.FromDayNumber((int)day)
            : throw new InputException("the rows run past the year 9999");

    /// <summary>A first column that runs 1, 2, 4, 5 may number the days, whatever its heading.</summary>
    private void NoteSkippedNumbers()
    {
        if (table.Header.Length < 2 || !StartedDates.Rises(table, 0))
            return;
        var numbers = table.Sample.Select(row => PeriodLabels.Bare(row[0])).OfType<int>().ToArray();
        if (numbers.Length > 0 && numbers[^1] - numbers[0] >= numbers.Length)
        {
            notes.Add(
                $"'{table.Describe(0)}' counts upwards with gaps, but the rows are dated one after another. "
                    + $"If it counts time, name it with {Cures.Date(table.Describe(0))}"
            );
        }
    }

    /// <summary>A row of text, or a blank one, is a place in the series only if data follow it.</summary>
    private IEnumerable<string[]> Body(RowTally skipped)
    {
        var last = table.Lines().Index().LastOrDefault(each => IsData(each.Item), (-1, [])).Index;
        var hasStarted = false;
        foreach (var (index, row) in table.Lines().Index())
        {
            var isUnits = !hasStarted && !IsData(row) && row.Any(cell => cell is ['(', .., ')'] or ['[', .., ']']);
            if (index <= last && !Row.IsComment(row) && !IsTotal(row) && !isUnits)
            {
                hasStarted = true;
                yield return row;
            }
            else if (!Row.IsBlank(row))
            {
                skipped.Add(row);
            }
        }
    }

    private bool IsDoubleSpaced()
    {
        const int LeastSigns = 5;
        var (count, isFirstBlank) = (0, false);
        foreach (var row in Body(new RowTally()))
        {
            if (count == 0)
                isFirstBlank = Row.IsBlank(row);
            if (Row.IsBlank(row) != (count++ % 2 == 0 == isFirstBlank))
                return false;
        }
        // A first value and every other one after it are not missing by chance.
        return isFirstBlank && count >= LeastSigns - 1 || count >= 2 * LeastSigns;
    }

    private bool IsData(string[] row) =>
        !Row.IsBlank(row)
        && !Row.IsComment(row)
        && !IsTotal(row)
        && (Row.HasNumber(row) || !row.Any(Vocabulary.IsWord));

    /// <summary>A label such as "All" in every row is no total.</summary>
    private bool IsTotal(string[] row) => Vocabulary.Total.IsMatch(row[0]) && _hasFewTotals;
}
