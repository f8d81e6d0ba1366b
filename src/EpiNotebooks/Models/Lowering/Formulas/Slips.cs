namespace EpiNotebooks;

/// <summary>What to say of a name that is not known, where it is a usual slip.</summary>
internal static class Slips
{
    private const int LongestProduct = 40;

    private static readonly Dictionary<string, string> OtherLanguages = new()
    {
        ["pow"] = "Write a power with ^, as in x^2",
        ["power"] = "Write a power with ^, as in x^2",
        ["sum"] = "Write a sum over an index as sum(b in age, I[b])",
        ["ifelse"] = "Write if(condition, a, b)",
        ["log10"] = "Write log(x)/log(10)",
        ["log2"] = "Write log(x)/log(2)",
        ["tan"] = "Write sin(x)/cos(x)",
        ["arctan"] = "Write atan(x)",
        ["round"] = "Write floor(x + 0.5)",
        ["ceiling"] = "Write ceil(x)",
    };

    public static string UnknownName(string typed, IReadOnlyCollection<string> declared)
    {
        var unknown = $"unknown name '{Names.Shortened(typed)}'";
        if (OtherLanguages.TryGetValue(typed, out var advice))
            return $"{unknown}. {advice}";
        if (typed.Length <= LongestProduct && Factors(typed, [.. declared, "t"], []) is { Count: > 1 } factors)
            return $"{unknown}. A product needs *, as in {string.Join('*', factors)}";
        return Names.Unknown(typed, declared.Concat(Functions.Names.Append("if")).Append("pi"), "name");
    }

    public static string UnknownState(string typed, IEnumerable<string> states)
    {
        var unknown = Names.Unknown(typed, states, "state");
        return $"{unknown}{(unknown.EndsWith('?') ? " If not, declare" : ". Declare")} it, as in: "
            + $"state {Names.Shortened(typed)} = 0";
    }

    /// <summary>
    /// The declared names that spell a word when they are written together, longest first. Null if none do.
    /// </summary>
    private static List<string>? Factors(string word, HashSet<string> declared, HashSet<string> deadEnds)
    {
        if (word == "")
            return [];
        if (deadEnds.Contains(word))
            return null;
        for (var length = word.Length; length > 0; length--)
        {
            if (declared.Contains(word[..length]) && Factors(word[length..], declared, deadEnds) is { } rest)
                return [word[..length], .. rest];
        }
        deadEnds.Add(word);
        return null;
    }
}
