using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;

namespace EpiNotebooks;

/// <summary>What a browser's own PNG writer cannot do.</summary>
internal static class Png
{
    private const int MostColours = 256;
    private const int SimilarWithin = 12;
    private const int HeaderBytes = 33;
    private const double InchesPerMetre = 1 / 0.0254;

    /// <summary>
    /// A PNG of at most 256 colours. For a chart that looks the same as a browser's PNG, at a fraction of the size.
    /// </summary>
    public static byte[] WithPalette(byte[] rgba, int width)
    {
        var pixels = MemoryMarshal.Cast<byte, uint>(rgba).ToArray();
        var shades = pixels.CountBy(pixel => pixel).OrderByDescending(shade => shade.Value).ToArray();
        var palette = shades
            .GroupBy(shade => Vector3.Truncate(OnWhite(shade.Key) / SimilarWithin))
            .OrderByDescending(similar => similar.Sum(shade => shade.Value))
            .Take(MostColours)
            .Select(similar => OnWhite(similar.First().Key))
            .ToArray();
        var nearest = shades.ToDictionary(shade => shade.Key, shade => Nearest(palette, OnWhite(shade.Key)));

        using var rows = new MemoryStream();
        using (var packer = new ZLibStream(rows, CompressionLevel.SmallestSize))
        {
            foreach (var row in pixels.Chunk(width))
                packer.Write([0, .. Array.ConvertAll(row, pixel => nearest[pixel])]);
        }

        return
        [
            0x89,
            .. "PNG\r\n\u001a\n"u8,
            .. Chunk([.. "IHDR"u8, .. Bytes((uint)width), .. Bytes((uint)(pixels.Length / width)), 8, 3, 0, 0, 0]),
            .. Chunk([
                .. "PLTE"u8,
                .. palette.SelectMany(colour => new[] { (byte)colour.X, (byte)colour.Y, (byte)colour.Z }),
            ]),
            .. Chunk([.. "IDAT"u8, .. rows.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    /// <summary>States the resolution, from which Word and LaTeX take the size on paper.</summary>
    public static byte[] WithResolution(byte[] png, int dpi)
    {
        var perMetre = Bytes((uint)Math.Round(dpi * InchesPerMetre));
        return [.. png[..HeaderBytes], .. Chunk([.. "pHYs"u8, .. perMetre, .. perMetre, 1]), .. png[HeaderBytes..]];
    }

    private static byte Nearest(Vector3[] palette, Vector3 shade) =>
        (byte)palette.Select(colour => -(double)Vector3.Distance(colour, shade)).IndexOfMax();

    private static Vector3 OnWhite(uint pixel)
    {
        var rgba = BitConverter.GetBytes(pixel);
        return Vector3.Round(Vector3.Lerp(new(255), new(rgba[0], rgba[1], rgba[2]), rgba[3] / 255f));
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [
            .. Bytes((uint)typeAndData.Length - 4),
            .. typeAndData,
            .. Bytes(System.IO.Hashing.Crc32.HashToUInt32(typeAndData)),
        ];

    private static byte[] Bytes(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
