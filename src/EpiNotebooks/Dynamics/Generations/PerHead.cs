namespace EpiNotebooks;

/// <summary>
/// Writes a rate as Σ slope·input over the infected inputs. With nobody infected the slopes are its derivatives.
/// Elsewhere they are rates per head: in βSI/N and βSI·exp(−αI), all but the factor I keeps its present value.
/// </summary>
internal sealed class PerHead
{
    // Below this share of its operand, the change in 1 − exp(−I) is mostly rounding.
    private const double Unresolved = 1e-8;

    private readonly Equations _equations;
    private readonly bool[] _isInfected;

    public PerHead(Equations equations)
    {
        _equations = equations;
        _isInfected = new bool[equations.Count];
        foreach (var state in equations.Infected)
            _isInfected[state] = true;
        Cure = Rewriter.ReplacingInputs(input => IsInfected(input) ? input.Graph.Zero : input);
    }

    /// <summary>Gives an expression with nobody infected, now or earlier.</summary>
    public Rewriter Cure { get; }

    public bool IsInfected(Expr node) => node.Op is Op.State or Op.Lag && _isInfected[_equations.StateOf(node.Index)];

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

    private bool Vanishes(Expr node) => Cure.Rewrite(node).Is(0);

    private (Expr Part, Expr Weight)[] Parts(Expr node, Expr weight, int? source)
    {
        var (a, b, zero) = (node.A!, node.B!, node.Graph.Zero);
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
            Op.Select => [(b, Expr.If(a, weight, zero)), (node.C!, Expr.If(a, zero, weight))],
            _ => Chord(node, weight),
        };
    }

    private static bool Reads(Expr node, int? state) =>
        state is not null && Expr.Walk([node]).Exists(each => each.Op == Op.State && each.Index == state);

    /// <summary>Any other function: its tangent at no infection, tilted to pass through its present value.</summary>
    private (Expr Part, Expr Weight)[] Chord(Expr node, Expr weight)
    {
        var inputs = Expr.Walk([node]).FindAll(IsInfected);
        var slopes = Derivatives
            .Jacobian([node], inputs)
            .Select(entry => (Input: inputs[entry.Column], Slope: Cure.Rewrite(entry.Value)))
            .ToArray();
        var tangent = node.Graph.Sum(slopes.Select(each => each.Input.Apply(Op.Chain, each.Slope)));
        var isResolved = tangent.Apply(Op.Abs) > Unresolved * node.A!.Apply(Op.Abs);
        var tilt = Expr.If(isResolved, (node - Cure.Rewrite(node)) / tangent, node.Graph.One);
        return [.. slopes.Select(each => (each.Input, weight * tilt * each.Slope))];
    }
}
