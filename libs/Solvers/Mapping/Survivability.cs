using System.Runtime.InteropServices;
using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>
/// For each failure, the lightpaths that it cuts, and whether one more would split the IP network. A set of IP links holds a cut exactly
/// if its <see cref="CycleLabels"/> are linearly dependent, so each answer costs a few XORs against a small basis, whatever the network's
/// size. A split is never missed; one is imagined with probability below 2^−24. Lightpaths with no route count as up.
/// </summary>
internal sealed class Survivability
{
    /// <summary>Beyond this many lightpaths 64 bits tell too little, and the failure gets its own search for bridges.</summary>
    private const int Crowded = 40;

    private readonly CycleLabels cycles;
    private readonly ulong[] labels;
    private readonly ulong[] scratch;
    private readonly int components;
    private readonly State[] states;

    public Survivability(IpNetwork network)
    {
        cycles = new CycleLabels(network.Graph);
        labels = new ulong[network.LightpathCount];
        scratch = new ulong[network.LightpathCount];
        components = cycles.Compute([], labels);
        states = new State[network.Failures.Count];
        for (var failure = 0; failure < states.Length; failure++)
        {
            // A lost router takes its own IP links down. One stays, so that the router itself does not count as an island.
            var own = network.LostRouter(failure) is >= 0 and var router ? network.Graph.ArcsFrom(router).ToArray() : [];
            states[failure] = new State([.. own.Skip(1).Select(Arc.Link)]);
        }
    }

    /// <summary>The lightpaths whose routes the failure cuts while both their ends stay up.</summary>
    public ReadOnlySpan<int> CutBy(int failure) => CollectionsMarshal.AsSpan(states[failure].Down)[states[failure].Own..];

    public void Add(int failure, int lightpath)
    {
        var state = states[failure];
        state.Down.Add(lightpath);
        if (state.IsStale || state.Down.Count > Crowded)
        {
            state.IsStale = true;
        }
        else
        {
            Absorb(state, labels[lightpath]);
        }
    }

    public void Remove(int failure, int lightpath)
    {
        var down = states[failure].Down;
        down[down.LastIndexOf(lightpath)] = down[^1];
        down.RemoveAt(down.Count - 1);
        states[failure].IsStale = true;
    }

    /// <summary>Whether the failure leaves the IP network in more parts than it has anyway.</summary>
    public bool Splits(int failure) => Current(failure).ExtraParts > 0;

    /// <summary>Whether losing this lightpath too would break off one more part.</summary>
    public bool WouldSplit(int failure, int lightpath)
    {
        var state = Current(failure);
        return state.Down.Count > Crowded ? Bits.Has(state.Bridges, lightpath) : Reduce(state, labels[lightpath]) == 0;
    }

    private static ulong Reduce(State state, ulong label)
    {
        // The smaller of the two has the basis vector's top bit clear, which is one step of Gaussian elimination.
        foreach (var vector in state.Basis.AsSpan(0, state.Rank))
        {
            label = Math.Min(label, label ^ vector);
        }

        return label;
    }

    private static void Absorb(State state, ulong label)
    {
        if (Reduce(state, label) is not 0 and var rest)
        {
            state.Basis[state.Rank++] = rest;
        }
        else
        {
            state.ExtraParts++;
        }
    }

    private State Current(int failure)
    {
        var state = states[failure];
        if (state.IsStale)
        {
            Refresh(state);
        }

        return state;
    }

    private void Refresh(State state)
    {
        (state.IsStale, state.Rank, state.ExtraParts) = (false, 0, 0);
        var down = CollectionsMarshal.AsSpan(state.Down);
        if (down.Length <= Crowded)
        {
            foreach (var lightpath in down)
            {
                Absorb(state, labels[lightpath]);
            }

            return;
        }

        state.ExtraParts = cycles.Compute(down, scratch) - components;
        state.Bridges = state.Bridges.Length > 0 ? state.Bridges : new ulong[Bits.WordsFor(labels.Length)];
        Array.Clear(state.Bridges);
        for (var lightpath = 0; lightpath < scratch.Length; lightpath++)
        {
            if (scratch[lightpath] == 0)
            {
                Bits.Set(state.Bridges, lightpath);
            }
        }
    }

    private sealed class State(List<int> own)
    {
        public List<int> Down { get; } = own;

        /// <summary>How many lightpaths at the start of <see cref="Down"/> end at the failed router.</summary>
        public int Own { get; } = own.Count;

        public ulong[] Basis { get; } = new ulong[Crowded];

        public ulong[] Bridges { get; set; } = [];

        public int Rank { get; set; }

        public int ExtraParts { get; set; }

        public bool IsStale { get; set; } = true;
    }
}
