using System.Collections.ObjectModel;

namespace EpiNotebooks;

/// <summary>A column of a plain table as it was written, since any column may hold the labels of the rows.</summary>
/// <param name="Heading">Empty if it has none.</param>
/// <param name="Cells">Its text.</param>
/// <param name="Values">Null unless it holds numbers.</param>
internal sealed record TableColumn(string Heading, string[] Cells, double[]? Values);

/// <summary>The numbers of a column, which still know their table and so its labels.</summary>
internal sealed class ColumnValues(NumberTable table, TableColumn column) : ReadOnlyCollection<double>(column.Values!)
{
    public NumberTable Table { get; } = table;

    public TableColumn Column { get; } = column;
}
