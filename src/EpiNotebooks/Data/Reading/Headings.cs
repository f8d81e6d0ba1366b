namespace EpiNotebooks;

/// <summary>Tells a header from a title and from data, and joins the halves of one that takes two rows.</summary>
internal static class Headings
{
    /// <summary>
    /// A header has a word for each column, and names the dates, which a row of units does not. A title with commas in
    /// it can have more cells, but they count against it.
    /// </summary>
    public static double Score(string[] row, string[] data)
    {
        var words = row.Take(data.Length)
            .Count(cell => cell is not ("" or ['(', .., ')'] or ['[', .., ']']) && !NumberCell.Read(cell).IsNumber);
        var hasCorner = row[0] == "" && data[0] != "";
        var namesDates = row.Zip(data).Any(column => NamesTime(column.First) && StartsWithDigit(column.Second));
        var surplus = Math.Max(0, Row.Width(row) - data.Length);
        return words + (hasCorner ? 1 : 0) + (namesDates ? 0.5 : 0) - (Row.IsComment(row) ? data.Length : 0) - surplus;
    }

    /// <summary>
    /// Whether a row such as "Week, 1918, Fever" is a header: it has a word over a column of numbers.
    /// </summary>
    /// <param name="row">The first row with a number.</param>
    /// <param name="below">The rows under it.</param>
    /// <param name="hasRival">Whether a row above names every column. This one must then name the time to win.</param>
    /// <param name="mayHaveCorner">
    /// Whether an empty first cell is sign enough, as in a matrix with numbered rows and columns.
    /// </param>
    public static bool HoldsNumbersButIsHeader(string[] row, string[][] below, bool hasRival, bool mayHaveCorner)
    {
        if (mayHaveCorner && row[0] == "" && below.All(each => each[0] != ""))
            return true;
        return row.Index()
            .Any(cell =>
                (hasRival ? NamesTime(cell.Item) : Vocabulary.IsWord(cell.Item)) && IsOverNumbers(cell.Index, cell.Item)
            );

        bool IsOverNumbers(int column, string word)
        {
            var cells = below
                .Select(each => Row.Cell(each, column))
                .Where(cell => cell != "" && !Vocabulary.IsMissing(cell))
                .ToArray();
            var numeric = StartsWithDigit(word)
                ? cells.Count(cell => !Vocabulary.IsWord(cell))
                : cells.Count(StartsWithDigit);
            return numeric > 0.8 * cells.Length;
        }
    }

    /// <summary>
    /// R gives the column of row names no heading. Commas prove little, as unquoted decimal commas look the same.
    /// </summary>
    public static bool LacksRowNames(string[] header, string[][] data, char separator)
    {
        if (separator == default || !data.All(row => row.Length == header.Length + 1) || data.All(row => row[^1] == ""))
            return false;
        if (NamesTime(header[0]) && DateSpellings.Read(data[0][0]).IsDate)
            return false;
        var isNumbered = data.Index().All(each => PeriodLabels.Bare(each.Item[0]) == each.Index + 1);
        return isNumbered || separator != ',' && data.All(row => Vocabulary.IsWord(row[0]));
    }

    /// <summary>Its empty cells take the heading above them.</summary>
    public static string[] FilledFrom(string[] header, string[]? upper) =>
        [.. header.Select((cell, column) => cell == "" && upper is not null ? Row.Cell(upper, column) : cell)];

    /// <summary>
    /// A heading of the upper row may span several columns. It is kept where the lower ones alone would repeat.
    /// </summary>
    public static string[] Combined(string[]? upper, string[] lower, string[][] data)
    {
        if (upper is null)
            return lower;
        var names = new string[Math.Max(lower.Length, Math.Min(upper.Length, data.Max(Row.Width)))];
        var repeats = lower.Where(cell => cell != "").CountBy(cell => cell).Any(each => each.Value > 1);
        var group = "";
        for (var column = 0; column < names.Length; column++)
        {
            var (above, own) = (Row.Cell(upper, column), Row.Cell(lower, column));
            if (above != "")
                group = above;
            names[column] =
                own == "" ? above
                : repeats ? $"{group} {own}".Trim()
                : own;
        }
        return names;
    }

    private static bool NamesTime(string heading) =>
        Vocabulary.AnyDate.IsMatch(heading) || Vocabulary.IsPartOfDate(heading) || Vocabulary.Time.IsMatch(heading);

    private static bool StartsWithDigit(string cell) =>
        cell is [>= '0' and <= '9', ..] or ['-' or '+' or '.' or '<', >= '0' and <= '9', ..];
}
