namespace EpiNotebooks;

/// <summary>
/// Polynomial interpolation on fixed nodes in [0, 1], as weights on the values there (the barycentric form).
/// </summary>
internal sealed class Interpolant
{
    private readonly double[] _barycentric;

    public Interpolant(double[] nodes)
    {
        Nodes = nodes;

        // The factor 4 keeps the product of many differences near 1.
        _barycentric =
        [
            .. nodes.Select(
                (node, i) =>
                    1 / nodes.Where((_, j) => j != i).Aggregate(1.0, (product, other) => product * 4 * (node - other))
            ),
        ];
    }

    public double[] Nodes { get; }

    public double[] Weights(double point)
    {
        var weights = new double[Nodes.Length];
        var exact = Array.IndexOf(Nodes, point);
        if (exact >= 0)
        {
            weights[exact] = 1;
            return weights;
        }
        var sum = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = _barycentric[i] / (point - Nodes[i]);
            sum += weights[i];
        }
        for (var i = 0; i < weights.Length; i++)
            weights[i] /= sum;
        return weights;
    }

    /// <summary>The weights that give the slope at one of the nodes.</summary>
    public double[] SlopesAtNode(int node)
    {
        var slopes = Nodes
            .Select((other, i) => i == node ? 0 : _barycentric[i] / _barycentric[node] / (Nodes[node] - other))
            .ToArray();
        slopes[node] = -slopes.Sum();
        return slopes;
    }
}
