namespace EpiNotebooks;

/// <summary>The order of the numbers in a date such as 03/04/20.</summary>
public enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>
/// Settles what a file leaves open. When one of these is needed, the error names it. Each is a flag of <c>epi data
/// show</c> too.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>Keeps the rows that have these values. Several for one column are alternatives.</summary>
    public IReadOnlyList<(string Column, string Value)> Where { get; init; } = [];

    /// <summary>Adds up the rows of one date, but for rows of totals.</summary>
    public bool Sum { get; init; }

    /// <summary>For a list with one row a case: counts the rows of each date.</summary>
    public bool Count { get; init; }

    /// <summary>
    /// The column of dates; by default the first. With <see cref="Start"/>, a column that counts days or weeks.
    /// </summary>
    public string? Date { get; init; }

    public DateOrder? Order { get; init; }

    public WeekKind? Weeks { get; init; }

    public DecimalMark? Mark { get; init; }

    /// <summary>The sheet of a workbook; by default the first that has dates.</summary>
    public string? Sheet { get; init; }

    public string? Encoding { get; init; }

    /// <summary>For a file with no dates: the date of the first row.</summary>
    public DateOnly? Start { get; init; }

    /// <summary>With <see cref="Start"/>: the days from one row to the next.</summary>
    public int Every { get; init; } = 1;
}
