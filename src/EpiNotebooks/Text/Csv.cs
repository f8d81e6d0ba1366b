namespace EpiNotebooks;

/// <summary>Writes CSV that reads back exactly, in any culture.</summary>
internal static class Csv
{
    /// <summary>Text as one cell. A spreadsheet would run one that starts like a formula, so that gets an apostrophe first.</summary>
    public static string Cell(string text)
    {
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]) text = "'" + text;
        return text.AsSpan().ContainsAny(",\"\n\r") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    public static void WriteSeries(TextWriter writer, IEnumerable<string> states, IEnumerable<(double Time, NamedValues State)> rows)
    {
        // A name holds only letters, digits and underscores, so it needs no quotes and cannot be a formula.
        writer.WriteLine(string.Join(',', states.Prepend("t")));
        foreach (var (time, state) in rows)
        {
            writer.Write(Numbers.Exact(time));
            foreach (var value in state.Values)
            {
                writer.Write(',');
                writer.Write(Numbers.Exact(value));
            }
            writer.WriteLine();
        }
    }
}
