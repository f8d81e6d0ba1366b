namespace EpiNotebooks;

/// <summary>
/// Takes out of expressions what depends on parameters alone. That is worked out once for a row, and again after an
/// event.
/// </summary>
internal sealed class LaneConstants(ExprGraph graph, int firstSlot)
{
    private readonly Dictionary<Expr, int> _places = [];

    /// <summary>What each constant is, in the parameters and the signs of the switches.</summary>
    public Expr[] Formulas => [.. _places.Keys];

    /// <summary>
    /// The same expressions, in time, states and slots. A division by a constant becomes a product, and a constant
    /// factor takes in the sign of its term.
    /// </summary>
    public Expr[] Hoisted(Expr[] roots)
    {
        var varying = new Dictionary<Expr, Expr>();
        foreach (var node in Expr.Walk(roots).Where(node => node.DependsOn(Uses.Varying)))
        {
            varying[node] = node switch
            {
                { A: null } => node,
                { Op: Op.Divide, B: { } divisor } when !divisor.DependsOn(Uses.Varying) => Operand(node.A)
                    * Slot(1 / divisor),
                { Op: Op.Subtract, B: { Op: Op.Multiply, A: { } factor, B: { } rest } }
                    when !factor.DependsOn(Uses.Varying) && rest.DependsOn(Uses.Varying) => Operand(node.A)
                    + Slot(-factor) * Operand(rest),
                _ => Operand(node.A)
                    .Apply(node.Op, node.B is null ? null : Operand(node.B), node.C is null ? null : Operand(node.C)),
            };
        }
        return Array.ConvertAll(roots, Operand);

        Expr Operand(Expr node) => varying.GetValueOrDefault(node) ?? Slot(node);
    }

    private Expr Slot(Expr constant)
    {
        if (constant.Op == Op.Constant)
            return constant;
        _places.TryAdd(constant, _places.Count);
        return graph.Input(Op.Extra, firstSlot + _places[constant]);
    }
}
