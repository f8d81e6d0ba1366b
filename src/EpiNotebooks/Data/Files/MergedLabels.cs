using ExcelDataReader;

namespace EpiNotebooks;

/// <summary>
/// Repeats a date or a label that is merged over several rows. A workbook stores it only in the first, but shows it
/// beside all. A merged count is not repeated, since it would then be added in several times.
/// </summary>
internal sealed class MergedLabels(CellRange[]? merged)
{
    private readonly ILookup<int, CellRange> _byFirstRow = (merged ?? [])
        .Where(range => range.ToRow > range.FromRow)
        .ToLookup(range => range.FromRow);

    private readonly Dictionary<int, (string Text, int LastRow)> _byColumn = [];

    /// <summary>Takes each row of the sheet in turn.</summary>
    public void Fill(string[] row, int index)
    {
        var lastNumber = _byColumn.Count == 0 ? -1 : Array.FindLastIndex(row, IsNumber);
        var isAmongLabels = true;
        for (var column = 0; column < lastNumber; column++)
        {
            var isMerged = _byColumn.TryGetValue(column, out var above) && index <= above.LastRow;
            if (isMerged && (isAmongLabels || !IsNumber(above.Text)))
                row[column] = above.Text;
            // Left of the dates and counts, a number is a year or a code.
            if (!isMerged && IsNumber(row[column]) || DateSpellings.Read(row[column]).IsDate)
                isAmongLabels = false;
        }
        foreach (var range in _byFirstRow[index])
            _byColumn[range.FromColumn] = (Row.Cell(row, range.FromColumn), range.ToRow);
    }

    private static bool IsNumber(string cell) => NumberCell.Read(cell).IsNumber;
}
