using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Waveplan.Solvers.Assignment;

/// <summary>Rows of 16-bit numbers, one for each wavelength, in blocks that each fill one vector and one cache line.</summary>
internal readonly struct LaneArray
{
    public const int BlockLanes = 32;

    /// <summary>Sums stop here, so this is the cost of what cannot be done.</summary>
    public const ushort Never = ushort.MaxValue;

    private const int BlockBytes = BlockLanes * sizeof(ushort);

    private readonly ushort[] numbers;
    private readonly int start;

    public LaneArray(int rows, int blocksInRow)
    {
        // A pinned array never moves, so an offset that aligns it once aligns it for good.
        numbers = GC.AllocateArray<ushort>(((rows * blocksInRow) + 1) * BlockLanes, pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(numbers, 0) & (BlockBytes - 1)) / sizeof(ushort);
        (Rows, BlocksInRow) = (rows, blocksInRow);
    }

    public int Rows { get; }

    public int BlocksInRow { get; }

    /// <summary>All blocks, row after row.</summary>
    public Span<Vector512<ushort>> Blocks =>
        MemoryMarshal.Cast<ushort, Vector512<ushort>>(numbers.AsSpan(start, Rows * BlocksInRow * BlockLanes));

    public ref ushort this[int row, int lane] => ref numbers[start + (row * BlocksInRow * BlockLanes) + lane];

    public static int BlocksFor(int lanes) => (lanes + BlockLanes - 1) / BlockLanes;

    /// <summary>The least number in the first blocks of a row.</summary>
    public ushort Least(int row, int blocks)
    {
        var least = Vector512<ushort>.AllBitsSet;
        foreach (var block in Blocks.Slice(row * BlocksInRow, blocks))
        {
            least = Vector512.Min(least, block);
        }

        var half = Vector256.Min(least.GetLower(), least.GetUpper());
        var eight = Vector128.Min(half.GetLower(), half.GetUpper());
        eight = Vector128.Min(eight, Vector128.Shuffle(eight.AsUInt64(), Vector128.Create(1UL, 0)).AsUInt16());
        eight = Vector128.Min(eight, Vector128.ShiftRightLogical(eight.AsUInt64(), 32).AsUInt16());
        return Math.Min(eight[0], eight[1]);
    }

    /// <summary>The first lane that holds the number, going round the first blocks of a row from a given lane; −1 if none does.</summary>
    public int Find(int row, int blocks, ushort number, int from)
    {
        var lanes = Blocks.Slice(row * BlocksInRow, blocks);
        for (int step = 0, block = from / BlockLanes; step < blocks; step++, block = block + 1 < blocks ? block + 1 : 0)
        {
            var equal = (uint)Vector512.Equals(lanes[block], Vector512.Create(number)).ExtractMostSignificantBits();
            if (equal != 0)
            {
                return (block * BlockLanes) + (((int)uint.TrailingZeroCount(uint.RotateRight(equal, from)) + from) % BlockLanes);
            }
        }

        return -1;
    }
}
