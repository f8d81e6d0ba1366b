using System.Collections;

namespace EpiNotebooks;

/// <summary>Numbers by name, in the model's order. "beta" finds β.</summary>
public sealed class NamedValues : IEnumerable<KeyValuePair<string, double>>
{
    private readonly string[] _names;
    private readonly double[] _values;

    internal NamedValues(string[] names, double[] values) => (_names, _values) = (names, values);

    public IReadOnlyList<string> Keys => _names.AsReadOnly();
    public IReadOnlyList<double> Values => _values.AsReadOnly();

    /// <summary>For a name that has an index, "I[young]" is one value and "I" is the sum.</summary>
    public double this[string name] =>
        Array.IndexOf(_names, name) is >= 0 and var place ? _values[place]
        : Names.Find(name, _names) is { } spelled ? this[spelled]
        : Sum(Required.Name(name, _names.Select(Names.Family).Concat(_names).Distinct(), "name"));

    public IEnumerator<KeyValuePair<string, double>> GetEnumerator() =>
        _names.Zip(_values, KeyValuePair.Create).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() =>
        string.Join(", ", this.Select(each => $"{each.Key} = {Numbers.Text(each.Value)}"));

    private double Sum(string family) => this.Where(each => Names.Family(each.Key) == family).Sum(each => each.Value);
}
