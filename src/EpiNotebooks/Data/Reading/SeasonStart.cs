namespace EpiNotebooks;

/// <summary>
/// The week or month in which a file's seasons start. Those before it belong to a season's second year.
/// </summary>
internal sealed class SeasonStart
{
    private readonly int _first;

    /// <summary>From the weeks or months of the first rows, each with its season, in the file's order.</summary>
    public SeasonStart(DateShape shape, (int Season, int Number)[] rows, Notes notes)
    {
        var isWeek = shape == DateShape.Week;
        var (earliest, midYear) = isWeek ? (14, 27) : (4, 7);
        var rises = rows.Zip(rows.Skip(1)).Sum(pair => Math.Sign(pair.Second.Number - pair.First.Number)) >= 0;
        var starts = (rises ? rows : Enumerable.Reverse(rows)).GroupBy(
            row => row.Season,
            (_, season) => season.First().Number
        );
        _first = starts.Where(number => number >= earliest).DefaultIfEmpty(midYear).Min();
        notes.Add(
            $"seasons are taken to start in {(isWeek ? "week" : "month")} {_first}, "
                + "so lower numbers are in the second year"
        );
    }

    public int YearOf(DateCell year, int number) =>
        year.A + (year.Shape == DateShape.Season && number < _first ? 1 : 0);
}
