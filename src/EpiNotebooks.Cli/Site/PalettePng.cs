using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;

namespace EpiNotebooks.Cli;

/// <summary>
/// Writes a PNG of at most 256 colours. For a chart that looks the same as a browser's PNG, at a fraction of the size.
/// </summary>
internal static class PalettePng
{
    public static byte[] Encode(byte[] rgba, int width)
    {
        var pixels = rgba.Chunk(4).Select(OnWhite).ToArray();
        var palette = pixels
            .CountBy(pixel => pixel)
            .OrderByDescending(shade => shade.Value)
            .GroupBy(shade => Vector3.Truncate(shade.Key / 12))
            .OrderByDescending(similar => similar.Sum(shade => shade.Value))
            .Take(256)
            .Select(similar => similar.First().Key)
            .ToArray();
        var nearest = pixels
            .Distinct()
            .ToDictionary(
                pixel => pixel,
                pixel => (byte)palette.Select(colour => -(double)Vector3.Distance(colour, pixel)).IndexOfMax()
            );

        using var rows = new MemoryStream();
        using (var packer = new ZLibStream(rows, CompressionLevel.SmallestSize))
        {
            foreach (var row in pixels.Chunk(width))
                packer.Write([0, .. row.Select(pixel => nearest[pixel])]);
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

    private static Vector3 OnWhite(byte[] pixel) =>
        Vector3.Round(Vector3.Lerp(new(255), new(pixel[0], pixel[1], pixel[2]), pixel[3] / 255f));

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
