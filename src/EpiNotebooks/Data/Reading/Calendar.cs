namespace EpiNotebooks;

/// <summary>Settles the order of day and month, the century and the kind of week, from all of a file's dates.</summary>
internal sealed class Calendar
{
    private const int Century = 100;

    // A file may hold forecasts, so a short year can lie this far ahead.
    private const int YearsAhead = 5;

    private readonly DateOrder _order;
    private readonly WeekKind _weeks;
    private readonly int _latestYear = 2099;

    /// <param name="cells">Each different date, in the file's order.</param>
    /// <param name="headings">The text that may say which kind of week is meant.</param>
    /// <param name="options">What the user settled.</param>
    /// <param name="notes">Receives how the dates are read.</param>
    public Calendar(DateCell[] cells, string headings, ReadOptions options, Notes notes)
    {
        var loose = Array.FindAll(cells, cell => cell.NeedsOrder);
        var weeks = Array.FindAll(cells, cell => cell.IsWeek);
        CheckNamedMonths(Array.FindAll(cells, cell => cell.Shape == DateShape.NumberAndMonth));
        _order = options.Order ?? (loose.Length == 0 ? default : OrderOf(loose));
        var shortYears = cells
            .Select(cell => Parts(cell, _order).Year)
            .Where(year => year < Century)
            .Distinct()
            .Order()
            .ToArray();
        if (shortYears.Length > 0)
        {
            _latestYear = LatestYear(shortYears);
            var (first, last) = (shortYears.Min(FullYear), shortYears.Max(FullYear));
            notes.Add($"the years have no century, and are read as {first}{(first == last ? "" : $" to {last}")}");
        }
        _weeks = options.Weeks ?? (weeks.Length == 0 ? default : KindOf(weeks, headings));
        if (options.Order is not null && loose.Length == 0)
            notes.Add($"no date leaves its order open, so {Cures.Given("Order")} is not used");
        if (options.Weeks is not null && weeks.Length == 0)
            notes.Add($"the dates are not numbered weeks, so {Cures.Given("Weeks")} is not used");
        var shapes = cells.Select(cell => cell.Shape).Distinct().Select(Remark);
        var extras = cells.Select(cell => cell.Extra).Distinct().Select(Remark);
        foreach (var remark in shapes.Concat(extras).OfType<string>())
            notes.Add(remark);
    }

    /// <summary>Null if there is no such day or week.</summary>
    public DateOnly? DateOf(DateCell cell) =>
        cell.IsWeek ? _weeks.FirstDay(FullYear(cell.A), cell.B) : Day(cell, _order);

    private string? Remark(DateShape shape) =>
        shape switch
        {
            DateShape.Week or DateShape.IsoWeek => _weeks == WeekKind.Iso
                ? "ISO weeks are dated by their Monday"
                : "MMWR weeks are dated by their Sunday",
            DateShape.Month or DateShape.NumberAndMonth => "months are dated by their first day",
            DateShape.Quarter => "quarters are dated by their first day",
            DateShape.Year => "years are dated by 1 January",
            DateShape.Season => "seasons are dated by 1 January of their first year",
            _ => null,
        };

    private static string? Remark(DateExtra extra) =>
        extra switch
        {
            DateExtra.TimeOfDay => "times of day are left out, and each date is kept as written",
            DateExtra.EndOfRange => "ranges of dates are dated by their first day",
            DateExtra.UnixTime => "the dates are read as Unix time, in UTC",
            DateExtra.DayNumber => "the dates are read as a spreadsheet's day numbers, in which 43831 is 2020-01-01",
            _ => null,
        };

    /// <summary>Jan-20 is a month if the next row is Feb-20, but a day if it is Jan-21.</summary>
    private static void CheckNamedMonths(DateCell[] cells)
    {
        var pairs = cells.Zip(cells.Skip(1)).ToArray();
        var monthSteps = pairs.Count(pair => pair.First.A == pair.Second.A);
        if (
            cells.All(cell => cell.A is >= 1 and <= 31)
            && cells.Length > 0
            && 2 * monthSteps < Math.Max(1, pairs.Length)
        )
        {
            throw new InputException(
                "the dates look like days with no year. "
                    + Advice.Offer($"Give the first in full with {Cures.Start}", "Write them as YYYY-MM-DD")
            );
        }
    }

    /// <summary>
    /// The years lie as close together as they can, and as late as they can without being in the future.
    /// </summary>
    private static int LatestYear(int[] shortYears)
    {
        var beforeWidestGap = shortYears
            .Index()
            .MaxBy(each => (shortYears[(each.Index + 1) % shortYears.Length] - each.Item + Century) % Century)
            .Item;
        var limit = DateTime.Today.Year + YearsAhead;
        return limit - (limit - beforeWidestGap) % Century;
    }

    private int FullYear(int year) => year >= Century ? year : _latestYear - (_latestYear - year) % Century;

    private DateOrder OrderOf(DateCell[] cells)
    {
        DateOrder[] possible = MayStartWithYear(cells)
            ? [DateOrder.Dmy, DateOrder.Mdy, DateOrder.Ymd]
            : [DateOrder.Dmy, DateOrder.Mdy];
        var fitting = Array.FindAll(possible, order => cells.All(cell => Day(cell, order) is not null));
        // If none fits, the best is taken, and the first date that it cannot read is reported.
        if (fitting.Length == 0)
            return possible.MaxBy(order => cells.Count(cell => Day(cell, order) is not null));
        if (cells[0].Shape == DateShape.Dotted && fitting[0] == DateOrder.Dmy)
            fitting = [.. fitting.Except([DateOrder.Mdy])];
        var unclear = cells.FirstOrDefault(cell => fitting.Any(order => Day(cell, order) != Day(cell, fitting[0])));
        if (!unclear.IsDate)
            return fitting[0];

        var readings = fitting.Select(order => Series.Iso(Day(unclear, order)!.Value));
        var choices = fitting.Select(Cures.Order);
        throw new InputException(
            $"the dates are ambiguous: day or month first? One could be {string.Join(" or ", readings)}. "
                + Advice.Offer($"Settle it with {string.Join(" or ", choices)}", "Write them as YYYY-MM-DD")
        );
    }

    /// <summary>
    /// With slashes or dots that is rare, so it takes a sign: the last number changes more often than the others.
    /// </summary>
    private static bool MayStartWithYear(DateCell[] cells)
    {
        if (cells.Any(cell => cell.C >= Century))
            return false;
        if (cells[0].Shape == DateShape.Dashed)
            return true;
        var (firsts, seconds) = (Different(cell => cell.A), Different(cell => cell.B));
        var lastChangesMost = Different(cell => cell.C) > Math.Max(firsts, seconds);
        var firstChangesSeldom = 4 * firsts < cells.Length + 3;
        return lastChangesMost && firstChangesSeldom && cells.All(cell => cell.C is >= 1 and <= 31);

        int Different(Func<DateCell, int> part) => cells.DistinctBy(part).Count();
    }

    private WeekKind KindOf(DateCell[] cells, string headings)
    {
        var fitting = Enum.GetValues<WeekKind>()
            .Where(kind => cells.All(cell => kind.FirstDay(FullYear(cell.A), cell.B) is not null))
            .ToArray();
        if (fitting is [var only])
            return only;
        if (Vocabulary.Mmwr.IsMatch(headings))
            return WeekKind.Mmwr;
        if (Vocabulary.Iso.IsMatch(headings) || cells[0].Shape == DateShape.IsoWeek)
            return WeekKind.Iso;
        throw new InputException(
            "the weeks are ambiguous: ISO weeks start on Monday and MMWR weeks on Sunday, "
                + "and nothing in the file says which these are. "
                + Advice.Offer(
                    $"Settle it with {Cures.Weeks(WeekKind.Iso)} or {Cures.Weeks(WeekKind.Mmwr)}",
                    Cures.Tidy
                )
        );
    }

    private static (int Year, int Month, int Day) Parts(DateCell cell, DateOrder order) =>
        (cell.NeedsOrder ? order : DateOrder.Ymd) switch
        {
            DateOrder.Dmy => (cell.C, cell.B, cell.A),
            DateOrder.Mdy => (cell.C, cell.A, cell.B),
            _ => (cell.A, cell.B, cell.C),
        };

    private DateOnly? Day(DateCell cell, DateOrder order)
    {
        var (written, month, day) = Parts(cell, order);
        var year = FullYear(written);
        var exists =
            year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateOnly(year, month, day) : null;
    }
}
