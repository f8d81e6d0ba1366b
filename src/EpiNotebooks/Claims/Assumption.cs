namespace EpiNotebooks;

/// <summary>Something that a paper leaves out and we had to choose. <see cref="ClaimBook"/> makes them.</summary>
public sealed class Assumption
{
    private readonly (double Value, double From, double To)? _numbers;

    internal Assumption(string where, string name, string why, (double Value, double From, double To)? numbers) =>
        (Where, Name, Why, _numbers) = (where, name, why, numbers);

    /// <summary>The part of the paper that needs it, such as "Fig. 2".</summary>
    public string Where { get; }

    /// <summary>A parameter or an initial value; or, for a choice that is no number, the choice in words.</summary>
    public string Name { get; }

    public string Why { get; }

    /// <summary>The value that we use.</summary>
    public double Value => Numeric.Value;

    /// <summary>The values that the authors could as well have used, in the form that plots and fits take.</summary>
    public (string Name, double From, double To) Range => (Name, Numeric.From, Numeric.To);

    internal bool HasRange => _numbers is not null;

    private (double Value, double From, double To) Numeric =>
        _numbers
        ?? throw new InputException(
            $"the assumption \"{Names.Shortened(Name)}\" is in words. Give it a value and a range"
        );

    public override string ToString() =>
        HasRange
            ? $"{Name} = {Numbers.Text(Value)} (plausibly {Numbers.Text(Range.From)} to {Numbers.Text(Range.To)})"
            : Name;
}
