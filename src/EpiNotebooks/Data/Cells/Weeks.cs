namespace EpiNotebooks;

/// <summary>The two ways to number weeks. Week 1 holds 4 January in both, and a week is dated by its first day.</summary>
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
    public static DateOnly? FirstDay(this WeekKind kind, int year, int week) =>
        year is > 1 and < 9998 && week >= 1 && kind.FirstOf(year)
            .AddDays(7 * (Math.Min(week, 60) - 1)) is var day && day < kind.FirstOf(year + 1) ? day : null;

    private static DateOnly FirstOf(this WeekKind kind, int year)
    {
        var fourth = new DateOnly(year, 1, 4);
        return fourth.AddDays(-(((int)fourth.DayOfWeek + (kind == WeekKind.Iso ? 6 : 0)) % 7));
    }
}
