namespace EpiNotebooks;

/// <summary>
/// The look that all figures share. The colours are Okabe and Ito's, which readers with any common colour blindness can
/// tell apart.
/// </summary>
internal static class Theme
{
    public const string Font = "Helvetica, Arial, sans-serif";
    public const string Ink = "#222222";
    public const string Grid = "#e6e6e6";
    public const string Blue = "#0072B2";
    public const string Vermilion = "#D55E00";
    public const string Green = "#009E73";
    public const string Orange = "#E69F00";
    public const string Purple = "#CC79A7";
    public const string Sky = "#56B4E9";

    private static readonly string[] Palette = [Blue, Vermilion, Green, Orange, Purple, Sky, "#444444", "#999933"];
    private static readonly string[] Dashes = ["solid", "dash", "dot", "dashdot"];

    private static readonly Dictionary<char, string> Usual = new()
    {
        ['S'] = Blue,
        ['E'] = Orange,
        ['I'] = Vermilion,
        ['R'] = Green,
        ['T'] = Purple,
        ['M'] = Purple,
        ['V'] = Sky,
    };

    /// <summary>The colour and dash of the nth curve of a comparison.</summary>
    public static (string Colour, string Dash) Series(int index) =>
        (Palette[index % Palette.Length], Dashes[index % Dashes.Length]);

    /// <summary>
    /// A compartment has the same colour in every model. A second state with the same initial, or any other, takes one
    /// that is free.
    /// </summary>
    public static string ColourOf(Model model, string quantity)
    {
        var names = model.States.Append(model.Definition.Find(quantity)?.Name.Text ?? quantity).Distinct().ToArray();
        var colours = names
            .Select(name => model.States.Contains(name) ? Usual.GetValueOrDefault(name[0]) : null)
            .ToArray();
        colours = [.. colours.Select((colour, index) => Array.IndexOf(colours, colour) == index ? colour : null)];
        var free = new Queue<string>(Palette.Skip(5).Concat(Palette).Except(colours.OfType<string>()));
        var place = Array.IndexOf(names, model.Definition.Find(quantity)?.Name.Text ?? quantity);
        return colours
            .Select(
                (colour, index) => colour ?? (free.TryDequeue(out var next) ? next : Palette[index % Palette.Length])
            )
            .Take(place + 1)
            .ToArray()[place];
    }
}
