using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EpiNotebooks;

/// <summary>The inner loops of the optimiser. A symmetric or triangular matrix is the rows of its lower half.</summary>
internal static class RowOperations
{
    public static double[][] Triangle(int size) => [.. Enumerable.Range(1, size).Select(length => new double[length])];

    /// <summary>Adds factor·source to the start of the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        if (factor == 0)
            return;
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (var i = 0; i < sources.Length; i++)
            targets[i] += sources[i] * factor;
        for (var i = sources.Length * Vector<double>.Count; i < source.Length; i++)
            target[i] += factor * source[i];
    }

    /// <summary>
    /// The inner product over the length of the first. Four partial sums give the same bits on every processor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Inner(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var left = MemoryMarshal.Cast<double, Vector256<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector256<double>>(b);
        var sums = Vector256<double>.Zero;
        for (var i = 0; i < left.Length; i++)
            sums += left[i] * right[i];
        var sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (var i = left.Length * Vector256<double>.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>Turns two vectors in their plane.</summary>
    public static void Rotate(Span<double> first, Span<double> second, double cosine, double sine)
    {
        for (var i = 0; i < first.Length; i++)
            Rotate(ref first[i], ref second[i], cosine, sine);
    }

    public static void Rotate(ref double first, ref double second, double cosine, double sine) =>
        (first, second) = (cosine * first + sine * second, cosine * second - sine * first);

    /// <summary>
    /// Adds the lower half of factor·left·rightᵀ. Either vector may stop early, where its zeros begin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuter(double[][] lower, double factor, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        for (var row = 0; row < left.Length; row++)
            Add(lower[row], factor * left[row], right[..Math.Min(row + 1, right.Length)]);
    }

    /// <summary>xᵀ·M·x for a symmetric M.</summary>
    public static double QuadraticForm(double[][] lower, double[] x)
    {
        var sum = 0.0;
        for (var row = 0; row < lower.Length; row++)
            sum += x[row] * (2 * Inner(lower[row], x) - lower[row][row] * x[row]);
        return sum;
    }
}
