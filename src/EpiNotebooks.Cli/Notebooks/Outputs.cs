using System.Text.Json.Nodes;

namespace EpiNotebooks.Cli;

/// <summary>The kinds of output in nbformat.</summary>
internal static class Outputs
{
    public static JsonObject Stream(string name, string text) =>
        new()
        {
            ["output_type"] = "stream",
            ["name"] = name,
            ["text"] = text,
        };

    public static JsonObject Error(string name, string message) =>
        new()
        {
            ["output_type"] = "error",
            ["ename"] = name,
            ["evalue"] = message,
            ["traceback"] = new JsonArray($"{name}: {message}"),
        };

    public static JsonObject Display(IEnumerable<(string MimeType, string Value)> forms, bool isResult)
    {
        var data = new JsonObject();
        foreach (var (mimeType, value) in forms)
            data[mimeType] = mimeType.EndsWith("json", StringComparison.Ordinal) ? JsonNode.Parse(value) : value;
        return new()
        {
            ["output_type"] = isResult ? "execute_result" : "display_data",
            ["data"] = data,
            ["metadata"] = new JsonObject(),
        };
    }

    public static bool Is(this JsonObject output, string type) => (string?)output["output_type"] == type;

    /// <summary>The output in one MIME type, or null.</summary>
    public static JsonNode? Form(this JsonObject output, string mimeType) => output["data"]?[mimeType];
}
