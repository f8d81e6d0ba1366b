namespace EpiNotebooks;

/// <summary>Finds tables that stand side by side, each with dates of its own.</summary>
internal static class SideTables
{
    /// <summary>The columns whose rows are dated by another column than the chosen one, and differently.</summary>
    public static int[] Others(RawTable table, int[] dates)
    {
        if (dates is not [var chosen] || !HoldsDates(chosen))
            return [];
        var dateColumns = table.Columns.Where(HoldsDates).ToArray();
        int[] starts = [dateColumns[0], .. dateColumns.Skip(1).Where(StartsTable)];
        var own = starts.Last(start => start <= chosen);
        var differing = starts
            .Where(start => start != own && table.Sample.Any(row => row[start] != row[chosen]))
            .ToHashSet();
        return [.. table.Columns.Where(column => !IsEmpty(column) && differing.Contains(StartOf(column)))];

        int StartOf(int column) => starts.LastOrDefault(start => start <= column, starts[0]);

        bool HoldsDates(int column) => table.Mostly(column, cell => DateSpellings.Read(cell).IsDate);

        bool IsEmpty(int column) => table.Header[column] == "" && table.Sample.All(row => row[column] == "");

        // A heading that comes again has been numbered, as in "date (2)".
        bool StartsTable(int column) =>
            IsEmpty(column - 1)
            || table.Header[column].StartsWith($"{table.Header[dateColumns[0]]} (", StringComparison.Ordinal);
    }
}
