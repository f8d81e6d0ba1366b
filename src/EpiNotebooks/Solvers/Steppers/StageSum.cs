using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiNotebooks;

/// <summary>A weighted sum of a method's stages, without the terms whose weight is zero.</summary>
internal sealed class StageSum(IEnumerable<double> weights)
{
    /// <summary>How many of <see cref="Estimates"/> are of the error.</summary>
    public const int Errors = 2;

    public (int Stage, double Weight)[] Terms { get; } = [.. weights.Index().Where(term => term.Item != 0)];

    /// <summary>For each stage, the sum of all earlier ones but the newest.</summary>
    public static StageSum[] Older { get; } =
        Array.ConvertAll(Dop853Tableau.Stages, row => new StageSum(row.SkipLast(1)));

    public static StageSum Advance { get; } = new(Dop853Tableau.Stages[Dop853Tableau.NewPoint]);

    /// <summary>The errors of the third and fifth order, and then the four highest terms of the dense output.</summary>
    public static StageSum[] Estimates { get; } =
    [
        new(Dop853Tableau.ThirdOrderError),
        new(Dop853Tableau.FifthOrderError),
        .. Dop853Tableau.Dense.Select(row => new StageSum(row)),
    ];

    /// <summary>origin + length·Σ weight·stage. All arrays must have the same length, in whole vectors.</summary>
    public void Evaluate(double[][] stages, double[] origin, double length, double[] result)
    {
        var width = Vector<double>.Count;
        var i = 0;

        // Four vectors at a time share the look-up of each stage, and do not wait for each other.
        for (; i + 4 * width <= result.Length; i += 4 * width)
        {
            var (first, second) = (Vector<double>.Zero, Vector<double>.Zero);
            var (third, fourth) = (Vector<double>.Zero, Vector<double>.Zero);
            foreach (var (stage, weight) in Terms)
            {
                var values = stages[stage];
                var factor = new Vector<double>(weight);
                first = Vector.MultiplyAddEstimate(Load(values, i), factor, first);
                second = Vector.MultiplyAddEstimate(Load(values, i + width), factor, second);
                third = Vector.MultiplyAddEstimate(Load(values, i + 2 * width), factor, third);
                fourth = Vector.MultiplyAddEstimate(Load(values, i + 3 * width), factor, fourth);
            }
            Finish(first, origin, length, result, i);
            Finish(second, origin, length, result, i + width);
            Finish(third, origin, length, result, i + 2 * width);
            Finish(fourth, origin, length, result, i + 3 * width);
        }
        for (; i < result.Length; i += width)
        {
            var sum = Vector<double>.Zero;
            foreach (var (stage, weight) in Terms)
                sum = Vector.MultiplyAddEstimate(Load(stages[stage], i), new Vector<double>(weight), sum);
            Finish(sum, origin, length, result, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(double[] values, int i) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(Vector<double> sum, double[] origin, double length, double[] result, int i) =>
        Vector
            .MultiplyAddEstimate(sum, new Vector<double>(length), Load(origin, i))
            .StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(result), (nuint)i);
}
