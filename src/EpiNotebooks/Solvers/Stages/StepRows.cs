using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiNotebooks;

/// <summary>What an explicit step starts from and gives, with one number for each state.</summary>
internal enum StepRow
{
    ThirdOrderError,
    FifthOrderError,

    /// <summary>The last stage before the new point, which is at the end of the step too.</summary>
    LastPoint,
    LastRate,

    NextRate,
    Next,
    Start,
    Rate,

    /// <summary>The first of the four highest terms of the dense output.</summary>
    Dense,
}

/// <summary>
/// The rows of one attempt, and then its length. They are in one array, so that compiled stages work on them in place.
/// Each is padded with zeros to whole vectors.
/// </summary>
internal readonly struct StepRows(int count)
{
    /// <summary>How many rows <see cref="Ends"/> has.</summary>
    public const int Kept = 3;

    private const int Rows = (int)StepRow.Dense + StageSum.DenseTerms;

    public int Width { get; } = Padding.Width(count);

    public double[] Numbers { get; } = new double[LengthPlace(count) + 1];

    public ref double Length => ref Numbers[^1];

    /// <summary>The rows that a deferred step keeps: the next state, the start and its rate.</summary>
    public ReadOnlySpan<double> Ends => Numbers.AsSpan((int)StepRow.Next * Width, Kept * Width);

    public Span<double> this[StepRow row] => Numbers.AsSpan((int)row * Width, Width);

    /// <summary>The vector that starts at a place, which must be below the width.</summary>
    public Vector<double> this[StepRow row, int place]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(Numbers), (nuint)((int)row * Width + place));
    }

    public double At(StepRow row, int state) => Numbers[(int)row * Width + state];

    public static int Place(StepRow row, int state, int count) => (int)row * Padding.Width(count) + state;

    public static int LengthPlace(int count) => Rows * Padding.Width(count);
}
