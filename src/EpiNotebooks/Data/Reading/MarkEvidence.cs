namespace EpiNotebooks;

/// <summary>What the numbers of one column show about its decimal mark.</summary>
internal sealed class MarkEvidence
{
    private bool _hasCounts;

    /// <summary>A cell that only a decimal point explains.</summary>
    public string? NeedsPoint { get; private set; }

    public string? NeedsComma { get; private set; }

    /// <summary>A cell such as 1,234.</summary>
    public string? Ambiguous { get; private set; }

    /// <summary>The mark on which some columns agree, or null.</summary>
    public static DecimalMark? Shared(IReadOnlyCollection<MarkEvidence> columns) =>
        Shown(
            columns.Any(column => column.NeedsPoint is not null),
            columns.Any(column => column.NeedsComma is not null)
        );

    public void See(string text, NumberCell cell)
    {
        if (cell.WithComma is null)
            NeedsPoint ??= text;
        else if (cell.WithPoint is null)
            NeedsComma ??= text;
        else if (cell.IsAmbiguous)
            Ambiguous ??= text;
        else
            _hasCounts |= cell.WithPoint > 0;
    }

    /// <summary>
    /// The column's own cells decide; then the other columns; then the separator, where that leaves no doubt. Otherwise
    /// null.
    /// </summary>
    public DecimalMark? Settle(DecimalMark? elsewhere, char separator)
    {
        if (NeedsPoint is not null || NeedsComma is not null)
            return Shown(NeedsPoint is not null, NeedsComma is not null);
        return elsewhere ?? (Ambiguous is null || PointIsClear(separator) ? DecimalMark.Point : null);
    }

    /// <summary>
    /// What to tell the reader where only the separator settled it. Three decimals in a CSV file need no word.
    /// </summary>
    public string? Caveat(DecimalMark? elsewhere, char separator)
    {
        var isGuess =
            this is { Ambiguous: not null, NeedsPoint: null, NeedsComma: null }
            && elsewhere is null
            && PointIsClear(separator);
        if (!isGuess || separator == ',' && !_hasCounts && Ambiguous!.Contains('.'))
            return null;
        return $"{Ambiguous} is ambiguous, "
            + $"and is read as {Numbers.Text(NumberCell.Read(Ambiguous!).WithPoint!.Value)}. If that is wrong, "
            + Advice.Offer(
                $"use {Cures.Mark(DecimalMark.Comma)}",
                "write it with a decimal point and no thousands separator"
            );
    }

    private static DecimalMark? Shown(bool point, bool comma) =>
        point == comma ? null
        : point ? DecimalMark.Point
        : DecimalMark.Comma;

    // Spreadsheets of every country write tabs, and among whole numbers 1.234 may well be a thousand.
    private bool PointIsClear(char separator) =>
        separator switch
        {
            ',' => true,
            ';' => false,
            '\t' or '|' => Ambiguous!.Contains('.') && !_hasCounts,
            _ => Ambiguous!.Contains('.'),
        };
}
