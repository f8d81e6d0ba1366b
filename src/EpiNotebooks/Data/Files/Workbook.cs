using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;

namespace EpiNotebooks;

/// <summary>
/// The sheets of an Excel file as rows of text, with numbers and dates spelled so that they can be read in only one
/// way.
/// </summary>
internal sealed class Workbook
{
    // Strict Open XML is the ordinary format under other namespaces, which the reader does not know.
    private static readonly (string Strict, string Ordinary)[] Namespaces =
    [
        ("http://purl.oclc.org/ooxml/spreadsheetml/main", "http://schemas.openxmlformats.org/spreadsheetml/2006/main"),
        (
            "http://purl.oclc.org/ooxml/officeDocument/relationships",
            "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        ),
    ];

    private readonly byte[] _bytes;
    private readonly string _name;

    public Workbook(byte[] bytes, string name)
    {
        Encodings.RegisterCodePages();
        _name = name;
        _bytes = bytes[0] == 'P' ? Guarded(() => Ordinary(bytes)) : bytes;
    }

    /// <summary>Whether a script wrote formulas, whose results no spreadsheet program has stored since.</summary>
    public bool HasUncomputedFormulas { get; private set; }

    public static bool Is(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public (string Name, bool IsHidden)[] Sheets() =>
        Guarded(() =>
        {
            using var reader = Open();
            var sheets = new List<(string, bool)>();
            if (reader.ResultsCount == 0)
                throw new InputException($"{_name} has no sheets");
            do sheets.Add((reader.Name, reader.VisibleState is not (null or "visible")));
            while (reader.NextResult());
            return sheets.ToArray();
        });

    public IEnumerable<string[]> Rows(string sheet)
    {
        using var reader = Guarded(Open);
        while (reader.Name != sheet && Guarded(reader.NextResult))
            continue;
        var labels = new MergedLabels(Guarded(() => reader.MergeCells));
        for (var index = 0; Guarded(reader.Read); index++)
        {
            // Formatting alone can make a sheet thousands of columns wide.
            var width = reader.FieldCount;
            while (width > 0 && reader.IsDBNull(width - 1))
                width--;
            string[] row = [.. Enumerable.Range(0, width).Select(column => Text(reader, column))];
            labels.Fill(row, index);
            yield return row;
        }
    }

    private IExcelDataReader Open() => ExcelReaderFactory.CreateReader(new MemoryStream(_bytes));

    private byte[] Ordinary(byte[] zip)
    {
        using var archive = new ZipArchive(new MemoryStream(zip));
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.DataBytes)
            throw new InputException($"{_name} unpacks to more than the limit of 200 MB");
        if (archive.GetEntry("mimetype") is not null)
            throw new InputException($"{_name} is an OpenDocument file. Save it as xlsx or CSV");
        var workbook = archive.Entries.FirstOrDefault(entry =>
            entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)
        );
        var settings = workbook is null ? "" : Text(workbook);
        HasUncomputedFormulas =
            settings.Contains("fullCalcOnLoad=\"1\"", StringComparison.Ordinal) && archive.Entries.Any(HasFormula);
        if (!settings.Contains(Namespaces[0].Strict, StringComparison.Ordinal))
            return zip;

        using var converted = new MemoryStream();
        using (var copy = new ZipArchive(converted, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in archive.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels"))
            {
                using var writer = new StreamWriter(
                    copy.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open()
                );
                writer.Write(
                    Namespaces.Aggregate(Text(entry), (xml, names) =>
                        xml.Replace(names.Strict, names.Ordinary, StringComparison.Ordinal)
                    )
                );
            }
        }
        return converted.ToArray();
    }

    /// <summary>A damaged workbook can fail in the zip, XML or Excel reader, each with exceptions of its own.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException($"{_name} is not a workbook that can be read: {error.Message}");
        }
    }

    private static bool HasFormula(ZipArchiveEntry entry) =>
        entry.FullName.Contains("worksheets/", StringComparison.Ordinal)
        && Text(entry).Contains("</f>", StringComparison.Ordinal);

    private static string Text(ZipArchiveEntry entry)
    {
        using var reader = new StreamReader(entry.Open());
        return reader.ReadToEnd();
    }

    private static string Text(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            DateTime day => day.ToString(
                day == day.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
                CultureInfo.InvariantCulture
            ),
            // As the sheet shows it, and as its CSV would have it.
            double share when reader.GetNumberFormatString(column) is [.., '0' or '#' or ' ', '%'] => Unmistakable(
                Numbers.Round(100 * share, 15)
            ) + "%",
            double number => Unmistakable(number),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    /// <summary>1.234 could be a thousand, but 1.2340 cannot.</summary>
    private static string Unmistakable(double number) =>
        Numbers.Exact(number) is var text && text is [.., '.', _, _, _] && !text.Contains('E') ? text + "0" : text;
}
