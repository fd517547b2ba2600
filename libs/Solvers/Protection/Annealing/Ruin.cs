using Waveplan.Core;

namespace Waveplan.Solvers.Protection;

/// <summary>Chooses a few lightpaths that stand in each other's way, or that keep a channel in use between them.</summary>
internal sealed class Ruin(ChannelLedger ledger, SeededRandom random)
{
    public const int MostChosen = 12;
    private const int MostNeighbours = 4;
    private const int PlanesCompared = 4;

    /// <summary>For each <see cref="Kinship"/>.</summary>
    private static readonly double[] Odds = [0.2, 0.4, 0.2, 0.1, 0.1];

    private readonly int[] chosen = new int[MostChosen];
    private int count;

    /// <summary>
    /// What the neighbours share with the first lightpath: a spare channel, a fibre, a failure, or any of its backup's channels.
    /// </summary>
    private enum Kinship { None, Channel, Fibre, Failure, Route }

    /// <summary>A served lightpath and some of its neighbours, in random order.</summary>
    public ReadOnlySpan<int> Around(int lightpath, Placement placement)
    {
        (chosen[0], count) = (lightpath, 1);
        var hop = random.Next(placement.Backup.Length);
        var size = 2 + random.Next(MostNeighbours);
        switch ((Kinship)random.Roulette(Odds))
        {
            case Kinship.Channel:
                ChooseHolders(placement.Backup[hop], placement.BackupWavelengths[hop], MostNeighbours + 2);
                break;
            case Kinship.Fibre:
                ChooseBackupsOn(placement.Backup[hop], size);
                break;
            case Kinship.Failure:
                ChooseAmong(ledger.CutBy(placement.Working.Failures[random.Next(placement.Working.Failures.Length)]), size);
                break;
            case Kinship.Route:
                for (var i = 0; i < placement.Backup.Length; i++, hop = (hop + 1) % placement.Backup.Length)
                {
                    ChooseHolders(placement.Backup[hop], placement.BackupWavelengths[hop], size);
                }

                break;
        }

        random.Shuffle(chosen.AsSpan(0, count));
        return chosen.AsSpan(0, count);
    }

    /// <summary>An unserved lightpath, and after it those that hold one wavelength along one or both of its routes.</summary>
    public ReadOnlySpan<int> InTheWayOf(int lightpath, WorkingRoute pair)
    {
        (chosen[0], count) = (lightpath, 1);
        var routes = 1 + random.Next(3);
        ClearWay((routes & 1) != 0 ? pair.Arcs : []);
        ClearWay((routes & 2) != 0 ? pair.Backup : []);
        random.Shuffle(chosen.AsSpan(1, count - 1));
        return chosen.AsSpan(0, count);
    }

    private void ClearWay(ReadOnlySpan<int> route)
    {
        var (emptiest, fewest) = (0, int.MaxValue);
        for (var i = 0; i < PlanesCompared; i++)
        {
            var (wavelength, held) = (random.Next(ledger.Unused.Width), 0);
            foreach (var arc in route)
            {
                held += ledger.HeldWavelengths(arc).Count(wavelength);
            }

            (emptiest, fewest) = held < fewest ? (wavelength, held) : (emptiest, fewest);
        }

        foreach (var arc in route)
        {
            ChooseHolders(arc, emptiest, MostChosen);
        }
    }

    private void ChooseHolders(int arc, int wavelength, int size)
    {
        var holders = ledger.Holders(arc);
        var wavelengths = ledger.HeldWavelengths(arc);
        for (var i = 0; i < holders.Length && count < size; i++)
        {
            if (wavelengths[i] == wavelength)
            {
                Choose(holders[i]);
            }
        }
    }

    private void ChooseBackupsOn(int arc, int size)
    {
        for (var draw = 0; draw < 3 * size && count < size; draw++)
        {
            var i = random.Next(ledger.Holders(arc).Length);
            if (ledger.IsSpare(arc, ledger.HeldWavelengths(arc)[i]))
            {
                Choose(ledger.Holders(arc)[i]);
            }
        }
    }

    private void ChooseAmong(ReadOnlySpan<int> lightpaths, int size)
    {
        for (var draw = 0; draw < 2 * size && count < size; draw++)
        {
            Choose(lightpaths[random.Next(lightpaths.Length)]);
        }
    }

    private void Choose(int lightpath)
    {
        if (!chosen.AsSpan(0, count).Contains(lightpath))
        {
            chosen[count++] = lightpath;
        }
    }
}
