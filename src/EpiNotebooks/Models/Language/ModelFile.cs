using System.Text;

namespace EpiNotebooks;

/// <summary>Reads a model file in UTF-8 or UTF-16, with or without a byte-order mark.</summary>
internal static class ModelFile
{
    public static string Read(string path)
    {
        // UTF-16 takes up to twice the room. Reading no further also guards against an endless stream.
        using var stream = InputFile.Open(path, "model file");
        var buffer = new byte[2 * Limits.ModelBytes + 4];
        var length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        return length == buffer.Length ? throw Limits.ModelTooLong() : Decode(buffer[..length], path);
    }

    private static string Decode(byte[] bytes, string path)
    {
        var encoding = Encodings.Wide(bytes) ?? Encodings.Utf8;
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
}
