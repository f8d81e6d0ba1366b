namespace EpiNotebooks;

/// <summary>Writes CSV that reads back exactly, in any culture.</summary>
internal static class Csv
{
    /// <summary>
    /// Text as one cell. A spreadsheet would run one that starts like a formula, so that gets an apostrophe first.
    /// </summary>
    public static string Cell(string text)
    {
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
            text = "'" + text;
        return text.AsSpan().ContainsAny(",\"\n\r") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
