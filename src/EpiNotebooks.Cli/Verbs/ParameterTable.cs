namespace EpiNotebooks.Cli;

/// <summary>The input of a sweep. Its header is the first row that names something in the model, so titles above it do no harm.</summary>
internal sealed class ParameterTable : IDisposable
{
    private const int MostTitleRows = 50;

    private readonly IEnumerator<string[]> _rows;
    private readonly DelimitedText _text;
    private readonly int _width;
    private readonly int[] _places;

    public ParameterTable(Stream stream, string name, Model model)
    {
        _text = new DelimitedText(stream, name);
        _rows = _text.Rows().Where(row => !DelimitedText.IsComment(row)).GetEnumerator();
        string[] header = [];
        for (var seen = 0; seen < MostTitleRows && !header.Any(cell => model.Definition.Find(cell) is not null) && _rows.MoveNext(); seen++)
        {
            if (NumberCell.Read(_rows.Current[0]).IsNumber) break;
            header = _rows.Current;
        }
        // R and pandas write an unnamed first column of row numbers.
        (_width, _places) = (header.Length, [.. Enumerable.Range(0, header.Length).Where(place => header[place] != "")]);
        Columns = _places.Length > 0 ? Array.ConvertAll(_places, place => header[place])
            : throw new InputException($"{name} has no header row that names the parameters");
    }

    public string[] Columns { get; }

    public IEnumerable<string[]> Rows()
    {
        while (_rows.MoveNext()) yield return _rows.Current;
    }

    /// <summary>The rows as columns of numbers, with NaN and a reason where a row cannot be read.</summary>
    public (double[][] Columns, string?[] Faults) Read(string[][] rows)
    {
        var (columns, faults) = (Array.ConvertAll(_places, _ => new double[rows.Length]), new string?[rows.Length]);
        foreach (var (row, cells) in rows.Index())
        {
            if (cells.Length <= _places[^1] || cells.Length > _width && cells.Skip(_width).Any(cell => cell != ""))
                faults[row] = $"the row has {Numbers.Count(cells.Length, "cell")}, but the header has {_width}";
            for (var column = 0; column < columns.Length; column++)
            {
                var value = faults[row] is null ? Number(cells[_places[column]]) : null;
                if (value is null) faults[row] ??= $"{Columns[column]} is '{Names.Shortened(cells[_places[column]])}', which is not clearly a number";
                columns[column][row] = value ?? double.NaN;
            }
        }
        return (columns, faults);
    }

    public void Dispose() => _text.Dispose();

    private double? Number(string text) => NumberCell.Read(text) switch
    {
        { IsAmbiguous: true } cell when text.Contains(',') => _text.Separator == ';' ? cell.WithComma : null,
        var cell => cell.WithPoint ?? cell.WithComma,
    };
}
