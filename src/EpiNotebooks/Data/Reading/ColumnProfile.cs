namespace EpiNotebooks;

/// <summary>
/// What the cells of one column are, from a first pass over all of them. It then reads each as a number.
/// </summary>
internal sealed class ColumnProfile(string name)
{
    private readonly MarkEvidence _evidence = new();
    private int _numbers;
    private int _words;
    private int _marks;
    private string? _word;
    private string? _bound;
    private string? _percentage;
    private string? _code;
    private bool _hasNegatives;
    private DecimalMark _mark;

    public string Name { get; } = name;

    public bool IsEmpty => _numbers + _words + _marks == 0;

    /// <summary>Mostly numbers, or wholly empty.</summary>
    public bool IsNumeric => Name != "" && (_numbers > 0 ? _numbers >= _words : IsEmpty);

    /// <summary>Settles the decimal mark of each, so that they can be read.</summary>
    public static void Settle(ColumnProfile[] columns, DecimalMark? chosen, char separator, Notes notes)
    {
        var shared = MarkEvidence.Shared(Array.ConvertAll(columns, column => column._evidence));
        foreach (var column in columns)
            column.Settle(chosen, shared, separator, notes);
        var percentages = columns.Where(column => column._percentage is not null).ToArray();
        if (percentages is [var first, ..])
        {
            notes.Add(
                $"in {Notes.Listed(percentages.Select(column => column.Name))}, per cent signs are dropped: "
                    + $"{first._percentage} is read as {Numbers.Text(first.Value(first._percentage!))}"
            );
        }
    }

    public void See(string text)
    {
        if (text == "")
            return;
        var cell = Read(text);
        if (!cell.IsNumber)
        {
            if (Vocabulary.IsMissing(text))
                _marks++;
            else
                (_words, _word) = (_words + 1, _word ?? text);
            return;
        }
        _numbers++;
        _evidence.See(text, cell);
        if (text[0] == '<')
            _bound ??= text;
        if (text[^1] == '%')
            _percentage ??= text;
        if (IsCode(cell.WithPoint))
            _code ??= text;
        else
            _hasNegatives |= (cell.WithPoint ?? cell.WithComma) < 0;
    }

    public double Value(string text)
    {
        var value = (text == "" ? null : Read(text).With(_mark)) ?? double.NaN;
        if (IsCode(value) && !_hasNegatives || !double.IsFinite(value))
            return double.NaN;
        return text[0] == '<' ? value / 2 : value;
    }

    private void Settle(DecimalMark? chosen, DecimalMark? elsewhere, char separator, Notes notes)
    {
        var (needsPoint, needsComma) = (_evidence.NeedsPoint, _evidence.NeedsComma);
        if (needsPoint is not null && needsComma is not null)
            throw new InputException($"the column '{Name}' mixes decimal marks, as in {needsPoint} and {needsComma}");
        if (chosen is { } asked && (asked == DecimalMark.Point ? needsComma : needsPoint) is { } misfit)
        {
            throw new InputException(
                $"{misfit} in the column '{Name}' is not a number with a decimal {asked.ToString().ToLowerInvariant()}"
            );
        }

        _mark = chosen
            ?? _evidence.Settle(elsewhere, separator)
            ?? throw new InputException(
                $"the numbers are ambiguous: {_evidence.Ambiguous} in the column '{Name}' could have a decimal "
                    + "mark or a thousands separator. "
                    + Advice.Offer(
                        $"Settle it with {Cures.Mark(DecimalMark.Point)} or {Cures.Mark(DecimalMark.Comma)}",
                        Cures.PlainNumbers
                    )
            );
        if (chosen is null && _evidence.Caveat(elsewhere, separator) is { } caveat)
            notes.Add($"in '{Name}', {caveat}");
        if (_bound is not null)
            notes.Add($"in '{Name}', {_bound} is read as {Numbers.Text(Value(_bound))}, half the bound");
        if (_word is not null)
        {
            notes.Add(
                $"in '{Name}', {Numbers.Count(_words, "cell")} such as '{Names.Shortened(_word)}' cannot be read, "
                    + "and count as missing"
            );
        }

        if (_code is not null && !_hasNegatives)
            notes.Add($"in '{Name}', {_code} is read as missing");
    }

    private static NumberCell Read(string text) => NumberCell.Read(text[0] == '<' ? text[1..].TrimStart() : text);

    private static bool IsCode(double? value) => value is -999 or -9999;
}
