namespace EpiNotebooks;

/// <summary>The pass that reads Ṡ = … as dS/dt = …. A word that just has a dot, such as İzmir, stays a name.</summary>
internal static class DottedNames
{
    private const int MostLettersOfSymbol = 2;

    public static ModelSyntax Resolve(ModelSyntax syntax)
    {
        var dotted = syntax.Declarations.FindAll(each =>
            each is { IsBare: true, Kind: not NameKind.State } && Dots.Split(each.Name.Text).Count > 0
        );
        if (dotted.Count == 0)
            return syntax;
        var used = syntax.UsedNames();
        var states = syntax.Declarations.Where(each => each.Kind == NameKind.State).Select(each => each.Name.Text);
        var variability = new Variability(syntax, withEvents: false);
        List<Declaration> declarations = [.. syntax.Declarations];
        List<TermSyntax> terms = [.. syntax.Terms];
        foreach (var declaration in dotted)
        {
            var (name, dots) = Dots.Split(declaration.Name.Text);
            var (isState, isUsed) = (states.Contains(name), used.Contains(declaration.Name.Text));
            var isSymbol = name.TakeWhile(char.IsLetter).Count() <= MostLettersOfSymbol;
            var lacksItsState = dots == 1 && !isUsed && (isSymbol || variability.Varies(declaration.Value));
            // As in S' = Ṡ, where the dotted name only holds the formula.
            var isShorthand = isUsed && syntax.Terms.Exists(term => term.From?.Text == name || term.To?.Text == name);
            if (isShorthand || !isState && !lacksItsState)
                continue;
            if (dots > 1)
                throw declaration.Name.Error(Dots.SecondDerivative);
            terms.Add(new(null, declaration.Name with { Text = name }, declaration.Value, false) { IsEquation = true });
            if (!isUsed)
                declarations.Remove(declaration);
        }
        return syntax with
        {
            Declarations = declarations,
            Terms = [.. terms.OrderBy(term => (term.From ?? term.To)!.Line)],
        };
    }
}
