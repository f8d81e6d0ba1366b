namespace EpiNotebooks;

/// <summary>
/// Polynomial interpolation on fixed nodes in [0, 1], as weights on the values there (the barycentric form).
/// </summary>
internal sealed class Interpolant
{
    // This factor on each difference keeps the product of many near 1.
    private const double Stretch = 4;

    private readonly double[] _barycentric;

    public Interpolant(double[] nodes)
    {
        Nodes = nodes;
        _barycentric =
        [
            .. nodes.Select(
                (node, i) =>
                    1
                    / nodes
                        .Where((_, j) => j != i)
                        .Aggregate(1.0, (product, other) => product * Stretch * (node - other))
            ),
        ];
    }

    public double[] Nodes { get; }

    public double[] Weights(double point)
    {
        var weights = new double[Nodes.Length];
        FillWeights(point, weights);
        return weights;
    }

    public void FillWeights(double point, Span<double> weights)
    {
        var exact = Array.IndexOf(Nodes, point);
        if (exact >= 0)
        {
            weights.Clear();
            weights[exact] = 1;
            return;
        }
        var sum = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = _barycentric[i] / (point - Nodes[i]);
            sum += weights[i];
        }
        for (var i = 0; i < weights.Length; i++)
            weights[i] /= sum;
    }

    /// <summary>The weights that give the coefficient of the highest power.</summary>
    public double[] LeadingWeights() =>
        Array.ConvertAll(_barycentric, each => each * Math.Pow(Stretch, Nodes.Length - 1));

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
