using MathNet.Numerics.Random;

namespace EpiNotebooks;

/// <summary>Random streams that do not depend on which thread uses them.</summary>
internal static class Seeds
{
    /// <summary>Unlike those of <see cref="Random"/>, its streams for neighbouring seeds are unrelated.</summary>
    public static Random Generator(int seed) => new Xoshiro256StarStar(seed, threadSafe: false);

    public static int[] From(int seed, int count) => ((RandomSource)Generator(seed)).NextInt32s(count);
}
