using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>
/// Encodings by their marks and names. Each one that is returned throws on bytes that it cannot read.
/// </summary>
internal static partial class Encodings
{
    public static readonly Encoding Utf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    // By name in lower case with no punctuation. Where people mean a wider code page than the name says, it is the
    // wider.
    private static readonly Dictionary<string, int> CodePages = new (int CodePage, string Names)[]
    {
        (65001, "utf8 utf8sig utf8bom"),
        (1200, "utf16 utf16le ucs2"),
        (1201, "utf16be"),
        (12000, "utf32 utf32le"),
        (12001, "utf32be"),
        (949, "euckr uhc ksc5601 ksc56011987"),
        (932, "sjis shiftjis windows31j"),
        (51932, "eucjp"),
        (936, "gbk gb2312"),
        (54936, "gb18030"),
        (950, "big5"),
        (1252, "ansi"),
        (28591, "latin1"),
        (28592, "latin2"),
        (28605, "latin9"),
        (20866, "koi8r"),
        (21866, "koi8u"),
        (10000, "macroman"),
    }
        .SelectMany(each => each.Names.Split(' ').Select(name => (name, each.CodePage)))
        .ToDictionary();

    // Libraries such as the Excel reader ask for code pages by themselves.
    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>
    /// UTF-16 or UTF-32, or null. With no byte-order mark, the zero bytes beside ASCII characters show UTF-16 and its
    /// byte order.
    /// </summary>
    public static Encoding? Wide(byte[] bytes)
    {
        if (bytes is [0xFF, 0xFE, 0, 0, ..] or [0, 0, 0xFE, 0xFF, ..])
            return new UTF32Encoding(bigEndian: bytes[0] == 0, false, true);
        var (evenZeros, oddZeros) = (Zeros(0), Zeros(1));
        var isMarked = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        if (!isMarked && 8 * Math.Max(evenZeros, oddZeros) <= bytes.Length)
            return null;
        return new UnicodeEncoding(
            bigEndian: isMarked ? bytes[0] == 0xFE : evenZeros > oddZeros,
            false,
            throwOnInvalidBytes: true
        );

        int Zeros(int parity) => bytes.Where((value, index) => value == 0 && index % 2 == parity).Count();
    }

    /// <summary>By any usual name: cp949, euc-kr, Shift_JIS, windows-1251, latin2, utf8.</summary>
    public static Encoding? Find(string name)
    {
        RegisterCodePages();
        var plain = string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        try
        {
            return CodePageOf(plain) is { } codePage
                ? Encoding.GetEncoding(codePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(
                    name.Trim(),
                    EncoderFallback.ExceptionFallback,
                    DecoderFallback.ExceptionFallback
                );
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>A name that people know, and that <see cref="Find"/> takes.</summary>
    public static string NameOf(Encoding encoding) =>
        encoding.CodePage switch
        {
            949 => "cp949",
            936 => "gbk",
            _ => encoding.WebName,
        };

    private static int? CodePageOf(string plain)
    {
        const int FirstIsoPage = 28590;
        if (CodePages.TryGetValue(plain, out var known))
            return known;
        if (NumberedName().Match(plain) is not { Success: true } match)
            return null;
        return int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture)
            + (match.Groups["iso"].Success ? FirstIsoPage : 0);
    }

    [GeneratedRegex("^((?<iso>iso8859)|cp|ms|ibm|win|windows)?(?<number>[1-9][0-9]{0,4})$")]
    private static partial Regex NumberedName();
}
