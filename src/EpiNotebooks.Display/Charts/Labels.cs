using System.Text.RegularExpressions;

namespace EpiNotebooks;

/// <summary>
/// Axis titles and legends, from the comments in a model's text: <c>state I = 1  # infectious [people]</c>.
/// </summary>
internal static partial class Labels
{
    public static (string? Meaning, string? Unit) NoteOf(Model model, string quantity)
    {
        var parts = Note().Match(model.Definition.Find(quantity)?.Note ?? "");
        return (
            parts.Groups["meaning"].Value is { Length: > 0 } meaning ? meaning : null,
            parts.Groups["unit"].Success ? parts.Groups["unit"].Value : null
        );
    }

    public static string Name(Model model, string quantity) =>
        model.Definition.Find(quantity) is { } found ? PlainFormula.Name(found.Name.Text) : quantity;

    /// <summary>"I, infectious".</summary>
    public static string Legend(Model model, string quantity) =>
        Name(model, quantity) + (NoteOf(model, quantity).Meaning is { Length: <= 36 } meaning ? $", {meaning}" : "");

    /// <summary>"I, infectious (people)".</summary>
    public static string Axis(Model model, string quantity) =>
        Legend(model, quantity) + (NoteOf(model, quantity).Unit is { } unit ? $" ({unit})" : "");

    /// <summary>"time (days)" if the model's rates are per day.</summary>
    public static string Time(Model model) =>
        model
            .Parameters.Keys.Select(name => PerTime().Match(NoteOf(model, name).Unit ?? ""))
            .FirstOrDefault(match => match.Success)
            is { } unit
            ? $"time ({unit.Groups[1].Value}s)"
            : "time";

    [GeneratedRegex(@"^(?<meaning>.*?)\s*(\[(?<unit>[^\[\]]+)\])?$")]
    private static partial Regex Note();

    [GeneratedRegex(@"(?:per |/)(hour|day|week|month|year)\b")]
    private static partial Regex PerTime();
}
