using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Waveplan.Core;

namespace Waveplan.Solvers.Assignment;

/// <summary>
/// The cheapest placement in a corridor, over all its routes and all wavelengths in one pass, 32 wavelengths to a vector. A placement
/// pays for its arcs, for its conversions, and a toll for each lightpath that it would eject. Following one lightpath over several
/// links pays its toll once. Each thread needs its own.
/// </summary>
internal sealed class CorridorScan(FibreGraph graph, ChannelBoard board, bool[] converters, SeededRandom random)
{
    private readonly Hop[] route = new Hop[graph.NodeCount];
    private readonly bool anyConverter = converters.Contains(true);

    /// <summary>For each step and wavelength, the least cost up to and including that step.</summary>
    private LaneArray throughStep;

    /// <summary>As <see cref="throughStep"/>, the least over this and the earlier steps into its junction.</summary>
    private LaneArray atJunction;
    private Step[] steps = [];
    private int blocks;

    /// <summary>What a conversion costs; <see cref="LaneArray.Never"/> allows none.</summary>
    public ushort ConversionPrice { get; set; } = LaneArray.Never;

    /// <summary>The cost of the cheapest placement, or <see cref="LaneArray.Never"/> if there is none.</summary>
    public int Cheapest(Corridor corridor)
    {
        (steps, blocks) = (corridor.Steps, LaneArray.BlocksFor(board.Width));
        if (throughStep.Rows < steps.Length)
        {
            (throughStep, atJunction) = (new(2 * steps.Length, board.Tolls.BlocksInRow), new(2 * steps.Length, board.Tolls.BlocksInRow));
            throughStep.Blocks[..throughStep.BlocksInRow].Fill(Vector512<ushort>.AllBitsSet);
        }

        var from = 1;
        for (var step = 1; anyConverter && ConversionPrice < LaneArray.Never && step < steps.Length - 1; step++)
        {
            if (!steps[step + 1].Joins && converters[graph.Head(steps[step].Arc)])
            {
                Relax(from, from = step + 1);
                Convert(step);
            }
        }

        Relax(from, steps.Length);
        return atJunction.Least(steps.Length - 1, blocks);
    }

    /// <summary>One of the placements that have the cost that <see cref="Cheapest"/> just returned. It lasts until the next call.</summary>
    public ReadOnlySpan<Hop> Trace(int cost)
    {
        var (step, start) = (steps.Length - 1, route.Length);
        var wavelength = atJunction.Find(step, blocks, (ushort)cost, random.Next(board.Width));
        for (step = Entering(step, ref wavelength); step > 0; step = Preceding(step, ref wavelength))
        {
            route[--start] = new Hop(steps[step].Arc, wavelength);
        }

        return route.AsSpan(start);
    }

    /// <summary>
    /// The hot loop. Its rows lie within their arrays because steps point only backwards, and fibres are the board's rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(int from, int to)
    {
        ref var tolls = ref MemoryMarshal.GetReference(board.Tolls.Blocks);
        ref var tags = ref MemoryMarshal.GetReference(board.Tags.Blocks);
        ref var through = ref MemoryMarshal.GetReference(throughStep.Blocks);
        ref var at = ref MemoryMarshal.GetReference(atJunction.Blocks);
        var (all, stride, open) = (steps, (nint)throughStep.BlocksInRow, (nint)blocks);
        for (var index = from; index < to; index++)
        {
            ref readonly var step = ref all[index];
            var (row, fibre, after, before) = (index * stride, step.Fibre * stride, step.After * stride, step.Before * stride);
            var (fibreAfter, fibreBefore) = (all[step.After].Fibre * stride, all[step.Before].Fibre * stride);
            var price = Vector512.Create((ushort)step.Price);

            // All ones where the step is the first into its junction, which hides the row before it without a branch.
            var alone = Vector512.Create((ushort)(Unsafe.BitCast<bool, byte>(step.Joins) - 1));
            for (nint block = 0; block < open; block++)
            {
                var tag = Unsafe.Add(ref tags, fibre + block);
                var cost = Vector512.AddSaturate(Unsafe.Add(ref at, after + block), Unsafe.Add(ref tolls, fibre + block));
                cost = Follow(cost, Unsafe.Add(ref through, after + block), tag, Unsafe.Add(ref tags, fibreAfter + block));
                cost = Follow(cost, Unsafe.Add(ref through, before + block), tag, Unsafe.Add(ref tags, fibreBefore + block));
                Unsafe.Add(ref through, row + block) = cost = Vector512.AddSaturate(cost, price);
                Unsafe.Add(ref at, row + block) = Vector512.Min(cost, Unsafe.Add(ref at, row - stride + block) | alone);
            }
        }
    }

    /// <summary>Where the step before has the same holder, its toll is already paid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ushort> Follow(
        Vector512<ushort> cost, Vector512<ushort> paid, Vector512<ushort> tag, Vector512<ushort> tagBefore) =>
        Vector512.ConditionalSelect(Vector512.Equals(tag, tagBefore), Vector512.Min(cost, paid), cost);

    private void Convert(int step)
    {
        var converted = Vector512.AddSaturate(Vector512.Create(atJunction.Least(step, blocks)), Vector512.Create(ConversionPrice));
        foreach (ref var block in atJunction.Blocks.Slice(step * atJunction.BlocksInRow, blocks))
        {
            block = Vector512.Min(block, converted);
        }
    }

    /// <summary>The step before the given one on the cheapest way to it, or 0 at the source.</summary>
    private int Preceding(int step, ref int wavelength)
    {
        var (_, fibre, price, after, before, _) = steps[step];
        foreach (var earlier in (ReadOnlySpan<int>)[after, before])
        {
            if (throughStep[earlier, wavelength] + price == throughStep[step, wavelength]
                && board.Tags[steps[earlier].Fibre, wavelength] == board.Tags[fibre, wavelength])
            {
                return earlier;
            }
        }

        return after == 0 ? 0 : Entering(after, ref wavelength);
    }

    /// <summary>
    /// The step by which the cheapest way enters the junction that ends with the given step, on this wavelength or another.
    /// </summary>
    private int Entering(int last, ref int wavelength)
    {
        var cost = atJunction[last, wavelength];
        for (var step = last; step == last || steps[step + 1].Joins; step--)
        {
            if (throughStep[step, wavelength] == cost)
            {
                return step;
            }
        }

        wavelength = atJunction.Find(last, blocks, (ushort)(cost - ConversionPrice), random.Next(board.Width));
        return Entering(last, ref wavelength);
    }
}
