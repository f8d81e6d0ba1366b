using System.Text;
using Sylvan.Data.Csv;

namespace EpiNotebooks;

/// <summary>The rows of a CSV, TSV or space-separated file, read as they are needed.</summary>
internal static class DelimitedText
{
    private const int LongestRow = 1 << 22;

    /// <summary>Cells are trimmed. An empty line is a row too, since it may stand for a missing value.</summary>
    public static IEnumerable<string[]> Rows(Stream stream, TextFormat format, string name)
    {
        using var reader = new StreamReader(
            stream,
            format.Encoding,
            detectEncodingFromByteOrderMarks: false,
            TextFormat.SampleBytes
        );
        using var rows = (
            format.Separator == ' ' ? SpacedRows(reader, name) : SeparatedRows(reader, format.Separator, name)
        ).GetEnumerator();
        for (var count = 0; Next(count); count++)
            yield return rows.Current;

        bool Next(int count)
        {
            try
            {
                if (count == 0 && reader.Peek() == '\uFEFF')
                    reader.Read();
                return rows.MoveNext();
            }
            catch (DecoderFallbackException)
            {
                throw new InputException(
                    $"{name} is not all in {Encodings.NameOf(format.Encoding)}, after row {count}. "
                        + Advice.Offer(
                            $"Save it as UTF-8, or name its encoding, as in {Cures.Encoding}",
                            "Save it as UTF-8"
                        )
                );
            }
            catch (Exception error) when (error is CsvFormatException or CsvRecordTooLargeException)
            {
                throw TooLong(name, count);
            }
        }
    }

    private static IEnumerable<string[]> SeparatedRows(TextReader reader, char separator, string name)
    {
        if (reader.Peek() < 0)
            yield break;
        using var csv = CsvDataReader.Create(
            reader,
            new CsvDataReaderOptions
            {
                HasHeaders = false,
                Delimiter = separator,
                Comment = '\u001e',
                CsvStyle = CsvStyle.Lax,
                BufferSize = TextFormat.SampleBytes,
                MaxBufferSize = LongestRow,
            }
        );
        while (csv.Read())
        {
            var cells = new string[CheckedWidth(csv.RowFieldCount, name)];
            for (var i = 0; i < cells.Length; i++)
                cells[i] = WithAsciiDigits(csv.GetString(i).Trim());
            yield return cells;
        }
    }

    private static IEnumerable<string[]> SpacedRows(TextReader reader, string name)
    {
        var buffer = new StringBuilder();
        for (var count = 0; ReadLine(count) is { } line; count++)
        {
            var text = line is ['#', .. var comment] ? "#" + comment.TrimStart() : line;
            string[] cells =
            [
                .. TextFormat
                    .SpacedCell.Matches(text)
                    .Take(Limits.Columns + 1)
                    .Select(cell => WithAsciiDigits(cell.Value.Trim('"'))),
            ];
            CheckedWidth(cells.Length, name);
            yield return cells;
        }

        // The reader's own would hold a line of any length.
        string? ReadLine(int count)
        {
            if (reader.Peek() < 0)
                return null;
            buffer.Clear();
            int letter;
            while ((letter = reader.Read()) is not (-1 or '\n' or '\r'))
            {
                if (buffer.Append((char)letter).Length > LongestRow)
                    throw TooLong(name, count);
            }
            if (letter == '\r' && reader.Peek() == '\n')
                reader.Read();
            return buffer.ToString();
        }
    }

    // East Asian keyboards type full-width digits.
    private static string WithAsciiDigits(string cell) =>
        cell.AsSpan().ContainsAnyInRange('０', '９')
            ? string.Concat(cell.Select(letter => letter is >= '＋' and <= '９' ? (char)(letter - '０' + '0') : letter))
            : cell;

    private static int CheckedWidth(int cells, string name) =>
        cells <= Limits.Columns
            ? cells
            : throw new InputException($"{name} has a row with more than {Limits.Columns} cells");

    private static InputException TooLong(string name, int row) =>
        new($"{name} cannot be read past row {row}: a quote is never closed, or a row is longer than 4 MB");
}
