namespace EpiNotebooks.Live;

/// <summary>The page's cells in their own order, whether or not they have run. It is analysed, and never run.</summary>
internal sealed class Draft
{
    private readonly List<Submission> _cells = [];

    /// <summary>What is known about the cells before the first change is kept.</summary>
    public Submission[] Of(string[] sources)
    {
        foreach (var (place, source) in sources.Index())
        {
            if (place < _cells.Count && _cells[place].Source == source)
                continue;
            _cells.RemoveRange(place, _cells.Count - place);
            _cells.Add(Compiler.Submit(source, _cells.LastOrDefault()));
        }
        return [.. _cells.Take(sources.Length)];
    }
}
