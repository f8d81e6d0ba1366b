using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>Importance weights, scaled so that the largest is 1.</summary>
internal sealed class Weights
{
    /// <summary>From their logarithms, all multiplied by a power above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Weights(double[] logarithms, double power = 1)
    {
        var (largest, sum, squares) = (double.MinValue, 0.0, 0.0);
        foreach (var logarithm in logarithms)
            largest = double.MaxNative(largest, logarithm);
        Values = new double[logarithms.Length];
        for (var i = 0; i < logarithms.Length; i++)
        {
            var weight = Values[i] = Math.Exp(power * (logarithms[i] - largest));
            sum += weight;
            squares += weight * weight;
        }
        LogMean = power * largest + Math.Log(sum / logarithms.Length);
        EffectiveSize = sum > 0 ? sum * sum / squares : 0;
    }

    public double[] Values { get; }

    /// <summary>That of the weights as they were given.</summary>
    public double LogMean { get; }

    /// <summary>How many items of equal weight would tell as much (Kish).</summary>
    public double EffectiveSize { get; }

    public static Weights Even(int count) => new(new double[count]);

    /// <summary>Items of equal weight, by systematic resampling. Copies of one item stand together.</summary>
    public T[] Resample<T>(T[] items, int count, Random random)
    {
        var (spacing, offset) = (Values.Sum() / count, 1 - random.NextDouble());
        var last = Array.FindLastIndex(Values, weight => weight > 0);
        var (chosen, index, passed) = (new T[count], 0, Values[0]);
        for (var i = 0; i < count; i++)
        {
            while (index < last && passed < (i + offset) * spacing)
                passed += Values[++index];
            chosen[i] = items[index];
        }
        return chosen;
    }
}
