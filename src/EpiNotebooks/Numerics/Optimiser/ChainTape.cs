namespace EpiNotebooks;

/// <summary>A node of a <see cref="ChainTape"/>, times a number.</summary>
internal readonly record struct Link(int Node, double Slope);

/// <summary>
/// The chain rule for a long calculation. Each node is a value that changes as a sum of multiples of earlier nodes,
/// and has its gradient by all variables. A pass backwards gives the weight of each node in a result, and from those
/// the curvature of each step adds up to the Hessian.
/// </summary>
internal sealed class ChainTape
{
    /// <summary>The node of all that no variable affects.</summary>
    public const int Fixed = 0;

    private readonly int _variables;
    private readonly List<(double[] Gradient, Link[] Links)> _nodes = [([], [])];
    private readonly List<Action<double[], double[][]>> _curvatures = [];

    public ChainTape(int variables) => _variables = variables;

    /// <summary>It stops early, where its zeros begin.</summary>
    public double[] Gradient(int node) => _nodes[node].Gradient;

    /// <summary>A new node that is a multiple of a variable.</summary>
    public int Variable(int index, double slope)
    {
        var gradient = new double[index + 1];
        gradient[index] = slope;
        return Add(gradient, []);
    }

    /// <summary>A new node.</summary>
    public int Sum(params ReadOnlySpan<Link> links)
    {
        var kept = new List<Link>(links.Length);
        var length = 0;
        foreach (var link in links)
        {
            if (link.Slope == 0 || link.Node == Fixed)
                continue;
            kept.Add(link);
            length = Math.Max(length, Gradient(link.Node).Length);
        }
        var gradient = new double[length];
        foreach (var link in kept)
            RowOperations.Add(gradient, link.Slope, Gradient(link.Node));
        return Add(gradient, [.. kept]);
    }

    /// <summary>Registers what adds one step's curvature to a Hessian, given the weights of all nodes.</summary>
    public void Bends(Action<double[], double[][]> addCurvature) => _curvatures.Add(addCurvature);

    /// <summary>The lower half of the Hessian of a sum of multiples of nodes.</summary>
    public double[][] Hessian(IEnumerable<Link> result)
    {
        var weights = new double[_nodes.Count];
        foreach (var link in result)
            weights[link.Node] += link.Slope;
        for (var node = weights.Length - 1; node > Fixed; node--)
        {
            foreach (var link in _nodes[node].Links)
                weights[link.Node] += link.Slope * weights[node];
        }

        var hessian = RowOperations.Triangle(_variables);
        foreach (var addCurvature in _curvatures)
            addCurvature(weights, hessian);
        return hessian;
    }

    private int Add(double[] gradient, Link[] links)
    {
        _nodes.Add((gradient, links));
        return _nodes.Count - 1;
    }
}
