using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>Arrays of states, read in whole vectors.</summary>
internal static class Padding
{
    public static double[] Padded(int count) =>
        new double[(count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count];

    /// <summary>The vector that starts at a place, with zeros past the array's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> At(double[] values, int place) =>
        place + Vector<double>.Count <= values.Length ? new Vector<double>(values, place) : Tail(values, place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Vector<double> values)
    {
        var largest = values[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
            largest = double.MaxNative(largest, values[lane]);
        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Tail(double[] values, int place)
    {
        var tail = Vector<double>.Zero;
        for (var i = place; i < values.Length; i++)
        {
            var isLane = Vector.Equals(Vector<long>.Indices, new Vector<long>(i - place));
            tail = Vector.ConditionalSelect(isLane, new Vector<double>(values[i]), tail);
        }
        return tail;
    }
}
