namespace EpiNotebooks;

/// <summary>
/// Writes a rate as Σ slope·input over the infected inputs. With nobody infected the slopes are its derivatives.
/// Elsewhere they are rates per head: in βSI/N and βSI·exp(−αI), all but the factor I keeps its present value.
/// </summary>
internal sealed class PerHead
{
    // Below this share of its operand, the change in 1 − exp(−I) is mostly rounding.
    private const double Unresolved = 1e-8;

    private readonly InfectedSide _side;
    private readonly Dictionary<(Expr Branch, int? Source), (Expr Input, Expr Slope)[]> _branches = [];

    public PerHead(Equations equations)
    {
        _side = InfectedSide.Of(equations);
        Side = _side.Rewriter();
        Cure = Rewriter.ReplacingInputs(input => IsInfected(input) ? input.Graph.Zero : input);
    }

    /// <summary>Gives an expression with nobody infected, now or earlier.</summary>
    public Rewriter Cure { get; }

    /// <inheritdoc cref="InfectedSide.Rewriter"/>
    public Rewriter Side { get; }

    public bool IsInfected(Expr node) => _side.IsInfected(node);

    /// <summary>An expression as infection vanishes.</summary>
    public Expr Limit(Expr node) => Cure.Rewrite(Side.Rewrite(node));

    /// <summary>One pass from the root down, so a sum over many groups costs no more than its length.</summary>
    /// <param name="rate">The rate.</param>
    /// <param name="source">The state that it empties, to which a product of two infected states is charged.</param>
    public IEnumerable<(Expr Input, Expr Slope)> Of(Expr rate, int? source)
    {
        var weights = new Dictionary<Expr, Expr> { [rate] = rate.Graph.One };
        var nodes = Expr.Walk([rate], IsFreeOfInfection);
        nodes.Reverse();
        foreach (var node in nodes)
        {
            if (node.IsInput || !weights.TryGetValue(node, out var weight))
                continue;
            foreach (var (part, share) in Parts(node, weight, source))
                weights[part] = weights.TryGetValue(part, out var earlier) ? earlier + share : share;
        }
        return nodes.Where(node => node.IsInput && weights.ContainsKey(node)).Select(input => (input, weights[input]));
    }

    private bool IsFreeOfInfection(Expr node) => Cure.Rewrite(node) == node;

    private bool Vanishes(Expr node) => Limit(node).Is(0);

    private (Expr Part, Expr Weight)[] Parts(Expr node, Expr weight, int? source)
    {
        var (a, b) = (node.A!, node.B!);
        return node.Op switch
        {
            Op.Negate => [(a, -weight)],
            Op.Add => [(a, weight), (b, weight)],
            Op.Subtract when Vanishes(a) || Vanishes(b) => [(a, weight), (b, -weight)],
            Op.Multiply when Vanishes(b) && (!Vanishes(a) || Reads(b, source)) => [(b, weight * a)],
            Op.Multiply when Vanishes(a) || IsFreeOfInfection(b) => [(a, weight * b)],
            Op.Multiply when IsFreeOfInfection(a) => [(b, weight * a)],
            Op.Divide when Vanishes(a) || IsFreeOfInfection(b) => [(a, weight / b)],
            Op.Power when Vanishes(a) => [(a, weight * a.Apply(Op.Power, b - 1))],
            Op.Select when IsFreeOfInfection(a) || Vanishes(b) && Vanishes(node.C!) => Choice(node, weight, source),
            _ => Chord(node, weight),
        };
    }

    /// <summary>The choice comes last, so that a division by zero in the branch not taken does no harm.</summary>
    private (Expr Part, Expr Weight)[] Choice(Expr node, Expr weight, int? source)
    {
        var (test, zero) = (node.A!, node.Graph.Zero);
        return
        [
            .. Branch(node.B!).Select(each => (each.Input, weight * Expr.If(test, each.Slope, zero))),
            .. Branch(node.C!).Select(each => (each.Input, weight * Expr.If(test, zero, each.Slope))),
        ];

        (Expr Input, Expr Slope)[] Branch(Expr branch) =>
            _branches.TryGetValue((branch, source), out var known)
                ? known
                : _branches[(branch, source)] = [.. Of(branch, source)];
    }

    private static bool Reads(Expr node, int? state) =>
        state is not null && Expr.Walk([node]).Exists(each => each.Op == Op.State && each.Index == state);

    /// <summary>Any other function: its tangent at no infection, tilted to pass through its present value.</summary>
    private (Expr Part, Expr Weight)[] Chord(Expr node, Expr weight)
    {
        var inputs = Expr.Walk([node]).FindAll(IsInfected);
        var slopes = Derivatives
            .Jacobian([Side.Rewrite(node)], inputs)
            .Select(entry => (Input: inputs[entry.Column], Slope: Cure.Rewrite(entry.Value)))
            .ToArray();
        var tangent = node.Graph.Sum(slopes.Select(each => each.Input.Apply(Op.Chain, each.Slope)));

        // Not a comparison, whose tie with nobody infected would be taken for one of the model's own.
        var isResolved = (tangent.Apply(Op.Abs) - Unresolved * node.A!.Apply(Op.Abs)).Apply(Op.Max, node.Graph.Zero);
        var tilt = Expr.If(isResolved, (node - Limit(node)) / tangent, node.Graph.One);
        return [.. slopes.Select(each => (each.Input, weight * tilt * each.Slope))];
    }
}
