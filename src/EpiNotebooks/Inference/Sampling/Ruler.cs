using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>
/// One way to measure an unknown: by its normal score, its value or its logarithm. The last two are tables of the
/// score, joined by straight lines, so that any prior has an exact inverse and slope.
/// </summary>
internal sealed class Ruler
{
    public const double FarthestScore = 6.5;

    private const int Intervals = 1300;
    private const double Spacing = 2 * FarthestScore / Intervals;

    // The square of a larger mark would overflow in a covariance.
    private const double LargestMark = 1e100;

    private static readonly Ruler OfScores = new(null);

    private readonly double[]? _marks;
    private readonly double[] _logSlopes;

    private Ruler(double[]? marks)
    {
        _marks = marks;
        _logSlopes = marks is null ? [] : [.. marks.Zip(marks[1..], (mark, next) => Math.Log((next - mark) / Spacing))];
    }

    /// <summary>
    /// By score, by value and by logarithm. One that does not rise throughout gives way to the first.
    /// </summary>
    public static Ruler[] For(Marginal prior)
    {
        double[] values =
        [
            .. Enumerable.Range(0, Intervals + 1).Select(i => prior.AtScore(i * Spacing - FarthestScore)),
        ];
        // Only ratios matter, and in the prior's own unit no variance is too small for a Cholesky factor.
        var unit = values[3 * Intervals / 5] - values[2 * Intervals / 5];
        return
        [
            OfScores,
            Through(Array.ConvertAll(values, value => value / unit)),
            Through(Array.ConvertAll(values, Math.Log)),
        ];

        static Ruler Through(double[] marks) =>
            marks.MaxNorm() < LargestMark && marks.Zip(marks[1..]).All(pair => pair.First < pair.Second)
                ? new(marks)
                : OfScores;
    }

    /// <summary>The reading at a score, and the logarithm of its slope. NaN beyond the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Reading, double LogSlope) At(double score)
    {
        if (_marks is null)
            return (score, 0);
        var place = (score + FarthestScore) / Spacing;
        if (place is not (>= 0 and < Intervals))
            return (double.NaN, double.NaN);
        var mark = (int)place;
        return (_marks[mark] + (place - mark) * (_marks[mark + 1] - _marks[mark]), _logSlopes[mark]);
    }

    /// <summary>NaN beyond the table, as past the end of a prior.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ScoreAt(double reading)
    {
        if (_marks is null)
            return reading;
        if (!(_marks[0] <= reading && reading < _marks[^1]))
            return double.NaN;
        var found = _marks.AsSpan().BinarySearch(reading);
        var mark = found >= 0 ? found : ~found - 1;
        return (mark + (reading - _marks[mark]) / (_marks[mark + 1] - _marks[mark])) * Spacing - FarthestScore;
    }
}
