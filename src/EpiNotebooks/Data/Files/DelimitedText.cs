using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.RegularExpressions;
using Sylvan.Data.Csv;

namespace EpiNotebooks;

/// <summary>
/// The rows of a CSV, TSV or space-separated file, read as they are needed. The encoding and the separator are found from its start.
/// </summary>
internal sealed partial class DelimitedText : IDisposable
{
    private const int SampleBytes = 1 << 16;
    private const char NoSeparator = '\u001f';

    private readonly TextReader _reader;
    private readonly string _name;

    public DelimitedText(Stream stream, string name, string? encoding = null)
    {
        _name = name;
        var beyondAscii = stream.CanSeek ? FirstBeyondAscii(stream) : null;
        var pipe = PipeReader.Create(stream);
        var start = pipe.ReadAtLeastAsync(SampleBytes).AsTask().GetAwaiter().GetResult().Buffer;
        var sample = start.ToArray();
        pipe.AdvanceTo(start.Start);
        beyondAscii ??= sample;
        var chosen = encoding is not null ? Encodings.Named(encoding) : Encodings.Utf16(sample)
            ?? Encodings.OfSingleBytes(beyondAscii, beyondAscii.Length < SampleBytes);
        var text = Encoding.GetEncoding(chosen.CodePage).GetString(sample).TrimStart('\uFEFF');
        if (text.Contains('\0')) throw new InputException($"{name} is not a text file. Save it as CSV or xlsx");
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        Separator = FindSeparator(sample.Length < SampleBytes || lines.Length == 1 ? lines : lines[..^1]);
        _reader = new StreamReader(pipe.AsStream(), chosen, detectEncodingFromByteOrderMarks: false, SampleBytes);
    }

    public char Separator { get; }

    /// <summary>Cells are trimmed. Rows with no text are left out.</summary>
    public IEnumerable<string[]> Rows()
    {
        using var rows = (Separator == ' ' ? SpacedRows() : SeparatedRows()).GetEnumerator();
        for (var count = 0; Next(rows, count); count++)
            if (rows.Current.Length == 1 ? rows.Current[0] != "" : rows.Current.Length > 1) yield return rows.Current;
    }

    /// <summary>A spreadsheet's errors, such as #DIV/0!, also start with a hash, but stand for a value.</summary>
    public static bool IsComment(string[] row) =>
        row[0] is ['#', ..] ? !SpreadsheetError().IsMatch(row[0]) : row[0].StartsWith("//", StringComparison.Ordinal);

    public void Dispose() => _reader.Dispose();

    private bool Next(IEnumerator<string[]> rows, int count)
    {
        try
        {
            if (count == 0 && _reader.Peek() == '\uFEFF') _reader.Read();
            return rows.MoveNext();
        }
        catch (DecoderFallbackException)
        {
            throw new InputException($"{_name} mixes encodings, or has one that is not known, after row {count}. Save it as UTF-8");
        }
        catch (Exception error) when (error is CsvFormatException or CsvRecordTooLargeException)
        {
            throw new InputException($"{_name} cannot be read past row {count}: a quote is never closed, or a row is longer than 4 MB");
        }
    }

    private IEnumerable<string[]> SeparatedRows()
    {
        if (_reader.Peek() < 0) yield break;
        using var csv = CsvDataReader.Create(_reader, new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = Separator,
            Comment = '\u001e',
            CsvStyle = CsvStyle.Lax,
            BufferSize = SampleBytes,
            MaxBufferSize = 1 << 22,
        });
        while (csv.Read())
        {
            var cells = new string[csv.RowFieldCount];
            for (var i = 0; i < cells.Length; i++) cells[i] = WithAsciiDigits(csv.GetString(i).Trim());
            yield return cells;
        }
    }

    // East Asian keyboards type full-width digits.
    private static string WithAsciiDigits(string cell) => cell is [.., >= '０' and <= '９']
        ? string.Concat(cell.Select(letter => letter is >= '＋' and <= '９' ? (char)(letter - '０' + '0') : letter)) : cell;

    private IEnumerable<string[]> SpacedRows()
    {
        while (_reader.ReadLine() is { } line)
            yield return [.. SpacedCell().Matches(line is ['#', .. var rest] ? "#" + rest.TrimStart() : line).Select(cell => cell.Value.Trim('"'))];
    }

    /// <summary>A file may be plain ASCII for a long way before the first character that shows its encoding.</summary>
    private static byte[]? FirstBeyondAscii(Stream stream)
    {
        var (buffer, origin, found) = (new byte[SampleBytes], stream.Position, (byte[]?)null);
        for (int read; found is null && (read = stream.Read(buffer)) > 0;)
        {
            if (buffer.AsSpan(0, read).IndexOfAnyInRange((byte)0x80, (byte)0xFF) is not (>= 0 and var at)) continue;
            stream.Position -= read - Math.Max(0, at - 1);
            found = buffer[..stream.ReadAtLeast(buffer, SampleBytes, throwOnEndOfStream: false)];
        }
        stream.Position = origin;
        return found;
    }

    /// <summary>The one that splits the most lines alike. A comma wins only outright, since it may be a decimal mark.</summary>
    private static char FindSeparator(string[] all)
    {
        if (all[0].Trim('"') is ['s', 'e', 'p', '=', var declared]) return declared;
        var lines = all.Where(line => !string.IsNullOrWhiteSpace(line) && line[0] != '#').Take(300)
            .Select(line => Quoted().Replace(line, "x")).ToArray();
        if (lines.Length > 1 && !lines[0].Contains(',') && lines.Skip(1).All(line => OneNumber().IsMatch(line))) return NoSeparator;
        var (best, agreeing) = "\t;|,".Select(mark => (mark, Agreeing(line => line.Count(letter => letter == mark))))
            .MaxBy(each => each.Item2 * (each.mark == ',' ? 1 : 1.3));
        return 2 * agreeing >= lines.Length || agreeing >= Agreeing(line => SpacedCell().Count(line) - 1) ? agreeing == 0 ? NoSeparator : best : ' ';

        int Agreeing(Func<string, int> separators) =>
            lines.Select(separators).Where(count => count > 0).CountBy(count => count).Select(each => each.Value).DefaultIfEmpty().Max();
    }

    [GeneratedRegex("^#(N/A|NV|[A-Z/0]+[!?])$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex SpacedCell();

    [GeneratedRegex(@"^\s*-?[0-9]+([,.][0-9]+)?([eE][+-]?[0-9]+)?\s*$")]
    private static partial Regex OneNumber();
}
