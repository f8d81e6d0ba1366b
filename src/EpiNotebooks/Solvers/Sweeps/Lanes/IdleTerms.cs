namespace EpiNotebooks;

/// <summary>
/// Terms such as μ·S that are switched off in every row of a sweep, so that its kernels can leave them out.
/// </summary>
internal static class IdleTerms
{
    /// <summary>The parameters that are zero, whatever is set in these slots and whatever events do.</summary>
    public static int[] ZeroParameters(Model model, int[] slots)
    {
        var definition = model.Definition;
        return [.. Enumerable.Range(0, definition.Parameters.Length).Where(StaysZero)];

        bool StaysZero(int parameter) =>
            model.ParameterValues[parameter] == 0
            && !ValueFormulas.Follow([definition.Values.Parameters[parameter]], slots)
            && !definition.UsesChanging([model.Equations.Graph.Input(Op.Parameter, parameter)]);
    }

    /// <summary>
    /// Only a state is sure to be finite. Zero times anything else may be NaN, and so must fail the row.
    /// </summary>
    public static Expr[] Without(Expr[] rates, int[] zeros)
    {
        return new Rewriter(
            (_, node) => node.Op is Op.Add or Op.Subtract ? Live(node.A!).Apply(node.Op, Live(node.B!)) : node
        ).Rewrite(rates);

        Expr Live(Expr term) =>
            term is { Op: Op.Multiply, A: { Op: Op.Parameter } factor, B.Op: Op.State } && zeros.Contains(factor.Index)
                ? term.Graph.Zero
                : term;
    }
}
