using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;

namespace EpiNotebooks;

/// <summary>The sheets of an Excel file as rows of text, with numbers and dates spelled so that they can be read in only one way.</summary>
internal sealed class Workbook(byte[] bytes, string name)
{
    public static bool Is(byte[] bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public string[] Sheets() => Guarded(() =>
    {
        if (bytes[0] == 0x50)
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.DataBytes)
                throw new InputException($"{name} unpacks to more than the limit of 200 MB");
        }
        using var reader = Open();
        List<string> sheets = [reader.Name];
        while (reader.NextResult()) sheets.Add(reader.Name);
        return sheets.ToArray();
    });

    public IEnumerable<string[]> Rows(string sheet)
    {
        using var reader = Guarded(Open);
        while (reader.Name != sheet && reader.NextResult()) continue;
        while (Guarded(reader.Read)) yield return [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader.GetValue(column)))];
    }

    private IExcelDataReader Open() =>
        ExcelReaderFactory.CreateReader(new MemoryStream(bytes), new ExcelReaderConfiguration { FallbackEncoding = Encodings.Named("windows-1252") });

    /// <summary>A damaged workbook can fail in the zip, XML or Excel reader, each with exceptions of its own.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException($"{name} is not a workbook that can be read: {error.Message}");
        }
    }

    private static string Text(object? value) => value switch
    {
        DateTime day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        double number => Numbers.Exact(number) is var text && text is [.., '.', _, _, _] && !text.Contains('E') ? text + "0" : text,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };
}
