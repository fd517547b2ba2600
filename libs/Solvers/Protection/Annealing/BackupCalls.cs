using System.Numerics;
using System.Runtime.InteropServices;
using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>For each failure, the spare channels that it calls on, laid out as <see cref="Spectrum.Masks"/>.</summary>
internal sealed class BackupCalls(Spectrum spectrum, int failures)
{
    private readonly ulong[][] called = [.. Enumerable.Range(0, failures).Select(_ => new ulong[spectrum.Masks.Length])];

    /// <summary>Enters a backup, or takes it out again. No failure calls on a channel twice, so one bit is enough.</summary>
    public void Toggle(Placement placement)
    {
        for (var hop = 0; hop < placement.Backup.Length; hop++)
        {
            var wavelength = placement.BackupWavelengths[hop];
            var word = (spectrum.FibreOf(placement.Backup[hop]) * spectrum.Words) + (wavelength >> 6);
            foreach (var failure in placement.Working.Failures)
            {
                called[failure][word] ^= 1UL << wavelength;
            }
        }
    }

    public void ClearCalledBy(int failure, Span<ulong> channels)
    {
        var row = called[failure];
        var rowVectors = MemoryMarshal.Cast<ulong, Vector<ulong>>(row.AsSpan());
        var vectors = MemoryMarshal.Cast<ulong, Vector<ulong>>(channels)[..rowVectors.Length];
        for (var at = 0; at < vectors.Length; at++)
        {
            vectors[at] = Vector.AndNot(vectors[at], rowVectors[at]);
        }

        for (var at = vectors.Length * Vector<ulong>.Count; at < row.Length; at++)
        {
            channels[at] &= ~row[at];
        }
    }
}
