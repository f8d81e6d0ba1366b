using System.Collections.Frozen;

namespace EpiNotebooks;

/// <summary>What the cells of one column are, from a first pass over all of them. It then reads each as a number.</summary>
internal sealed class ColumnProfile(string name)
{
    private static readonly FrozenSet<string> MissingMarks =
        "na n/a n.a. n.a nan null none nil missing nd n.d. k.a. x - -- – — . .. ... … : ? * #n/a #na #nv #div/0! #value! 无"
        .Split(' ').ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    private int _numbers;
    private int _words;
    private int _marks;
    private string? _word;
    private string? _bound;
    private string? _ambiguous;
    private string? _code;
    private bool _hasNegatives;
    private bool _hasCounts;
    private DecimalMark _mark;

    public string Name { get; } = name;

    /// <summary>A cell that only a decimal point explains.</summary>
    public string? NeedsPoint { get; private set; }

    public string? NeedsComma { get; private set; }

    /// <summary>Mostly numbers, or wholly empty.</summary>
    public bool IsNumeric => Name != "" && (_numbers > 0 ? _numbers >= _words : _words + _marks == 0);

    public void See(string text)
    {
        if (text == "") return;
        var cell = Read(text);
        if (!cell.IsNumber)
        {
            if (MissingMarks.Contains(text)) _marks++;
            else (_words, _word) = (_words + 1, _word ?? text);
            return;
        }
        _numbers++;
        if (text[0] == '<') _bound ??= text;
        if (cell.WithComma is null) NeedsPoint ??= text;
        else if (cell.WithPoint is null) NeedsComma ??= text;
        else if (cell.IsAmbiguous) _ambiguous ??= text;
        else _hasCounts |= cell.WithPoint > 0;
        if (IsCode(cell.WithPoint)) _code ??= text;
        else _hasNegatives |= (cell.WithPoint ?? cell.WithComma) < 0;
    }

    /// <summary>The column's own cells decide its decimal mark; then the other columns; then the separator, where that leaves no doubt.</summary>
    public void Settle(DecimalMark? chosen, DecimalMark? elsewhere, char separator, List<string> notes)
    {
        if (NeedsPoint is not null && NeedsComma is not null)
            throw new InputException($"the column '{Name}' mixes decimal marks, as in {NeedsPoint} and {NeedsComma}");
        if ((chosen == DecimalMark.Point ? NeedsComma : chosen == DecimalMark.Comma ? NeedsPoint : null) is { } misfit)
            throw new InputException($"{misfit} in the column '{Name}' is not a number with a decimal {chosen.ToString()!.ToLowerInvariant()}");
        _mark = chosen ?? (NeedsComma is not null ? DecimalMark.Comma : NeedsPoint is not null ? DecimalMark.Point : elsewhere)
            ?? (_ambiguous is null || PointIsClear(separator) ? DecimalMark.Point : throw new InputException(
                $"the numbers are ambiguous: {_ambiguous} in the column '{Name}' could have a decimal mark or a thousands separator. Settle it with --mark point or --mark comma (Mark in C#)"));
        if (_bound is not null) notes.Add($"in '{Name}', {_bound} is read as {Numbers.Text(Value(_bound))}, half the bound");
        if (_word is not null)
            notes.Add($"in '{Name}', {Numbers.Count(_words, "cell")} such as '{Names.Shortened(_word)}' cannot be read, and count as missing");
        if (_code is not null && !_hasNegatives) notes.Add($"in '{Name}', {_code} is read as missing");
    }

    public double Value(string text)
    {
        var cell = text == "" ? default : Read(text);
        var value = (_mark == DecimalMark.Point ? cell.WithPoint : cell.WithComma) ?? double.NaN;
        return IsCode(value) && !_hasNegatives || !double.IsFinite(value) ? double.NaN : text[0] == '<' ? value / 2 : value;
    }

    // Spreadsheets of every country write tabs, and among whole numbers 1.234 may well be a thousand.
    private bool PointIsClear(char separator) => separator switch
    {
        ',' => true,
        ';' => false,
        '\t' or '|' => _ambiguous!.Contains('.') && !_hasCounts,
        _ => _ambiguous!.Contains('.'),
    };

    private static NumberCell Read(string text) => NumberCell.Read(text[0] == '<' ? text[1..].TrimStart() : text);

    private static bool IsCode(double? value) => value is -999 or -9999;
}
