using System.Runtime.InteropServices;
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
}
