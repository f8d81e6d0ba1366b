using System.Collections;

namespace EpiNotebooks;

/// <summary>What the reader left out or had to interpret. Nothing of that goes without a note.</summary>
internal sealed class Notes : IEnumerable<string>
{
    private const int MostListed = 6;

    private readonly List<string> _notes = [];

    /// <summary>"'a', 'b' and 3 more".</summary>
    public static string Listed(IEnumerable<string> names)
    {
        var all = names.ToArray();
        var shown = string.Join(", ", all.Take(MostListed).Select(name => $"'{Names.Shortened(name)}'"));
        return all.Length <= MostListed ? shown : $"{shown} and {all.Length - MostListed} more";
    }

    public void Add(string note) => _notes.Add(note);

    /// <summary>As in "2 rows with no date are left out, such as '…'".</summary>
    public void LeftOut(RowTally rows, string kind)
    {
        if (rows.First is not { } first)
            return;
        var verb = rows.Count == 1 ? "is left out:" : "are left out, such as";
        Add($"{Numbers.Count(rows.Count, "row")} {kind} {verb} {Row.Quoted(first)}");
    }

    public void LeftOutColumns(IEnumerable<string> headings, string kind)
    {
        var all = headings.ToArray();
        var verb = all.Length == 1 ? "is" : "are";
        if (all.Length > 0)
            Add($"{Numbers.Count(all.Length, "column")} {kind} {verb} left out: {Listed(all)}");
    }

    public IEnumerator<string> GetEnumerator() => _notes.Distinct().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>A count of rows, with the first as an example.</summary>
internal sealed class RowTally
{
    public RowTally(params IEnumerable<string[]> rows)
    {
        foreach (var row in rows)
            Add(row);
    }

    public int Count { get; private set; }

    public string[]? First { get; private set; }

    public void Add(string[] row) => (Count, First) = (Count + 1, First ?? row);
}
