namespace EpiNotebooks;

/// <summary>
/// The next zero of each function of time at which a step must end. Each is found once, and kept until it is passed.
/// </summary>
internal sealed class Landmarks(Routine[] levels)
{
    private readonly double[] _zeros = new double[levels.Length];

    /// <summary>
    /// The levels that mark a jump, a corner or the centre of a smooth pulse such as exp(−(t − 50)²).
    /// </summary>
    /// <param name="nodes">Each comes after its operands.</param>
    /// <param name="isGentleToo">
    /// Whether to mark every crest of a wave and the like, even where it makes no pulse.
    /// </param>
    public static Expr[] All(List<Expr> nodes, bool isGentleToo = false)
    {
        HashSet<Expr> sharpened = isGentleToo ? [.. nodes] : [];
        foreach (var node in Enumerable.Reverse(nodes).Where(node => node.A is not null))
        {
            var isLinear = node.Op is Op.Negate or Op.Add or Op.Subtract or Op.Multiply or Op.Chain or Op.Select;
            Expr?[] inside =
                sharpened.Contains(node) ? [node.A, node.B, node.C]
                : node.Op == Op.Divide ? [node.B]
                : isLinear ? []
                : [node.A, node.B];
            sharpened.UnionWith(inside.OfType<Expr>());
        }
        return
        [
            .. nodes
                .Where(node => node.DependsOn(Uses.Varying) && (!node.Shape.IsGentle || sharpened.Contains(node)))
                .Select(node => node.Shape.Landmark(node))
                .OfType<Expr>()
                .Where(level => level.DependsOn(Uses.Varying))
                .Distinct(),
        ];
    }

    /// <summary>Those that time alone decides.</summary>
    public static Expr[] Levels(List<Expr> nodes, bool isGentleToo = false) =>
        nodes.Exists(node => node.Op == Op.Time)
            ? Array.FindAll(All(nodes, isGentleToo), level => !level.DependsOn(Uses.Solution))
            : [];

    public static Routine[] Routines(List<Expr> nodes, bool isGentleToo = false) =>
        Array.ConvertAll(Levels(nodes, isGentleToo), level => new Routine([level]));

    /// <summary>For when the parameters have changed.</summary>
    public void Forget() => Array.Clear(_zeros);

    public bool AnyBefore(double time) => _zeros.AsSpan().ContainsAnyInRange(0, time);

    /// <summary>
    /// The first zero after a time. Where there is none up to the horizon, past which the parameters may change, that.
    /// </summary>
    public double Next(double after, double horizon, double[] parameters)
    {
        var next = horizon;
        for (var i = 0; i < _zeros.Length; i++)
        {
            if (_zeros[i] <= after)
                _zeros[i] = Crossings.NextZero(levels[i], parameters, after, Math.Max(after, horizon)) ?? horizon;
            next = Math.Min(next, _zeros[i]);
        }
        return next;
    }
}
