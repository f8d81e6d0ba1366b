using System.Security.Cryptography;
using System.Text.Json;

namespace EpiNotebooks;

/// <summary>
/// A series that has not been downloaded. <c>epi run</c> lists a notebook that meets this, and does not fail it.
/// </summary>
public sealed class MissingDataException : Exception
{
    internal MissingDataException(string message)
        : base(message) { }
}

internal sealed record CatalogueEntry(string File, string Address, string Sha256, string Licence, string Credit)
{
    public bool Matches(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes)) == Sha256;
}

/// <summary>The series that are not ours to ship, and where they are kept once downloaded.</summary>
internal static class Catalogue
{
    public static readonly CatalogueEntry[] Entries = JsonSerializer.Deserialize<CatalogueEntry[]>(
        Resources.Text("catalogue.json"),
        JsonSerializerOptions.Web
    )!;

    /// <summary>A folder that already has the files, and is only read.</summary>
    public static string? Mirror => Setting("EPI_DATA");

    public static string Cache =>
        Setting("EPI_CACHE")
        ?? Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "EpiNotebooks",
            "data"
        );

    public static byte[] Read(string file)
    {
        var path = Path.Combine(Mirror ?? Cache, file);
        if (!File.Exists(path))
            throw new MissingDataException($"{file} is not in {Mirror ?? Cache}. Download it with: epi data get");
        var bytes = InputFile.ReadData(path);
        return Entries.Single(entry => entry.File == file).Matches(bytes)
            ? bytes
            : throw new InputException($"{path} has the wrong checksum. Replace it with: epi data get");
    }

    private static string? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
