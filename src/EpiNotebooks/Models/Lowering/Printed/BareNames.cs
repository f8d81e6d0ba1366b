namespace EpiNotebooks;

/// <summary>The pass that reads what papers print without a keyword: β = 0.5, N = S + I + R, and S(0).</summary>
internal static class BareNames
{
    public static ModelSyntax Resolve(ModelSyntax syntax)
    {
        if (!syntax.Declarations.Any(each => each.IsBare) && !syntax.Terms.Any(term => term.IsEquation))
            return syntax;
        var states = syntax.Declarations.Where(each => each.Kind == NameKind.State);
        HashSet<string> names = [.. states.Select(each => each.Name.Text)];
        foreach (var state in syntax.Terms.Where(term => term.IsEquation).Select(term => term.To!))
        {
            if (!names.Contains(state.Text))
                throw state.Error($"{state.Quoted} has no initial value. Give one, as in: {state.Spelling}(0) = 0");
        }

        var variability = new Variability(syntax, withEvents: false);
        var hasFlows = syntax.Terms.Any(term => term.IsFlow);
        var hasPrintedStates = states.Any(state => state.IsBare);
        return syntax with
        {
            Declarations = syntax.Declarations.ConvertAll(Resolved),
            // Beside S(0) and with no flows, S′ = … is another way to print dS/dt = ….
            Terms = hasPrintedStates && !hasFlows ? syntax.Terms.ConvertAll(AsEquation) : syntax.Terms,
        };

        Declaration Resolved(Declaration declaration) =>
            declaration switch
            {
                { Kind: NameKind.State } => declaration with { Value = declaration.Value.Replacing(InitialValue) },
                { Kind: NameKind.Parameter, IsBare: true } when variability.Varies(declaration.Value) =>
                    declaration with
                    {
                        Kind = NameKind.Let,
                    },
                _ => declaration,
            };

        // In an initial value, a state already stands for its own.
        Syntax? InitialValue(Syntax part) =>
            part is CallSyntax { Arguments: [NumberSyntax { Value: 0 }] } && names.Contains(part.At.Text)
                ? new NameSyntax(part.At)
                : null;
    }

    private static TermSyntax AsEquation(TermSyntax term) => term with { IsEquation = true };
}
