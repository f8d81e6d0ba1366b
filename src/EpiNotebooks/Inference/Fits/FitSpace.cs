namespace EpiNotebooks;

/// <summary>
/// The unknowns of a fit, each mapped to [0, 1]: by its logarithm if its bounds are positive, so that sizes do not
/// matter.
/// </summary>
internal sealed class FitSpace(Model model, ParameterRange[] ranges)
{
    public Model Model { get; } = model;

    public ParameterRange[] Ranges { get; } = ranges;

    public int Count => Ranges.Length;

    public double Value(int unknown, double place) =>
        Ranges[unknown] switch
        {
            var range when place is <= 0 or >= 1 => range.At(place),
            { Low: > 0 } range => range.Low * Math.Pow(range.High / range.Low, place),
            var range => range.Low + place * (range.High - range.Low),
        };

    /// <summary>The derivative of <see cref="Value"/>.</summary>
    public double Stretch(int unknown, double place) =>
        Ranges[unknown] is { Low: > 0 } range
            ? Value(unknown, place) * Math.Log(range.High / range.Low)
            : Ranges[unknown].High - Ranges[unknown].Low;

    /// <summary>
    /// A step for differences: a small share of the value itself, or of the range where the value is near zero.
    /// </summary>
    public double Nudge(int unknown, double place) =>
        Math.Min(
            1e-3,
            1e-5
                * Math.Max(
                    Math.Abs(Value(unknown, place)) / Stretch(unknown, place),
                    Ranges[unknown].Low > 0 ? 0 : 1e-4
                )
        );

    /// <summary>Where the model's own values are, or the nearest point within the bounds.</summary>
    public double[] Start =>
        [
            .. Ranges
                .Select(range =>
                    (range.Low, range.High, Value: Math.Clamp(Model.ValueOf(range.Slot), range.Low, range.High))
                )
                .Select(each =>
                    each.Low > 0
                        ? Math.Log(each.Value / each.Low) / Math.Log(each.High / each.Low)
                        : (each.Value - each.Low) / (each.High - each.Low)
                ),
        ];

    public Model At(double[] point) =>
        Model.WithSlots([.. Ranges.Select((range, unknown) => (range.Slot, Value(unknown, point[unknown])))]).Checked();

    /// <summary>
    /// The slopes of some results by each unknown. A difference never leaves the bounds, and avoids a side where there
    /// is no result.
    /// </summary>
    public double[][] Differences(Func<double[], double[]?> results, double[] point, double[] here, bool central) =>
        [
            .. point.Select(
                (place, unknown) =>
                {
                    var nudge = Nudge(unknown, place) * (central ? 10 : 1);
                    var above = At(nudge);
                    var below = central || above is null ? At(-nudge) : null;
                    var width = (above is null ? 0 : nudge) + (below is null ? 0 : nudge);
                    return width == 0
                        ? new double[here.Length]
                        : (above ?? here).Zip(below ?? here, (high, low) => (high - low) / width).ToArray();

                    double[]? At(double shift) =>
                        place + shift is >= 0 and <= 1
                            ? results([.. point.Select((value, other) => other == unknown ? value + shift : value)])
                            : null;
                }
            ),
        ];
}
