using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EpiNotebooks.Tests;

/// <summary>
/// Compares stored outputs with fresh ones. The last digits, and so the steps that a solver takes, may differ between
/// processors.
/// </summary>
internal static partial class Staleness
{
    public static bool Same(Cell stored, Cell fresh) => Same(Summary(stored), Summary(fresh));

    public static bool Same(string stored, string fresh) =>
        Number().Replace(stored, "#") == Number().Replace(fresh, "#")
        && Numbers(stored)
            .Zip(Numbers(fresh))
            .All(pair => Math.Abs(pair.First - pair.Second) <= 1e-4 * Math.Abs(pair.First) + 1e-14);

    public static string Summary(Cell cell) =>
        string.Join('\n', cell.Outputs.Select(output => Summary(output["data"] ?? output["text"])));

    /// <summary>A long series of numbers is represented by its range.</summary>
    private static string Summary(JsonNode node) =>
        node switch
        {
            JsonObject members => string.Join(
                ' ',
                members
                    .Where(each => each.Key != "image/png")
                    .OrderBy(each => each.Key, StringComparer.Ordinal)
                    .Select(each => $"{each.Key}: {Summary(each.Value)}")
            ),
            JsonArray { Count: > 8 } items
                when items.OfType<JsonNode>().ToArray() is [_, ..] values
                    && values.All(item => item.GetValueKind() == JsonValueKind.Number) => Extent([
                .. values.Select(item => (double)item),
            ]),
            JsonArray items => string.Concat(
                items.Select(item => item?.GetValueKind() == JsonValueKind.String ? (string)item : Summary(item) + ";")
            ),
            _ => node?.ToString().ReplaceLineEndings("\n"),
        };

    private static IEnumerable<double> Numbers(string text) =>
        Number().Matches(text).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture));

    [GeneratedRegex(@"-?[0-9]+(,[0-9]{3}(?![0-9]))*(\.[0-9]+)?([eE][+-]?[0-9]{1,2})?")]
    private static partial Regex Number();

    private static string Extent(double[] values) =>
        FormattableString.Invariant($"{values.Max() - values.Min()} up to {values.Max(Math.Abs)}");
}
