namespace EpiNotebooks;

/// <summary>Sliders that re-solve a model in the browser, with no kernel and no network. It is immutable.</summary>
public sealed class Explorer
{
    internal Explorer(Model model, ParameterRange[] sliders, string quantity, double end) =>
        (Model, Sliders, Quantity, End) = (model, sliders, quantity, end);

    internal Model Model { get; }

    internal ParameterRange[] Sliders { get; }

    internal string Quantity { get; }

    internal double End { get; }

    /// <summary>
    /// Draws another state, let, expression or flow. The default is I, or else the last infected state.
    /// </summary>
    public Explorer Showing(string quantity)
    {
        _ = Model.Definition.Quantity(quantity);
        return new(Model, Sliders, quantity, End);
    }

    /// <summary>Solves to another time than 365.</summary>
    public Explorer Until(double end) =>
        end > 0 && double.IsFinite(end)
            ? new(Model, Sliders, Quantity, end)
            : throw new InputException($"the end time is {Numbers.Text(end)}, but must be a finite number above 0");

    /// <summary>A fragment that works by itself in any page, in under 60 KB.</summary>
    public string ToHtml() => ExplorerPage.Html(this);

    public override string ToString() =>
        $"Sliders for {string.Join(", ", Sliders.Select(slider => slider.Name))}, showing {Quantity}";
}

public static class Exploring
{
    /// <summary>
    /// A slider for each parameter or initial value, from a tenth to ten times its value. A delay, or a value of 0,
    /// goes from 0.
    /// </summary>
    public static Explorer Explore(this Model model, params string[] names) =>
        Create(
            model,
            [.. (names.Length > 0 ? names : model.Parameters.Keys.Take(8)).Select(name => UsualRange(model, name))]
        );

    /// <summary>Sliders over these ranges. A positive range of a factor 30 or more is logarithmic.</summary>
    public static Explorer Explore(
        this Model model,
        (string Name, double From, double To) first,
        params (string Name, double From, double To)[] more
    ) => Create(model, [first, .. more]);

    private static Explorer Create(Model model, (string Name, double From, double To)[] ranges)
    {
        var sliders = ranges
            .Select(range => ParameterRange.Of(model, range))
            .DistinctBy(range => range.Slot)
            .Select(range =>
                range with
                {
                    Low = Math.Min(range.Low, model.ValueOf(range.Slot)),
                    High = Math.Max(range.High, model.ValueOf(range.Slot)),
                }
            );
        var quantity = model.States.Contains("I") ? "I" : model.States[model.Equations.Infected.LastOrDefault()];
        return new Explorer(model, [.. sliders], quantity, 365);
    }

    private static (string, double, double) UsualRange(Model model, string name)
    {
        var slot = model.Definition.Slot(name);
        var value = model.ValueOf(slot);
        return model.Slopes(slot).Delays.Any(slope => slope != 0) ? (name, 0, value > 0 ? 3 * value : 20)
            : value > 0 ? (name, value / 10, value * 10)
            : value < 0 ? (name, 2 * value, 0)
            : (name, 0, 1);
    }
}
