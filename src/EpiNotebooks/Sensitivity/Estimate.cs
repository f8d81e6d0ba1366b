using MathNet.Numerics.Statistics;

namespace EpiNotebooks;

/// <summary>A number with its 95% interval. Where it is undefined the value is NaN, and the note says why.</summary>
public sealed record Estimate(string Name, double Value, double Low, double High, string? Note = null)
{
    public bool IsDefined => !double.IsNaN(Value);

    public bool Covers(double value) => Low <= value && value <= High;

    public override string ToString() =>
        IsDefined
            ? $"{Name} = {Numbers.Text(Value, 4)} ({Numbers.Text(Low, 4)} to {Numbers.Text(High, 4)})"
            : $"{Name} is undefined: {Note}";

    /// <summary>With the middle 95% of some draws as its interval.</summary>
    internal static Estimate FromDraws(string name, double value, IEnumerable<double> draws)
    {
        var finite = draws.Where(double.IsFinite).ToArray();
        return new(name, value, finite.Quantile(0.025), finite.Quantile(0.975));
    }

    internal static Estimate Undefined(string name, string reason) =>
        new(name, double.NaN, double.NaN, double.NaN, reason);
}

/// <summary>Estimates of one kind, by name.</summary>
public sealed class Estimates : IReadOnlyList<Estimate>
{
    private readonly Estimate[] _items;

    internal Estimates(string title, IEnumerable<Estimate> items, params IEnumerable<string> notes) =>
        (Title, _items, Notes) = (title, [.. items], [.. notes]);

    public string Title { get; }

    /// <summary>What a reader should know, such as that some runs failed and were left out.</summary>
    public IReadOnlyList<string> Notes { get; }

    public int Count => _items.Length;

    public Estimate this[int index] => _items[index];

    public Estimate this[string name] =>
        _items.First(item => item.Name == Required.Name(name, _items.Select(each => each.Name), "name"));

    public IEnumerator<Estimate> GetEnumerator() => _items.AsEnumerable().GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => $"{Title}: {string.Join(", ", _items.AsEnumerable())}";
}
