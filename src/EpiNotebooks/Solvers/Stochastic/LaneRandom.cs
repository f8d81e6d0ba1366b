using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static EpiNotebooks.LaneCompiler;

namespace EpiNotebooks;

/// <summary>A stream of random numbers for each lane: Blackman and Vigna's xoshiro256++, a vector at a time.</summary>
internal sealed class LaneRandom
{
    public const int Words = 4;

    private const int MantissaBits = 52;

    // The bits of 1.0, under which random bits make a number from 1 up to 2.
    private const ulong One = 0x3FF0_0000_0000_0000;

    // Half a unit in the last place below 1, so that neither 0 nor 1 is ever drawn.
    private static readonly double JustBelowOne = Math.BitDecrement(1);

    private readonly ulong[] _words = new ulong[Words * Lanes];

    /// <summary>The number between 0 and 1 that a lane makes of these bits.</summary>
    public static double Uniform(ulong bits) =>
        BitConverter.UInt64BitsToDouble(bits >>> 64 - MantissaBits | One) - JustBelowOne;

    public void Seed(int lane, Random source)
    {
        Span<ulong> seed = stackalloc ulong[Words];
        source.NextBytes(MemoryMarshal.AsBytes(seed));
        for (var word = 0; word < Words; word++)
            _words[word * Lanes + lane] = seed[word];
    }

    /// <summary>Two numbers for each lane: one exponential with mean 1, and one uniform between 0 and 1.</summary>
    public void Draw(Span<double> exponentials, Span<double> uniforms)
    {
        var words = MemoryMarshal.Cast<ulong, Vector<ulong>>(_words.AsSpan());
        var first = MemoryMarshal.Cast<double, Vector<double>>(exponentials);
        var second = MemoryMarshal.Cast<double, Vector<double>>(uniforms);
        var stride = Lanes / Vector<double>.Count;
        for (var i = 0; i < stride; i++)
        {
            var (a, b, c, d) = (words[i], words[stride + i], words[2 * stride + i], words[3 * stride + i]);
            first[i] = Uniform(ref a, ref b, ref c, ref d);
            second[i] = Uniform(ref a, ref b, ref c, ref d);
            (words[i], words[stride + i], words[2 * stride + i], words[3 * stride + i]) = (a, b, c, d);
        }
        foreach (ref var uniform in first)
            uniform = -Vector.Log(uniform);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Uniform(
        ref Vector<ulong> a,
        ref Vector<ulong> b,
        ref Vector<ulong> c,
        ref Vector<ulong> d
    )
    {
        var bits = Rotated(a + d, 23) + a;
        var shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = Rotated(d, 45);
        var fromOneToTwo = Vector.AsVectorDouble(bits >>> 64 - MantissaBits | new Vector<ulong>(One));
        return fromOneToTwo - new Vector<double>(JustBelowOne);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> Rotated(Vector<ulong> bits, int places) => bits << places | bits >>> 64 - places;
}
