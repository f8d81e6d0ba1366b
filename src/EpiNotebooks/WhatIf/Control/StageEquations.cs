namespace EpiNotebooks;

/// <summary>
/// The linear equations of one implicit step. Each row sets to zero a sum of multiples of unknown values and of nodes
/// that are already on a tape.
/// </summary>
/// <param name="factors">Room for their matrix, which all steps of a run share.</param>
internal sealed class StageEquations(Lu<double> factors)
{
    private readonly List<(int Row, int Column, double Slope)> _entries = [];
    private readonly List<(int Row, int Place, double Slope)> _sources = [];
    private readonly List<int> _known = [];

    private int Size => factors.Size;

    public void AddUnknown(int row, int unknown, double slope) => _entries.Add((row, unknown, slope));

    public void AddKnown(int row, int node, double slope)
    {
        if (node == ChainTape.Fixed)
            return;
        var place = _known.IndexOf(node);
        if (place < 0)
        {
            place = _known.Count;
            _known.Add(node);
        }
        _sources.Add((row, place, slope));
    }

    /// <summary>Puts the unknowns on the tape, and gives their nodes.</summary>
    public void Solve(ChainTape tape, Span<int> nodes)
    {
        var slopes = new double[Size][];
        for (var row = 0; row < Size; row++)
            slopes[row] = new double[_known.Count];
        foreach (var (row, place, slope) in _sources)
            slopes[row][place] += slope;
        Factors(isTransposed: false).SolveColumns(slopes);

        var links = new Link[_known.Count];
        for (var unknown = 0; unknown < Size; unknown++)
        {
            for (var place = 0; place < links.Length; place++)
                links[place] = new(_known[place], slopes[unknown][place]);
            nodes[unknown] = tape.Sum(links);
        }
    }

    /// <summary>
    /// How much a result changes with a term that is added to each row, from the weights of all nodes.
    /// </summary>
    public double[] WeightsOfSources(double[] weights, ReadOnlySpan<int> nodes)
    {
        var ofRows = new double[Size];
        for (var unknown = 0; unknown < Size; unknown++)
            ofRows[unknown] = weights[nodes[unknown]];
        Factors(isTransposed: true).Solve(ofRows);
        return ofRows;
    }

    private Lu<double> Factors(bool isTransposed)
    {
        factors.Clear();
        foreach (var (row, column, slope) in _entries)
            factors[isTransposed ? column : row, isTransposed ? row : column] -= slope;
        return factors.Factor()
            ? factors
            : throw new AnalysisException("the model's response to the plan overflows. Narrow the bounds");
    }
}
