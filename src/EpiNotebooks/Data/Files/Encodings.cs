using System.Text;

namespace EpiNotebooks;

/// <summary>Tells the encoding of a text file from its bytes. Each one that is returned throws on bytes that it cannot read.</summary>
internal static class Encodings
{
    public static readonly Encoding Utf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    static Encodings() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>With no byte-order mark, the zero bytes beside ASCII characters show UTF-16 and its byte order. Null if it is not UTF-16.</summary>
    public static Encoding? Utf16(byte[] bytes)
    {
        var (evenZeros, oddZeros) = (Zeros(0), Zeros(1));
        var marked = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        return !marked && 8 * Math.Max(evenZeros, oddZeros) <= bytes.Length ? null
            : new UnicodeEncoding(bigEndian: marked ? bytes[0] == 0xFE : evenZeros > oddZeros, false, throwOnInvalidBytes: true);

        int Zeros(int parity) => bytes.Where((value, index) => value == 0 && index % 2 == parity).Count();
    }

    /// <summary>UTF-8, GBK or Windows-1252, from a stretch of the file that may end in the middle of a character.</summary>
    public static Encoding OfSingleBytes(byte[] sample, bool isWhole)
    {
        var status = System.Text.Unicode.Utf8.ToUtf16(sample, new char[sample.Length], out _, out _, replaceInvalidSequences: false,
            isFinalBlock: isWhole);
        return status != System.Buffers.OperationStatus.InvalidData ? Utf8 : Named(LooksChinese(sample) ? "GBK" : "windows-1252");
    }

    public static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (ArgumentException)
        {
            throw new InputException($"unknown encoding '{Names.Shortened(name)}'. Try utf-8, utf-16, windows-1252 or gbk");
        }
    }

    /// <summary>A Chinese character is two high bytes. An accent is one, or two inside a word, as in "Größe".</summary>
    private static bool LooksChinese(byte[] bytes)
    {
        var votes = 0;
        for (var i = 0; i < bytes.Length; i++)
        {
            if (bytes[i] < 0x80) continue;
            var paired = i + 1 < bytes.Length && bytes[i + 1] >= 0x80;
            votes += paired && !(IsLetter(i - 1) && IsLetter(i + 2)) ? 1 : -1;
            if (paired) i++;
        }
        return votes > 0;

        bool IsLetter(int at) => at >= 0 && at < bytes.Length && char.IsAsciiLetter((char)bytes[at]);
    }
}
