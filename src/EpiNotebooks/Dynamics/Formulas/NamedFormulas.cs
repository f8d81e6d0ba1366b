using System.Collections;

namespace EpiNotebooks;

/// <summary>A formula for each of some states or parameters, in the model's order.</summary>
public sealed class NamedFormulas : IEnumerable<KeyValuePair<string, Formula>>
{
    private readonly OrderedDictionary<string, Formula> _formulas;

    internal NamedFormulas(
        Derivation owner,
        IEnumerable<(string Name, Rational Value)> formulas,
        Func<string, string> label
    )
    {
        _formulas = new(formulas.Select(each => KeyValuePair.Create(each.Name, owner.Formula(each.Value))));
        (Owner, Label) = (owner, label);
    }

    public IReadOnlyList<string> Keys => [.. _formulas.Keys];

    internal Derivation Owner { get; }

    /// <summary>The LaTeX of a left side, from that of the name.</summary>
    internal Func<string, string> Label { get; }

    public Formula this[string name] =>
        _formulas[
            Names.Find(name, _formulas.Keys) ?? throw new InputException(Names.Unknown(name, _formulas.Keys, "name"))
        ];

    /// <summary>As an aligned block.</summary>
    public string ToLatex() => Owner.Worked(() => new Typesetter(Owner).Alone(this));

    public IEnumerator<KeyValuePair<string, Formula>> GetEnumerator() => _formulas.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => string.Join(", ", _formulas.Select(each => $"{each.Key} = {each.Value}"));
}

/// <summary>A square matrix of formulas, whose rows and columns are states.</summary>
public sealed class FormulaMatrix
{
    internal FormulaMatrix(Derivation owner, string[] states, Rational[][] entries) =>
        (Owner, States, Entries) = (owner, states, entries);

    public IReadOnlyList<string> States { get; }

    internal Derivation Owner { get; }
    internal Rational[][] Entries { get; }

    public Formula this[string row, string column] => Owner.Formula(Entries[Place(row)][Place(column)]);

    public string ToLatex() => Owner.Worked(() => new Typesetter(Owner).Alone(this));

    public override string ToString() =>
        $"[{string.Join(", ", Entries.Select(row => $"[{string.Join(", ", row.Select(Owner.Formula))}]"))}]";

    private int Place(string state) =>
        States
            .ToList()
            .IndexOf(Names.Find(state, States) ?? throw new InputException(Names.Unknown(state, States, "state")));
}
