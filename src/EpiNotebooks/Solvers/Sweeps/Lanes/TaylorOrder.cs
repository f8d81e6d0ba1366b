namespace EpiNotebooks;

/// <summary>The kernel that works out one order of a <see cref="TaylorSeries"/>.</summary>
internal sealed class TaylorOrder
{
    // More sums than this at a time would not stay in registers.
    private const int MostTogether = 3;

    private readonly List<(Expr Exponential, List<Expr> Sums)> _convolutions = [];

    public List<(int Slot, Expr Value)> Assignments { get; } = [];

    /// <summary>
    /// Convolutions with the same exponential go through its terms together, so that each is read once.
    /// </summary>
    public IEnumerable<Expr> Together =>
        _convolutions
            .GroupBy(each => each.Exponential, each => each.Sums)
            .SelectMany(sharing =>
                sharing.Take(MostTogether).SelectMany(sums => sums.Index()).OrderBy(sum => sum.Index)
            )
            .Select(sum => sum.Item);

    /// <param name="exponential">The node whose terms a convolution reads, from the lowest up.</param>
    /// <param name="sums">Its sum after each of them.</param>
    public void AddConvolution(Expr exponential, List<Expr> sums) => _convolutions.Add((exponential, sums));
}
