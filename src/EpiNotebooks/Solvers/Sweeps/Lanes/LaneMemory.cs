using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static EpiNotebooks.LaneCompiler;

namespace EpiNotebooks;

/// <summary>
/// A block for a kernel to work on. It is pinned and aligned, since a vector that straddles two cache lines takes twice
/// as long to load.
/// </summary>
internal readonly struct LaneMemory
{
    private const int CacheLine = 64;

    private readonly double[] _numbers;
    private readonly int _origin;

    public LaneMemory(int slots)
    {
        _numbers = GC.AllocateArray<double>(slots * Lanes + CacheLine / sizeof(double), pinned: true);
        _origin = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_numbers, 0) & (CacheLine - 1)) / sizeof(double);
    }

    /// <summary>One slot in every lane.</summary>
    public Span<double> this[int slot] => _numbers.AsSpan(_origin + slot * Lanes, Lanes);

    public ref double this[int slot, int lane] => ref _numbers[_origin + slot * Lanes + lane];

    /// <summary>A bit for each lane, the first lowest. A test for each lane would often be mispredicted.</summary>
    public uint LanesNotZero(int slot)
    {
        var zeros = 0u;
        var pairs = MemoryMarshal.Cast<double, Vector128<double>>(this[slot]);
        for (var pair = 0; pair < pairs.Length; pair++)
            zeros |= Vector128.Equals(pairs[pair], default).ExtractMostSignificantBits() << 2 * pair;
        return ~zeros;
    }
}
