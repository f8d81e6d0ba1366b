namespace EpiNotebooks;

/// <summary>The values of one function that the data allow: one stretch, or several with gaps between them.</summary>
internal sealed class ProfileSet(Func<double[], double> function)
{
    // The ends are found to about a quarter of this share of the width, so a smaller gap or excess means nothing.
    private const double Resolution = 0.005;

    private readonly List<(ProfileEnd Low, ProfileEnd High)> _stretches = [];

    public Func<double[], double> Function { get; } = function;

    public ProfileEnd Low => _stretches.Select(stretch => stretch.Low).MinBy(end => end.Value)!;

    public ProfileEnd High => _stretches.Select(stretch => stretch.High).MaxBy(end => end.Value)!;

    /// <summary>False if allowed points were still turning up outside the set when the search stopped.</summary>
    public bool IsSettled { get; set; } = true;

    /// <summary>The stretches in order, with those that touch joined.</summary>
    public (double Low, double High)[] Parts
    {
        get
        {
            var parts = new List<(double Low, double High)>();
            foreach (var (low, high) in _stretches.OrderBy(stretch => stretch.Low.Value))
            {
                if (parts.Count > 0 && low.Value <= parts[^1].High + Margin)
                    parts[^1] = (parts[^1].Low, Math.Max(parts[^1].High, high.Value));
                else
                    parts.Add((low.Value, high.Value));
            }
            return [.. parts];
        }
    }

    private double Margin => Resolution * _stretches.Max(stretch => stretch.High.Value - stretch.Low.Value);

    public void Add(ProfileEnd low, ProfileEnd high) => _stretches.Add((low, high));

    /// <summary>Whether the function has a value at this point that the set lacks.</summary>
    public bool Misses(Trial trial)
    {
        var value = Function(trial.Point);
        return double.IsFinite(value)
            && !_stretches.Any(stretch => stretch.Low.Value - Margin <= value && value <= stretch.High.Value + Margin);
    }
}
