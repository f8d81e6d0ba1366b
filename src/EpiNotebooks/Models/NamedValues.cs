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

    public double this[string name] =>
        _values[Array.IndexOf(_names, _names.Contains(name) ? name : Required.Name(name, _names, "name"))];

    public IEnumerator<KeyValuePair<string, double>> GetEnumerator() =>
        _names.Zip(_values, KeyValuePair.Create).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() =>
        string.Join(", ", this.Select(each => $"{each.Key} = {Numbers.Text(each.Value)}"));
}
