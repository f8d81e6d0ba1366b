namespace EpiNotebooks;

/// <summary>Sliders that re-solve a model in the browser, with no kernel and no network. It is immutable.</summary>
public sealed class Explorer
{
    internal Explorer(Model model, ParameterRange[] sliders, string quantity, double end, string source) =>
        (Model, Sliders, Quantity, End, Source) = (model, sliders, quantity, end, source);

    internal Model Model { get; }

    /// <summary>The C# that gives the model, such as the name of its variable.</summary>
    internal string Source { get; }

    internal ParameterRange[] Sliders { get; }

    internal string Quantity { get; }

    internal double End { get; }

    /// <summary>
    /// Draws another state, let, expression or flow. The default is I, or else the last infected state.
    /// </summary>
    public Explorer Showing(string quantity)
    {
        _ = Model.Definition.Quantity(quantity);
        return new(Model, Sliders, quantity, End, Source);
    }

    /// <summary>Solves to another time than 365.</summary>
    public Explorer Until(double end) =>
        end > 0 && double.IsFinite(end)
            ? new(Model, Sliders, Quantity, end, Source)
            : throw new InputException($"the end time is {Numbers.Text(end)}, but must be a finite number above 0");

    /// <summary>A fragment that works by itself in any page, in under 60 KB.</summary>
    public string ToHtml() => ExplorerPage.Html(this);

    public override string ToString() =>
        $"Sliders for {string.Join(", ", Sliders.Select(slider => slider.Name))}, showing {Quantity}";
}
