namespace EpiNotebooks;

/// <summary>What the numbers A, B and C of a <see cref="DateCell"/> are.</summary>
internal enum DateShape
{
    None,

    /// <summary>Year, month and day, in that order.</summary>
    Clear,

    /// <summary>Three numbers as written, of which the first two may be day and month either way round.</summary>
    Slashed,

    /// <summary>The same with dots, which only those who put the day first write.</summary>
    Dotted,

    /// <summary>The same with dashes and no long year, so the year could be first too.</summary>
    Dashed,

    /// <summary>A number and a named month, as in Jan-20. The number may be a year or a day.</summary>
    NumberAndMonth,

    /// <summary>A year and a month.</summary>
    Month,

    /// <summary>A year and the first month of a quarter.</summary>
    Quarter,

    Year,

    /// <summary>The first of two years, as in 2010/11.</summary>
    Season,

    /// <summary>A year and a week.</summary>
    Week,

    /// <summary>The same in ISO 8601's spelling, 2011-W22.</summary>
    IsoWeek,
}

/// <summary>What a cell said besides its date.</summary>
internal enum DateExtra
{
    None,
    TimeOfDay,
    EndOfRange,
    UnixTime,
    DayNumber,
}

/// <summary>
/// The numbers in a cell that spells a date or a period. They are not yet checked against a calendar.
/// </summary>
internal readonly record struct DateCell(DateShape Shape, int A, int B = 1, int C = 1, DateExtra Extra = DateExtra.None)
{
    public bool IsDate => Shape != DateShape.None;

    public bool NeedsOrder => Shape is DateShape.Slashed or DateShape.Dotted or DateShape.Dashed;

    public bool IsDay => Shape == DateShape.Clear || NeedsOrder;

    public bool IsWeek => Shape is DateShape.Week or DateShape.IsoWeek;

    public static DateCell Of(DateTime day) => new(DateShape.Clear, day.Year, day.Month, day.Day);
}
