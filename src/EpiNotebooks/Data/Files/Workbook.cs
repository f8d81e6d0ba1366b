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
    private readonly byte[] _bytes;
    private readonly string _name;

    public Workbook(byte[] bytes, string name)
    {
        Encodings.RegisterCodePages();
        (_bytes, _name) = (bytes, name);
        if (bytes[0] != 'P')
            return;
        using var archive = Guarded(CheckedArchive);
        HasUncomputedFormulas = Guarded(() => AwaitsCalculation(archive));
    }

    /// <summary>Whether a script wrote formulas, whose results no spreadsheet program has stored since.</summary>
    public bool HasUncomputedFormulas { get; }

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

    private ZipArchive CheckedArchive()
    {
        var archive = new ZipArchive(new MemoryStream(_bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.DataBytes)
            throw new InputException($"{_name} unpacks to more than the limit of 200 MB");
        if (archive.GetEntry("mimetype") is not null)
            throw new InputException($"{_name} is an OpenDocument file. Save it as xlsx or CSV");
        return archive;
    }

    private static bool AwaitsCalculation(ZipArchive archive) =>
        archive.Entries.Any(entry =>
            entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)
            && Text(entry).Contains("fullCalcOnLoad=\"1\"", StringComparison.Ordinal)
        ) && archive.Entries.Any(HasFormula);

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
            double share
                when reader.GetNumberFormatString(column, CultureInfo.InvariantCulture)
                    is [.., '0' or '#' or ' ', '%'] => Unmistakable(Numbers.Round(100 * share, 15)) + "%",
            double number => Unmistakable(number),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    /// <summary>1.234 could be a thousand, but 1.2340 cannot.</summary>
    private static string Unmistakable(double number) =>
        Numbers.Exact(number) is var text && text is [.., '.', _, _, _] && !text.Contains('E') ? text + "0" : text;
}
