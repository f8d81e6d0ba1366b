using System.Text;

namespace EpiNotebooks;

/// <summary>A cell that brings its own markup, with the same content as plain text.</summary>
internal sealed record RichCell(string Markup, string Plain)
{
    public override string ToString() => Plain;
}

/// <summary>Rows under headings, which a notebook shows as a table.</summary>
public sealed class Table
{
    private const int MostShown = 200;

    private readonly string[] _headings;
    private readonly object?[][] _rows;
    private readonly bool _isCut;

    internal Table(IEnumerable<string> headings, IEnumerable<IEnumerable<object?>> rows)
    {
        _headings = [.. headings];
        _rows = [.. rows.Take(MostShown + 1).Select(row => row.ToArray())];
        (_isCut, _rows) = (_rows.Length > MostShown, [.. _rows.Take(MostShown)]);
    }

    internal string? Caption { get; init; }

    /// <summary>Whether the cells are sentences, which a narrow page shows one under another.</summary>
    internal bool IsProse { get; init; }

    /// <summary>Lines under the table, such as warnings.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    private IEnumerable<string> AllNotes =>
        _isCut ? Notes.Prepend($"Only the first {MostShown} rows are shown.") : Notes;

    public string ToHtml()
    {
        var html = new StringBuilder("<div class=\"epi-table\">");
        if (Caption is not null)
            html.Append("<p><strong>").Append(Html.Text(Caption)).Append("</strong></p>");
        if (_rows.Length > 0)
        {
            html.Append(IsProse ? "<table class=\"prose\"><thead>" : "<table><thead>")
                .Append(Row("th", _headings))
                .Append("</thead><tbody>");
            foreach (var row in _rows)
                html.Append(Row("td", row));
            html.Append("</tbody></table>");
        }
        else if (Caption is null)
        {
            html.Append("<p>None.</p>");
        }

        foreach (var note in AllNotes)
            html.Append("<p>").Append(Html.Text(note)).Append("</p>");
        return html.Append("</div>").ToString();
    }

    public override string ToString()
    {
        var lines = _rows.Select(row => string.Join(" | ", row.Select(cell => ReadableNumbers.Text(cell))));
        return string.Join(
            '\n',
            (_rows.Length == 0 ? [Caption ?? "None."] : lines.Prepend(string.Join(" | ", _headings)).Prepend(Caption))
                .Concat(AllNotes)
                .OfType<string>()
        );
    }

    private string Row(string tag, IEnumerable<object?> cells) =>
        "<tr>"
        + string.Concat(
            cells.Select(
                (cell, column) =>
                    $"<{tag} style=\"text-align:{(_rows[0][column] is double or int or long ? "right" : "left")}\">"
                    + (cell is RichCell rich ? rich.Markup : Html.Text(Grouped(cell)))
                    + $"</{tag}>"
            )
        )
        + "</tr>";

    internal static string Grouped(object? cell) =>
        cell is double number && Math.Abs(number) is >= 1e4 and < 1e9
            ? ReadableNumbers.Text(number, Math.Abs(number) < 1e5 ? "#,0.#" : "#,0")
            : ReadableNumbers.Text(cell);
}

/// <summary>Tables from your own results.</summary>
public static class Tables
{
    /// <summary>
    /// One row for each item and one column for each public property, as of <c>new { β, peak }</c>. An underscore in a
    /// name is a space.
    /// </summary>
    public static Table ToTable<T>(this IEnumerable<T> items, string? caption = null)
    {
        var columns = typeof(T).GetProperties().Where(property => property.GetIndexParameters().Length == 0).ToArray();
        return columns.Length == 0 || typeof(T) == typeof(string)
            ? new Table(["value"], items.Select(item => new object?[] { item })) { Caption = caption }
            : new Table(
                columns.Select(column => column.Name.Replace('_', ' ')),
                items.Select(item => columns.Select(column => column.GetValue(item)))
            )
            {
                Caption = caption,
            };
    }
}
