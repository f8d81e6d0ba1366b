using System.Text.RegularExpressions;

namespace EpiNotebooks.Tests;

/// <summary>Holds docs/reference.md to the public surface. An entry is "Type", "Type.Member" or "Type.[]".</summary>
public sealed partial class ReferenceTests
{
    private const string Indexer = "[]";

    private static readonly string[] Projects = ["EpiNotebooks", "EpiNotebooks.Display"];

    // What every record or list has, and what has no name to look up.
    private static readonly string[] Universal =
    [
        "Equals",
        "GetHashCode",
        "ToString",
        "Deconstruct",
        "GetEnumerator",
        "PrintMembers",
        "EqualityContract",
        "<Clone>$",
        "operator",
        "implicit",
    ];

    private static readonly string[] Reference = File.ReadAllLines(Repository.PathOf("docs/reference.md"));

    /// <summary>
    /// A failure prints the rows to add. Name "Unshipped" here too, to see those of the next release.
    /// </summary>
    [Fact]
    public void Every_shipped_type_and_member_has_a_row_with_a_meaning()
    {
        var missing = Surface("Shipped").Except(Described(Reference)).Select(entry => entry.Split('.'));
        var rows = missing
            .GroupBy(parts => parts[0], parts => parts.Skip(1).Select(member => $"`{member}`"))
            .Select(type => $"| `{type.Key}` | {string.Join(", ", type.SelectMany(members => members))} | |")
            .ToArray();
        Assert.True(rows.Length == 0, $"docs/reference.md lacks:\n{string.Join('\n', rows)}");
    }

    [Fact]
    public void Every_row_names_what_exists() =>
        Assert.Empty(Described(Reference).Except(Surface("Shipped", "Unshipped")));

    [Fact]
    public void A_member_counts_only_under_its_own_type_and_with_a_meaning()
    {
        string[] rows = ["| `Fit` | `Aic`, `[name]` | Said |", "| | `Predict(x)` | Said |", "| `Orbit` | `Period` | |"];
        Assert.Equal(["Fit", "Fit.Aic", "Fit.[]", "Fit.Predict"], Described(rows).Distinct());
        Assert.Superset(
            new HashSet<string> { "Model.ToLatex", "Model.[]", "Verdict.Differs", "Tables.ToTable", "Cases" },
            Surface("Shipped").ToHashSet()
        );
    }

    private static IEnumerable<string> Surface(params string[] lists) =>
        Projects
            .SelectMany(project => lists.Select(list => Repository.PathOf($"src/{project}/PublicAPI.{list}.txt")))
            .SelectMany(File.ReadLines)
            .Select(line => Declaration().Match(line))
            .Where(match => match.Success)
            .Select(match => (Type: match.Groups["type"].Value, Member: match.Groups["member"].Value))
            .Where(each => !Universal.Contains(each.Member))
            .Select(each =>
                each.Member == "" || each.Member == each.Type ? each.Type
                : each.Member == "this" ? $"{each.Type}.{Indexer}"
                : $"{each.Type}.{each.Member}"
            );

    private static IEnumerable<string> Described(string[] lines)
    {
        var type = "";
        foreach (var line in lines)
        {
            if (line.Split('|', StringSplitOptions.TrimEntries) is not ["", var first, var members, var meaning, ""])
                continue;
            type = first == "" ? type : Names(first).FirstOrDefault("");
            if (type == "" || meaning == "")
                continue;
            foreach (var entry in Names(members).Select(member => $"{type}.{member}").Prepend(type))
                yield return entry;
        }
    }

    private static IEnumerable<string> Names(string cell) =>
        Code().Matches(cell).Select(match => match.Groups[1].Value is "[" ? Indexer : match.Groups[1].Value);

    [GeneratedRegex(@"^(?:~?[a-z]+ )*~?EpiNotebooks\.(?<type>\w+)(?:<[^>]*>)?(?:\.(?<member><Clone>\$|\w+))?")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"`(\w+|\[)[^`]*`")]
    private static partial Regex Code();
}
