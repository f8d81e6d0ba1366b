namespace EpiNotebooks;

/// <summary>Settles the order of day and month, and the kind of week, from all of a file's dates. It never guesses.</summary>
internal sealed class Calendar
{
    private readonly DateOrder _order;
    private readonly WeekKind _weeks;

    public Calendar(HashSet<DateCell> cells, string headings, ReadOptions options, List<string> notes)
    {
        var loose = cells.Where(cell => cell.Shape is DateShape.Slashed or DateShape.Dotted or DateShape.Dashed).ToArray();
        var weeks = cells.Where(cell => cell.Shape >= DateShape.Week).ToArray();
        _order = options.Order ?? (loose.Length == 0 ? default : OrderOf(loose));
        _weeks = options.Weeks ?? (weeks.Length == 0 ? default : KindOf(weeks, headings));
        if (weeks.Length > 0) notes.Add(_weeks == WeekKind.Iso ? "ISO weeks are dated by their Monday" : "MMWR weeks are dated by their Sunday");
    }

    /// <summary>Null if there is no such day or week.</summary>
    public DateOnly? DateOf(DateCell cell) =>
        cell.Shape >= DateShape.Week ? _weeks.FirstDay(cell.A, cell.B) : cell.Shape is DateShape.Clear or DateShape.Month
            ? Day(cell.A, cell.B, cell.C) : Day(cell, _order);

    private static DateOrder OrderOf(DateCell[] cells)
    {
        DateOrder[] possible = cells[0].Shape == DateShape.Dashed ? [DateOrder.Dmy, DateOrder.Mdy, DateOrder.Ymd] : [DateOrder.Dmy, DateOrder.Mdy];
        var fitting = possible.Where(order => cells.All(cell => Day(cell, order) is not null)).ToArray();
        // If none fits, the best is taken, and the first date that it cannot read is reported.
        if (fitting.Length == 0) return possible.MaxBy(order => cells.Count(cell => Day(cell, order) is not null));
        var unclear = cells.FirstOrDefault(cell => fitting.Any(order => Day(cell, order) != Day(cell, fitting[0])));
        return !unclear.IsDate || unclear.Shape == DateShape.Dotted ? fitting[0] : throw new InputException(
            $"the dates are ambiguous: day or month first? One could be {string.Join(" or ", fitting.Select(order => Series.Iso(Day(unclear, order)!.Value)))}. "
            + $"Settle it with {string.Join(" or ", fitting.Select(order => $"--order {order.ToString().ToLowerInvariant()}"))} (Order in C#)");
    }

    private static WeekKind KindOf(DateCell[] cells, string headings)
    {
        var fitting = Enum.GetValues<WeekKind>().Where(kind => cells.All(cell => kind.FirstDay(cell.A, cell.B) is not null)).ToArray();
        return fitting is [var only] ? only : DateSource.SaysMmwr(headings) ? WeekKind.Mmwr
            : DateSource.SaysIso(headings) || cells[0].Shape == DateShape.IsoWeek ? WeekKind.Iso
            : throw new InputException(
                "the weeks are ambiguous: ISO weeks start on Monday and MMWR weeks on Sunday, and nothing in the file says which these are. "
                + "Settle it with --weeks iso or --weeks mmwr (Weeks in C#)");
    }

    private static DateOnly? Day(DateCell cell, DateOrder order) => order switch
    {
        DateOrder.Dmy => Day(DateCell.FullYear(cell.C), cell.B, cell.A),
        DateOrder.Mdy => Day(DateCell.FullYear(cell.C), cell.A, cell.B),
        _ => Day(DateCell.FullYear(cell.A), cell.B, cell.C),
    };

    private static DateOnly? Day(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day) : null;
}
