using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EpiNotebooks.Tests;

/// <summary>
/// Compares stored outputs with fresh ones. The last digits, and so the points at which a curve is drawn, may differ
/// between processors.
/// </summary>
internal static partial class Staleness
{
    private const int ExcerptLength = 120;

    /// <summary>The first place where the outputs differ by more than that, or null.</summary>
    public static string Difference(Cell stored, Cell fresh) =>
        Difference(Summary(stored), Summary(fresh))
        ?? Curves(stored).Zip(Curves(fresh), (old, now) => old.Difference(now)).FirstOrDefault(each => each != null);

    public static string Difference(string stored, string fresh)
    {
        // Words and numbers alternate.
        var (old, now) = (Number().Split(stored), Number().Split(fresh));
        var agreeing = old.Zip(now)
            .TakeWhile((pair, place) => place % 2 == 0 ? pair.First == pair.Second : AreClose(pair.First, pair.Second))
            .Count();
        return agreeing == old.Length && agreeing == now.Length
            ? null
            : $"\"{Excerpt(old, agreeing)}\" is now \"{Excerpt(now, agreeing)}\"";
    }

    /// <summary>All that a cell shows, but for its pictures and the points of its curves.</summary>
    public static string Summary(Cell cell) =>
        string.Join('\n', cell.Outputs.Select(output => Summary(output["data"] ?? output["text"])));

    private static string Summary(JsonNode node) =>
        node switch
        {
            JsonObject members => string.Join(
                ' ',
                members
                    .Where(each => each.Key != "image/png" && !(each.Key is "x" or "y" && Curve.IsDrawnBy(members)))
                    .OrderBy(each => each.Key, StringComparer.Ordinal)
                    .Select(each => $"{each.Key}: {Summary(each.Value)}")
            ),
            JsonArray items => string.Concat(
                items.Select(item => item?.GetValueKind() == JsonValueKind.String ? (string)item : Summary(item) + ";")
            ),
            _ => node?.ToString().ReplaceLineEndings("\n"),
        };

    private static IEnumerable<Curve> Curves(Cell cell) =>
        cell.Outputs.Select(output => output.Form(ChartOutput.MimeType)).OfType<JsonNode>().SelectMany(Curve.AllOf);

    private static bool AreClose(string stored, string fresh)
    {
        var old = double.Parse(stored, CultureInfo.InvariantCulture);
        var now = double.Parse(fresh, CultureInfo.InvariantCulture);
        return Math.Abs(old - now) <= 1e-4 * Math.Abs(old) + 1e-14;
    }

    private static string Excerpt(string[] parts, int place)
    {
        var (before, after) = (string.Concat(parts[..place]), string.Concat(parts[place..]));
        return string.Concat(before.TakeLast(ExcerptLength).Concat(after.Take(ExcerptLength)));
    }

    [GeneratedRegex(@"(-?[0-9]+(?:,[0-9]{3}(?![0-9]))*(?:\.[0-9]+)?(?:[eE](?:-[0-9]{1,3}|\+?[0-9]{1,2}))?)")]
    private static partial Regex Number();
}
