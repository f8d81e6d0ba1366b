using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace EpiNotebooks.Cli;

/// <summary>
/// JSON as the command writes it: Greek letters as they are, and null for a number that is not finite.
/// </summary>
internal static class Json
{
    public static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly JsonSerializerOptions Indented = new(Compact) { WriteIndented = true, NewLine = "\n" };

    public static string Text(JsonNode node) => node.ToJsonString(Indented);

    public static JsonNode? Number(double value) => double.IsFinite(value) ? value + 0.0 : null;

    public static JsonObject Named(NamedValues values) =>
        new(values.Select(each => KeyValuePair.Create(each.Key, Number(each.Value))));

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) => [.. items.Select(describe)];
}
