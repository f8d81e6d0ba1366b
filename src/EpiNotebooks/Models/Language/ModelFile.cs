using System.Text;

namespace EpiNotebooks;

/// <summary>Reads a model file in UTF-8 or UTF-16, with or without a byte-order mark.</summary>
internal static class ModelFile
{
    public static string Read(string path)
    {
        if (Directory.Exists(path)) throw new InputException($"{path} is a folder, not a model file");
        if (!File.Exists(path)) throw new InputException($"the model file {path} does not exist");
        try
        {
            // UTF-16 takes up to twice the room. Reading no further also guards against an endless stream.
            using var stream = File.OpenRead(path);
            var buffer = new byte[2 * Limits.ModelBytes + 4];
            var length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            return length == buffer.Length ? throw Limits.ModelTooLong() : Decode(buffer[..length], path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot read {path}: {error.Message}");
        }
    }

    private static string Decode(byte[] bytes, string path)
    {
        var encoding = Detect(bytes);
        try
        {
            return encoding.GetString(bytes).TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException error)
        {
            var line = 1 + bytes.AsSpan(0, Math.Clamp(error.Index, 0, bytes.Length)).Count((byte)'\n');
            throw new InputException($"{path} is not UTF-8 or UTF-16 text (see line {line}). Save it as UTF-8");
        }
    }

    private static Encoding Detect(byte[] bytes)
    {
        // With no mark, the zero bytes beside ASCII characters show UTF-16 and its byte order.
        var (evenZeros, oddZeros) = (Zeros(0), Zeros(1));
        var marked = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        if (!marked && 8 * Math.Max(evenZeros, oddZeros) <= bytes.Length) return new UTF8Encoding(false, throwOnInvalidBytes: true);
        return new UnicodeEncoding(bigEndian: marked ? bytes[0] == 0xFE : evenZeros > oddZeros, false, throwOnInvalidBytes: true);

        int Zeros(int parity) => bytes.Where((value, index) => value == 0 && index % 2 == parity).Count();
    }
}
