namespace EpiNotebooks;

/// <summary>
/// The names that a model may not declare. The list never grows: a model that declares the name of a later function
/// keeps its meaning.
/// </summary>
internal static class ReservedWords
{
    private static readonly HashSet<string> Words =
    [
        .. "exp log sqrt sin cos abs min max if t pi param state let infected history and or".Split(' '),
    ];

    public static bool Has(string name) => Words.Contains(name);
}
