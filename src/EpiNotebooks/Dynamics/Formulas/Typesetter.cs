namespace EpiNotebooks;

/// <summary>
/// Formulas as LaTeX, with R0 where it appears and shorthands for long sums. It says what each means, once.
/// </summary>
internal sealed class Typesetter(Derivation owner)
{
    public const string R0 = @"\mathcal{R}_0";

    // No name of a model can be this, so it stands for R0 in syntax.
    private const string R0Name = "ℛ";
    private const int LongestWithoutShorthands = 14;
    private const int LongestWithR0 = 150;

    private readonly Dictionary<string, Rational> _explained = [];
    private readonly Queue<(string Name, Rational Value)> _unexplained = new();

    public static string Aligned(IEnumerable<string> rows) =>
        $"\\begin{{aligned}}\n{string.Join(" \\\\[10pt]\n", rows)}\n\\end{{aligned}}";

    public static Rational Named(Rational r0) => Part.Of(r0, R0Name);

    /// <summary>For a text that has shown R0 already.</summary>
    public void KnowsR0(Rational r0) => _explained[R0Name] = r0;

    public string Of(Rational formula, bool mayNameR0 = true)
    {
        var shown = mayNameR0 ? WithR0(formula) : formula;
        var isLong = Nesting.NestedSizeOf(shown) > LongestWithoutShorthands;
        var layout = new FormulaWriter(isLong ? owner.Shorthands : new Dictionary<Polynomial, string>());
        var latex = Tex(layout.Of(shown));
        foreach (
            var (name, value) in layout.Used.Where(each => !each.Value.Equals(_explained.GetValueOrDefault(each.Key)))
        )
        {
            _explained[name] = value;
            _unexplained.Enqueue((name, value));
        }
        return latex;
    }

    public string Of(FormulaMatrix matrix)
    {
        var rows = matrix.Entries.Select(row => string.Join(" & ", row.Select(Entry)));
        return $@"\begin{{pmatrix}} {string.Join(@" \\[12pt] ", rows)} \end{{pmatrix}}";

        string Entry(Rational entry) => @"\displaystyle " + Of(entry, mayNameR0: false);
    }

    public IEnumerable<string> Rows(NamedFormulas formulas) =>
        [.. formulas.Select(each => $"{formulas.Label(Latex.Name(each.Key))} &= {Of(each.Value.Shown)}")];

    /// <summary>A row for each shorthand that was used since the last call.</summary>
    public List<string> Explanations()
    {
        List<(string Name, string Row)> rows = [];
        while (_unexplained.TryDequeue(out var next))
        {
            var isShorthand = owner.Shorthands.Values.Contains(next.Name);
            var value = isShorthand
                ? Tex(new FormulaWriter(null).Of(next.Value))
                : Of(next.Value, mayNameR0: next.Name != R0Name);
            rows.Add((next.Name, $"{Tex(new NameSyntax(new(TokenKind.Name, next.Name, 1, 1)))} &= {value}"));
        }
        return
        [
            .. rows.OrderBy(row => (row.Name[0], row.Name.Length))
                .ThenBy(row => row.Name, StringComparer.Ordinal)
                .Select(row => row.Row),
        ];
    }

    public string Alone(Rational formula) => WithExplanations(Of(formula, mayNameR0: !formula.Equals(owner.KnownR0)));

    public string Alone(FormulaMatrix matrix) => WithExplanations(Of(matrix));

    public string Alone(NamedFormulas formulas) => WithExplanations(Aligned(Rows(formulas)));

    private static string Tex(Syntax syntax) =>
        Latex.Of(syntax).Replace(Latex.Name(R0Name), R0).Replace(@"_{\mathit{star}}", "^{*}");

    private string WithExplanations(string latex) =>
        Explanations() is { Count: > 0 } rows
            ? $"\\begin{{gathered}}\n{latex} \\\\[8pt]\n\\text{{where}}\\quad {Aligned(rows)}\n\\end{{gathered}}"
            : latex;

    /// <summary>R0 takes the place of a rate that it is proportional to, if that makes the formula shorter.</summary>
    private Rational WithR0(Rational formula)
    {
        if (owner.KnownR0 is null || Nesting.SizeOf(formula) > LongestWithR0)
            return formula;
        var forms = owner
            .RatesByR0.Where(each => formula.Symbols.Contains(each.Rate))
            .Select(each => Allowance.Try(() => InParts(formula, each.Rate, each.Value)));
        Rational[] candidates =
        [
            formula,
            .. forms.OfType<Rational>().Where(form => Nesting.SizeOf(form) <= LongestWithR0),
        ];
        return Nesting.Shortest(candidates);

        // A named part, and each coefficient of an equation, stays in one piece.
        static Rational InParts(Rational whole, Symbol rate, Rational value) =>
            whole.Mapped(atom =>
                atom switch
                {
                    Part { Name: not null } => null,
                    _ when atom.Equals(rate) => value,
                    _ => Rational.Inside(atom, inner => InParts(inner, rate, value)),
                }
            );
    }
}
