namespace EpiNotebooks.Cli;

/// <summary>
/// The input of a sweep. Its header is the first row that names something in the model, so titles above it do no harm.
/// The rows are streamed, so the decimal marks are settled from the first thousand.
/// </summary>
internal sealed class ParameterTable : IDisposable
{
    private const int MostTitleRows = 50;
    private const int SampleRows = 1000;

    private readonly IEnumerator<string[]> _rows;
    private readonly List<string[]> _sample = [];
    private readonly int _width;
    private readonly int[] _places;
    private readonly DecimalMark?[] _marks;

    public ParameterTable(Stream stream, string name, Model model, ReadOptions options)
    {
        var sheet = Open(stream, name, model, options);
        // A line with only separators is a row whose values are missing.
        _rows = sheet.Rows().Where(row => (row.Length > 1 || !Row.IsBlank(row)) && !Row.IsComment(row)).GetEnumerator();
        var header = FindHeader(model);
        while (_sample.Count < SampleRows && _rows.MoveNext())
            _sample.Add(_rows.Current);
        if (header.Length > 0 && _sample.Count > 0 && Headings.LacksRowNames(header, [.. _sample], sheet.Separator))
            header = ["", .. header];
        _width = header.Length;

        // R and pandas write an unnamed first column of row numbers.
        var unnamed = Enumerable.Range(0, _width).Where(place => header[place] == "").ToArray();
        var labels = Enumerable
            .Range(0, _width)
            .Except(unnamed)
            .Where(place =>
                model.Definition.Find(header[place]) is null && (IsText(place) || NumbersRuns(header[place]))
            )
            .ToArray();
        Notes.LeftOutColumns(
            unnamed.Where(place => Cells(place).Any()).Select(place => $"column {place + 1}"),
            "with no heading"
        );
        var byIsText = labels.ToLookup(IsText, place => header[place]);
        Notes.LeftOutColumns(byIsText[true], "of text");
        Notes.LeftOutColumns(byIsText[false], "of labels");
        _places = [.. Enumerable.Range(0, _width).Except(unnamed).Except(labels)];
        Columns =
            _places.Length > 0
                ? Array.ConvertAll(_places, place => header[place])
                : throw new InputException($"{name} has no header row that names the parameters");
        _marks = SettleMarks(options.Mark, sheet.Separator);
    }

    public string[] Columns { get; }

    public Notes Notes { get; } = new();

    /// <summary>A cell with a per cent sign, once one has been read.</summary>
    public string? Percentage { get; private set; }

    public IEnumerable<string[]> Rows()
    {
        foreach (var row in _sample)
            yield return row;
        while (_rows.MoveNext())
            yield return _rows.Current;
    }

    /// <summary>The rows as columns of numbers, with NaN and a reason where a row cannot be read.</summary>
    public (double[][] Columns, string?[] Faults) Read(string[][] rows)
    {
        var (columns, faults) = (Array.ConvertAll(_places, _ => new double[rows.Length]), new string?[rows.Length]);
        foreach (var (row, cells) in rows.Index())
        {
            if (cells.Length <= _places[^1] || cells.Length > _width && Row.Width(cells) > _width)
                faults[row] = $"the row has {Numbers.Count(cells.Length, "cell")}, but the header has {_width}";
            for (var column = 0; column < columns.Length; column++)
            {
                var value = faults[row] is null ? Number(cells[_places[column]], _marks[column]) : null;
                if (value is null)
                    faults[row] ??= Unclear(Columns[column], cells[_places[column]]);
                columns[column][row] = value ?? double.NaN;
            }
        }
        return (columns, faults);
    }

    public void Dispose() => _rows.Dispose();

    private Sheet Open(Stream stream, string name, Model model, ReadOptions options)
    {
        if (stream.CanSeek && StartsAsWorkbook(stream))
        {
            return Sheet.Open(InputFile.ReadData(name), name, options, Notes, sheet =>
                sheet.Rows().Take(MostTitleRows).Any(row => NamesAny(model, row))
            );
        }

        if (options.Sheet is not null)
            Notes.Add("a text file has no sheets, so --sheet is not used");
        var (format, rewound) = TextFormat.Find(stream, name, options.Encoding, Notes);
        return new Sheet(() => DelimitedText.Rows(rewound, format, name), format.Separator);
    }

    private static bool StartsAsWorkbook(Stream stream)
    {
        var start = new byte[4];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return Workbook.Is(start);
    }

    private static bool NamesAny(Model model, string[] row) => row.Any(cell => model.Definition.Find(cell) is not null);

    /// <summary>
    /// If no row names anything, the last above the numbers is taken, so that the error can name its columns.
    /// </summary>
    private string[] FindHeader(Model model)
    {
        var read = new List<string[]>();
        while (read.Count < MostTitleRows && !(read is [.., var last] && NamesAny(model, last)) && _rows.MoveNext())
        {
            if (NumberCell.Read(_rows.Current[0]).IsNumber)
                break;
            if (!Row.IsBlank(_rows.Current))
                read.Add(_rows.Current);
        }
        var header = read.FindLastIndex(row => NamesAny(model, row) || !Row.HasNumber(row));
        Notes.LeftOut(new RowTally(read.Take(header)), "above the header");
        return header < 0 ? [] : read[header];
    }

    private IEnumerable<string> Cells(int place) =>
        _sample.Select(row => Row.Cell(row, place)).Where(cell => cell != "");

    private bool IsText(int place) => 2 * Cells(place).Count(IsLabel) > Cells(place).Count();

    /// <summary>A fraction such as 1/5 is meant as a value, so a misspelled heading above it must not pass.</summary>
    private static bool IsLabel(string cell) =>
        Vocabulary.IsWord(cell)
        && !(
            cell.Split('/') is [var above, var below]
            && NumberCell.Read(above).IsNumber
            && NumberCell.Read(below).IsNumber
        );

    private static bool NumbersRuns(string heading) =>
        heading.ToLowerInvariant() is "run" or "id" or "row" or "scenario" or "sample" or "replicate" or "label";

    private DecimalMark?[] SettleMarks(DecimalMark? chosen, char separator)
    {
        var columns = Array.ConvertAll(_places, _ => new MarkEvidence());
        foreach (var (place, evidence) in _places.Zip(columns))
        {
            foreach (var text in Cells(place))
            {
                if (NumberCell.Read(text) is { IsNumber: true } cell)
                    evidence.See(text, cell);
            }
        }
        var shared = MarkEvidence.Shared(columns);
        return Array.ConvertAll(columns, evidence => chosen ?? Settled(evidence));

        DecimalMark? Settled(MarkEvidence evidence)
        {
            if (evidence.Caveat(shared, separator) is { } caveat)
                Notes.Add(caveat);
            if (separator != ';' || shared is not null || evidence is not { NeedsPoint: null, NeedsComma: null })
                return evidence.Settle(shared, separator);
            // Semicolons are what spreadsheets write where the comma is the decimal mark.
            if (evidence.Ambiguous?.Contains(',') != true)
                return null;
            Notes.Add($"{evidence.Ambiguous} is read with a decimal comma. --mark point reads it as thousands");
            return DecimalMark.Comma;
        }
    }

    private double? Number(string text, DecimalMark? mark)
    {
        var cell = NumberCell.Read(text);
        var value =
            !cell.IsAmbiguous ? cell.WithPoint ?? cell.WithComma
            : mark is { } known ? cell.With(known)
            : null;
        if (value is null || text[^1] != '%')
            return value;
        Percentage ??= text;
        return value / 100;
    }

    private static string Unclear(string column, string text) =>
        $"{column} is '{Names.Shortened(text)}', which is not clearly a number"
        + (NumberCell.Read(text).IsAmbiguous ? ": it is ambiguous. Settle it with --mark point or --mark comma" : "");
}
