namespace EpiNotebooks;

/// <summary>A run as CSV that reads back exactly, in any culture.</summary>
internal static class StateCsv
{
    public static void Write(
        TextWriter writer,
        IEnumerable<string> states,
        IEnumerable<(double Time, NamedValues State)> rows
    )
    {
        writer.WriteLine(string.Join(',', states.Select(Csv.Cell).Prepend("t")));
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
