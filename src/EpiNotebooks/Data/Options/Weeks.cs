namespace EpiNotebooks;

/// <summary>
/// The two ways to number weeks. Week 1 holds 4 January in both, and a week is dated by its first day.
/// </summary>
public enum WeekKind
{
    /// <summary>From Monday, as in most of the world.</summary>
    Iso,

    /// <summary>From Sunday, as the US CDC counts.</summary>
    Mmwr,
}

internal static class Weeks
{
    /// <summary>Null if the year has no such week.</summary>
    public static DateOnly? FirstDay(this WeekKind kind, int year, int week)
    {
        if (year is <= 1 or >= 9998 || week is < 1 or > 53)
            return null;
        var day = kind.FirstOf(year).AddDays(7 * (week - 1));
        return day < kind.FirstOf(year + 1) ? day : null;
    }

    public static DateOnly FirstDayOfWeek(this WeekKind kind, DateOnly day) =>
        day.AddDays(-(((int)day.DayOfWeek + (kind == WeekKind.Iso ? 6 : 0)) % 7));

    private static DateOnly FirstOf(this WeekKind kind, int year) => kind.FirstDayOfWeek(new DateOnly(year, 1, 4));
}
