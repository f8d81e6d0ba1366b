using System.IO.Pipelines;
using System.Text;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>The encoding and the separator of a text file, found from its start.</summary>
internal sealed partial record TextFormat(Encoding Encoding, char Separator)
{
    public const int SampleBytes = 1 << 16;

    /// <summary>For a file with one column.</summary>
    private const char NoSeparator = '\u001f';

    private const int SampleLines = 300;

    // A comma wins only outright, since it may be a decimal mark.
    private const double EdgeOverComma = 1.3;

    /// <summary>Also gives a stream that starts where the given one did, since not every stream can go back.</summary>
    public static (TextFormat Format, Stream Rewound) Find(Stream stream, string name, string? encoding, Notes notes)
    {
        var beyondAscii = stream.CanSeek ? FirstBeyondAscii(stream) : null;
        var pipe = PipeReader.Create(stream);
        var start = pipe.ReadAtLeastAsync(SampleBytes).AsTask().GetAwaiter().GetResult().Buffer;
        var sample = System.Buffers.BuffersExtensions.ToArray(start);
        pipe.AdvanceTo(start.Start);

        var chosen = Choose(sample, beyondAscii ?? sample, encoding, notes);
        var forgiving = Encoding.GetEncoding(chosen.CodePage);
        var text = forgiving.GetString(sample).TrimStart('\uFEFF');
        if (text.Contains('\0'))
            throw new InputException($"{name} is not a text file. Save it as CSV or xlsx");
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        var wholeLines = sample.Length < SampleBytes || lines.Length == 1 ? lines : lines[..^1];
        return (new(chosen, FindSeparator(wholeLines)), pipe.AsStream());
    }

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    public static partial Regex SpacedCell { get; }

    private static Encoding Choose(byte[] start, byte[] beyondAscii, string? named, Notes notes)
    {
        var asked = named is null ? null : Required.Encoding(named);
        var isWhole = beyondAscii.Length < SampleBytes;
        var isMarked =
            start is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..];
        if (asked is not null && !isMarked)
            return asked;
        var unicode = Encodings.Wide(start);
        if (unicode is null && (isMarked || EncodingGuess.IsUtf8(beyondAscii, isWhole)))
            unicode = Encodings.Utf8;
        if (unicode is not null)
        {
            if (asked is not null && !unicode.WebName.StartsWith(asked.WebName, StringComparison.Ordinal))
                notes.Add($"the file marks itself as {unicode.WebName}, so {Cures.Given("Encoding")} is not used");
            return unicode;
        }
        var guess = EncodingGuess.CodePage(beyondAscii, isWhole);
        notes.Add(
            $"the encoding is guessed to be {Encodings.NameOf(guess)}. If the text looks wrong, "
                + Advice.Offer($"name another, as in {Cures.Encoding}", "save the file as UTF-8")
        );
        return guess;
    }

    /// <summary>A file may be plain ASCII for a long way before the first character that shows its encoding.</summary>
    private static byte[]? FirstBeyondAscii(Stream stream)
    {
        const int LettersBefore = 20;
        var (buffer, origin, found) = (new byte[SampleBytes], stream.Position, (byte[]?)null);
        while (found is null && stream.Read(buffer) is > 0 and var read)
        {
            if (buffer.AsSpan(0, read).IndexOfAnyInRange((byte)0x80, (byte)0xFF) is not (>= 0 and var at))
                continue;
            stream.Position -= read - Math.Max(0, at - LettersBefore);
            found = buffer[..stream.ReadAtLeast(buffer, SampleBytes, throwOnEndOfStream: false)];
        }
        stream.Position = origin;
        return found;
    }

    /// <summary>The one that splits the most lines alike.</summary>
    private static char FindSeparator(string[] all)
    {
        if (all[0].Trim('"') is ['s', 'e', 'p', '=', var declared])
            return declared;
        var lines = all.Where(line => !string.IsNullOrWhiteSpace(line) && line[0] != '#')
            .Take(SampleLines)
            .Select(line => Quoted().Replace(line, "x"))
            .ToArray();
        if (lines.Length > 1 && !lines[0].Contains(',') && lines.Skip(1).All(IsOneCell))
            return NoSeparator;

        var (best, agreeing) = "\t;|,"
            .Select(mark => (Mark: mark, Lines: Agreeing(line => line.AsSpan().Count(mark))))
            .MaxBy(each => each.Lines * (each.Mark == ',' ? 1 : EdgeOverComma));
        var bySpaces = Agreeing(line => SpacedCell.Count(line) - 1);
        if (2 * agreeing >= lines.Length || agreeing > 0 && agreeing >= bySpaces)
            return best;
        return 2 * bySpaces >= lines.Length || bySpaces > 1 ? ' ' : NoSeparator;

        int Agreeing(Func<string, int> separators) =>
            lines
                .Select(separators)
                .Where(count => count > 0)
                .CountBy(count => count)
                .Select(each => each.Value)
                .DefaultIfEmpty()
                .Max();
    }

    private static bool IsOneCell(string line) =>
        OneNumber().IsMatch(line)
        || Vocabulary.IsMissing(line.Trim())
        || DateSpellings.Read(line.Trim()).IsDay && !EndsInCount().IsMatch(line);

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^\s*-?[0-9]+([,.][0-9]+)?([eE][+-]?[0-9]+)?\s*$")]
    private static partial Regex OneNumber();

    // "2021-03-01 12" could be a date with an hour.
    [GeneratedRegex(@"[\s,][0-9]{1,2}\s*$")]
    private static partial Regex EndsInCount();
}
