using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>What a row of cells looks like, before its table is known.</summary>
internal static partial class Row
{
    public static bool IsBlank(string[] row) => Width(row) == 0;

    /// <summary>
    /// A spreadsheet's errors, such as #DIV/0!, and numbers such as #12 also start with a hash, but are data.
    /// </summary>
    public static bool IsComment(string[] row) =>
        row switch
        {
            [['#', ..] first, ..] => !HashedValue().IsMatch(first),
            [['/', '/', ..], ..] => true,
            _ => false,
        };

    /// <summary>Up to its last cell with text.</summary>
    public static int Width(string[] row) => Array.FindLastIndex(row, cell => cell != "") + 1;

    public static int Filled(string[] row) => row.Length - row.AsSpan().Count("");

    public static bool HasNumber(string[] row) => Array.Exists(row, cell => NumberCell.Read(cell).IsNumber);

    public static bool HasDate(string[] row) => Array.Exists(row, cell => DateSpellings.Read(cell).IsDate);

    public static string Cell(string[] row, int column) => column < row.Length ? row[column] : "";

    /// <summary>Its start, for a message.</summary>
    public static string Quoted(string[] row) =>
        $"'{Names.Shortened(string.Join(' ', row.Where(cell => cell != "").Take(8)).ReplaceLineEndings(" "))}'";

    [GeneratedRegex("^#(N/A|NV|[A-Z/0]+[!?]|[0-9]+)$")]
    private static partial Regex HashedValue();
}
