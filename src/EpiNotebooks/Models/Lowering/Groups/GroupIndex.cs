using System.Globalization;

namespace EpiNotebooks;

/// <summary>An index, with its values in order.</summary>
internal sealed class GroupIndex
{
    private readonly Dictionary<string, int> _places = [];

    public GroupIndex(IndexSyntax syntax, ShapeNumbers numbers)
    {
        Name = syntax.Name;
        Values = syntax.IsRange ? Range(syntax, numbers) : [.. syntax.Values.Select(value => value.Text)];
        foreach (var (place, value) in Values.Index())
        {
            if (!_places.TryAdd(value, place))
                throw Name.Error($"the index {Name.Quoted} has the value '{Names.Shortened(value)}' twice");
        }
        IsNumeric = syntax.IsRange || syntax.Values.All(value => value.Kind == TokenKind.Number);
    }

    public Token Name { get; }
    public string[] Values { get; }
    public int Count => Values.Length;

    /// <summary>Whether its values can stand in a formula.</summary>
    public bool IsNumeric { get; }

    /// <summary>−1 if it has no such value.</summary>
    public int PlaceOf(string value) => _places.GetValueOrDefault(value, -1);

    private static string[] Range(IndexSyntax syntax, ShapeNumbers numbers)
    {
        var role = $"an end of the index {syntax.Name.Quoted}";
        var (first, last) = (numbers.Whole(syntax.Values[0], role), numbers.Whole(syntax.Values[1], role));
        if (last < first)
            throw syntax.Name.Error($"the index {syntax.Name.Quoted} has no values: its range runs backwards");
        if (last - first >= Limits.States)
        {
            throw syntax.Name.Error(
                $"the index {syntax.Name.Quoted} has more values than the limit of {Limits.States} states"
            );
        }
        var values = Enumerable.Range(0, (int)(last - first) + 1).Select(place => first + place);
        return [.. values.Select(value => value.ToString("F0", CultureInfo.InvariantCulture))];
    }
}

/// <summary>A name with indices, which stands for one element at each of their values.</summary>
internal sealed class Family(Declaration declaration, GroupIndex[] indices)
{
    public Declaration Declaration { get; } = declaration;
    public GroupIndex[] Indices { get; } = indices;

    public string Name => Declaration.Name.Text;

    /// <summary>"C[age, age]".</summary>
    public string Shape => Names.Element(Name, Indices.Select(index => index.Name.Text));

    /// <summary>As a double, since it may be far past every limit.</summary>
    public double Count { get; } = indices.Aggregate(1.0, (count, index) => count * index.Count);

    /// <summary>The names of the elements. The last index runs fastest.</summary>
    public string[] Elements =>
        field ??= [
            .. Places(Indices)
                .Select(places => Names.Element(Name, Indices.Zip(places, (index, place) => index.Values[place]))),
        ];

    public InputException WrongSize(params int[] given) =>
        new(
            $"{Shape} takes {string.Join(" by ", Indices.Select(index => index.Count))} values, "
                + $"but got {string.Join(" by ", given)}"
        );

    /// <summary>Each combination of places in some indices, in the order of <see cref="Elements"/>.</summary>
    public static IEnumerable<int[]> Places(IReadOnlyList<GroupIndex> indices) =>
        indices.Aggregate(
            (IEnumerable<int[]>)
                [
                    [],
                ],
            (heads, index) =>
                heads.SelectMany(head => Enumerable.Range(0, index.Count).Select(place => (int[])[.. head, place]))
        );
}
