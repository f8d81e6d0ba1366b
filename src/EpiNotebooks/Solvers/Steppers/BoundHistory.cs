namespace EpiNotebooks;

/// <summary>A time at which the derivative of this order jumps.</summary>
internal readonly record struct Break(double Time, int Order)
{
    public const int InState = 0;
    public const int InRate = 1;
    public const int None = int.MaxValue;
}

/// <summary>
/// Where one run starts from: the state at time 0, each state by its index at any earlier time, and the breaks in that.
/// </summary>
internal sealed record BoundHistory(double[] Initial, Func<int, double, double> Value, IReadOnlyList<Break> Breaks);
