namespace EpiNotebooks;

/// <summary>
/// Finds where a second table starts under the first. Its rows measure something else, and must not continue the
/// series.
/// </summary>
/// <param name="head">The table's titles, and last its header.</param>
/// <param name="firstData">Its first row of data.</param>
/// <param name="notes">Receives what is left out.</param>
internal sealed class TableEnd(string[][] head, string[] firstData, Notes notes)
{
    // Where data have a date or a number, a header has a word.
    private readonly int _telling = Array.FindIndex(firstData, cell =>
        NumberCell.Read(cell).IsNumber || DateSpellings.Read(cell).IsDate
    );

    public IEnumerable<string[]> Until(IEnumerable<string[]> lines)
    {
        var (hasData, isAfterBreak, hasNewTitle) = (false, false, false);
        foreach (var row in lines)
        {
            var isRepeat = row.AsSpan().SequenceEqual(head[^1]);
            if (hasData && (isRepeat ? hasNewTitle : isAfterBreak && IsHeader(row)))
            {
                notes.Add(
                    $"another table starts at {Row.Quoted(row)}, and is left out. To read it, "
                        + "save it as a file or sheet of its own"
                );
                yield break;
            }
            if (isRepeat)
            {
                notes.Add(
                    "the header is repeated, as in files that were joined, and the rows under it continue the table"
                );
            }
            else
            {
                yield return row;
            }

            var filled = Row.Filled(row);
            var isTitle = filled == 1 && Row.Filled(firstData) > 1 && !Row.HasNumber(row) && !Row.HasDate(row);
            isAfterBreak = filled == 0 || isTitle;
            hasNewTitle = isAfterBreak && (hasNewTitle || isTitle && !head.Any(title => title.SequenceEqual(row)));
            hasData = hasData || Row.HasNumber(row) || Row.HasDate(row);
        }
    }

    private bool IsHeader(string[] row) =>
        _telling >= 0
        && Row.Filled(row) > 1
        && !Row.IsComment(row)
        && Vocabulary.IsWord(Row.Cell(row, _telling))
        && !Row.HasNumber(row)
        && !Row.HasDate(row)
        && !head.Any(title => title.SequenceEqual(row));
}
