namespace EpiNotebooks;

internal static partial class Formatters
{
    private const string Markdown = "text/markdown";

    private static void RegisterFormulas()
    {
        Show<Derivation>(Markdown, DerivationView.Of);
        Show<DerivedGeneration>(Markdown, DerivationView.Of);
        Show<DerivedStability>(Markdown, DerivationView.Of);
        Show<DerivedLyapunov>(Markdown, DerivationView.Of);
        Show<DerivedEndemic>(Markdown, state => DerivationView.Of([state]));
        Show<IEnumerable<DerivedEndemic>>(Markdown, DerivationView.Of, states => string.Join('\n', states));
        Show<Formula>(Markdown, formula => DerivationView.Block(formula.ToLatex()));
        Show<IEnumerable<Formula>>(Markdown, DerivationView.Of, formulas => string.Join('\n', formulas));
        Show<NamedFormulas>(Markdown, formulas => DerivationView.Block(formulas.ToLatex()));
        Show<FormulaMatrix>(Markdown, matrix => DerivationView.Block(matrix.ToLatex()));
        Show<Proof>("text/html", proof => $"<p class=\"epi-said\">{Html.Text($"{proof}.")}</p>");
    }
}
