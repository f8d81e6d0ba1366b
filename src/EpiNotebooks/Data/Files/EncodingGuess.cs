using System.Buffers;
using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace EpiNotebooks;

/// <summary>Finds the code page of text that is not Unicode, with the detector UTF.Unknown.</summary>
internal static class EncodingGuess
{
    private const string Western = "windows-1252";

    // The detector needs some length before it commits itself, and a table may have only a word or two.
    private const int LeastBytes = 2000;

    // In a close call the commonest code page wins.
    private const float WesternBonus = 0.1f;

    private static readonly string[] EastAsian = ["gbk", "shift-jis", "cp949", "big5", "euc-jp"];

    private static readonly string[] UsualWords =
        "日期 病例 确诊 確診 死亡 日付 患者 感染 陽性 날짜 일자 환자 확진 사망".Split(' ');

    private static readonly SearchValues<byte> WordEnds = SearchValues.Create("\t\r\n ,;\"0123456789"u8);

    /// <summary>From a stretch of the file, which may end in the middle of a character unless it is whole.</summary>
    public static bool IsUtf8(byte[] sample, bool isWhole) =>
        Utf8.ToUtf16(sample, new char[sample.Length], out _, out _, replaceInvalidSequences: false, isWhole)
        != OperationStatus.InvalidData;

    public static Encoding CodePage(byte[] sample, bool isWhole)
    {
        Encodings.RegisterCodePages();
        var words = ForeignWords(isWhole ? sample : sample.AsSpan(0, sample.AsSpan().LastIndexOfAny(WordEnds) + 1));
        var repeats = 1 + LeastBytes / Math.Max(1, words.Length);
        var detected = CharsetDetector
            .DetectFromBytes([.. Enumerable.Repeat(words, repeats).SelectMany(each => each)])
            .Details.Where(guess => guess.Encoding is not null)
            .Select(guess => (Name: AsWindowsWritesIt(guess.EncodingName, words), guess.Confidence))
            .OrderByDescending(guess => guess.Confidence + (guess.Name == Western ? WesternBonus : 0))
            .Select(guess => guess.Name);
        var readable = detected
            .Append(Western)
            .Concat(EastAsian)
            .Where(name => Decoded(name, words) is not null)
            .ToArray();
        // Two or three characters fit several East Asian code pages, but make a usual heading in only one.
        var confirmed = readable.FirstOrDefault(name => UsualWords.Any(Decoded(name, words)!.Contains));
        return Required.Encoding(confirmed ?? readable.FirstOrDefault(Western));
    }

    /// <summary>Each different word that is not plain ASCII. Digits and English would only dilute them.</summary>
    private static byte[] ForeignWords(ReadOnlySpan<byte> text)
    {
        var (words, seen) = (new List<byte>(), new HashSet<string>());
        foreach (var range in text.SplitAny(WordEnds))
        {
            if (!Ascii.IsValid(text[range]) && seen.Add(Convert.ToHexString(text[range])))
                words.AddRange([.. text[range], (byte)' ']);
        }
        return [.. words];
    }

    /// <summary>
    /// The detector names the ISO standard where the file is likelier to be from Windows, whose pages have more
    /// characters.
    /// </summary>
    private static string AsWindowsWritesIt(string name, byte[] words) =>
        name switch
        {
            "iso-8859-1" or "iso-8859-15" or "iso-8859-3" or "iso-8859-10" or "ibm852" => Western,
            "iso-8859-2" when Decoded(name, words) == Decoded("windows-1250", words) => "windows-1250",
            "iso-8859-9" => "windows-1254",
            "gb18030" when Decoded(name, words) == Decoded("gbk", words) => "gbk",
            _ => name,
        };

    private static string? Decoded(string name, byte[] bytes)
    {
        try
        {
            return Encodings.Find(name)?.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            return null;
        }
    }
}
