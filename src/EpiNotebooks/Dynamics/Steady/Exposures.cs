namespace EpiNotebooks;

/// <summary>The hidden states that sum up the losses during a fixed duration.</summary>
internal static class Exposures
{
    private static readonly Memo<ModelDefinition, (int State, Routine Amount)[]> Amounts = new(definition =>
        [
            .. from holding in definition.Holdings
            where definition.Shown.IsHidden(holding.State)
            let amount = InfectedSide.Of(definition.Equations).Rewriter().Rewrite(holding.Amount)
            select (holding.State, new Routine([amount])),
        ]
    );

    /// <summary>The state, had those losses always been as they are now. Any that infection sets off count.</summary>
    public static double[] AtRest(Model model, double time, double[] state, double[] parameters)
    {
        double[] exposed = [.. state];
        foreach (var (exposure, amount) in Amounts.Of(model.Definition))
            exposed[exposure] = amount.Evaluate(time, model.Equations.AtRest(exposed), parameters, [])[0];
        return exposed;
    }
}
