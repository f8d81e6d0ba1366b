namespace EpiNotebooks;

/// <summary>The pass that reads what papers print without a keyword: β = 0.5, N = S + I + R, and S(0).</summary>
internal static class BareNames
{
    public static ModelSyntax Resolve(ModelSyntax syntax)
    {
        var primesAreEquations = PrimesAreEquations(syntax);
        var hasEquations = primesAreEquations || syntax.Terms.Any(term => term.IsEquation);
        if (!syntax.Declarations.Any(each => each.IsBare) && !hasEquations)
            return syntax;
        var states = syntax.Declarations.Where(each => each.Kind == NameKind.State);
        HashSet<string> names = [.. states.Select(each => each.Name.Text)];
        foreach (var state in syntax.Terms.Where(term => term.IsEquation).Select(term => term.To!))
        {
            if (!names.Contains(state.Text))
                throw state.Error($"{state.Quoted} has no initial value. Give one, as in: {state.Spelling}(0) = 0");
        }

        var variability = new Variability(syntax, withEvents: false);
        return syntax with
        {
            Declarations = syntax.Declarations.ConvertAll(Resolved),
            Terms = primesAreEquations ? syntax.Terms.ConvertAll(AsEquation) : syntax.Terms,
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

    /// <summary>
    /// With no flows, S′ = … is another way to print dS/dt = …: beside S(0), or in an epidemic with one line a state.
    /// </summary>
    private static bool PrimesAreEquations(ModelSyntax syntax)
    {
        if (syntax.Terms.Any(term => term.IsFlow))
            return false;
        var hasPrintedStates = syntax.Declarations.Any(each => each is { Kind: NameKind.State, IsBare: true });
        var states = syntax
            .Declarations.Where(each => each.Kind == NameKind.State)
            .Select(each => each.Name.Text)
            .ToHashSet();
        return hasPrintedStates || syntax.Infected.Count > 0 && syntax.Terms.All(term => states.Remove(term.To!.Text));
    }

    private static TermSyntax AsEquation(TermSyntax term) => term with { IsEquation = true };
}
