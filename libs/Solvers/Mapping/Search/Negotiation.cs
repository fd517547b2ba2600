using Waveplan.Core;

namespace Waveplan.Solvers.Mapping;

/// <summary>
/// Finds a valid mapping by letting lightpaths break rules at a price. Each round raises the price of every splitting failure and
/// overloaded link, and reroutes the lightpaths there, until those with the cheapest detours have given way.
/// </summary>
internal sealed class Negotiation(IpNetwork network, IpRouting routing, DistanceGuide guide, SeededRandom random)
{
    private const double Noise = 0.2;
    private const double Step = 0.3;
    private const double Growth = 1.02;
    private const double Ceiling = 1e6;
    private const int RoundsBetweenSweeps = 30;
    private const double Relief = 0.8;

    private readonly Rerouter rerouter = new(network, routing, guide, random);
    private readonly Penalties penalties = new Penalties(network).Fill(Step * network.TypicalCost, Step * network.TypicalCost);
    private readonly int[] everyone = [.. network.Lightpaths];
    private readonly int[] crowd = new int[network.LightpathCount];
    private readonly int[] old = new int[network.Fibres.NodeCount];

    /// <summary>Negotiates until the routing is valid, and says whether it got there within the given number of reroutes.</summary>
    public bool Settle(long reroutes, StopRule stop)
    {
        foreach (var lightpath in everyone.Where(lightpath => routing[lightpath].IsEmpty && !stop.Reached))
        {
            Reroute(lightpath);
        }

        for (var round = 0; reroutes > 0 && !stop.Reached; round++)
        {
            if (round % RoundsBetweenSweeps == RoundsBetweenSweeps - 1)
            {
                // Old prices fade, or the detours that they once forced would stay and crowd the links.
                Scale(penalties.Split);
                Scale(penalties.Overload);
                reroutes -= Sweep(stop);
            }

            var (broken, moved) = Round(stop);
            if (broken == 0)
            {
                return !stop.Reached && routing.Unrouted == 0;
            }

            reroutes -= broken + moved;
        }

        return false;
    }

    /// <summary>Sets every price back to where it began.</summary>
    public void Forget() => penalties.Fill(Step * network.TypicalCost, Step * network.TypicalCost);

    /// <summary>Reroutes every lightpath once, in random order.</summary>
    private int Sweep(StopRule stop)
    {
        random.Shuffle(everyone.AsSpan());
        foreach (var lightpath in everyone.TakeWhile(_ => !stop.Reached))
        {
            Reroute(lightpath);
        }

        return everyone.Length;
    }

    private (int Broken, int Moved) Round(StopRule stop)
    {
        var (broken, moved) = (0, 0);
        for (var failure = 0; failure < network.Failures.Count; failure++)
        {
            if (!IsBroken(failure))
            {
                continue;
            }

            broken++;
            ref var price = ref IsOverloaded(failure) ? ref penalties.Overload[failure] : ref penalties.Split[failure];
            price = Math.Min(Ceiling * network.TypicalCost, (price * Growth) + (Step * network.TypicalCost));
            var involved = crowd.AsSpan(0, routing.Survivability.CutBy(failure).Length);
            routing.Survivability.CutBy(failure).CopyTo(involved);
            random.Shuffle(involved);
            for (var index = 0; index < involved.Length && IsBroken(failure) && !stop.Reached; index++, moved++)
            {
                Reroute(involved[index]);
            }
        }

        return (broken, moved);
    }

    private bool IsBroken(int failure) => IsOverloaded(failure) || routing.Survivability.Splits(failure);

    /// <summary>A link's own failure has the link's number.</summary>
    private bool IsOverloaded(int failure) => failure < network.Fibres.LinkCount && routing.Room(failure) < 0;

    private void Reroute(int lightpath)
    {
        var hops = routing[lightpath].Length;
        routing[lightpath].CopyTo(old);
        routing.Remove(lightpath);
        var route = rerouter.Find(lightpath, penalties, Noise);
        routing.Set(lightpath, route.IsEmpty ? old.AsSpan(0, hops) : route);
    }

    private static void Scale(double[] prices)
    {
        foreach (ref var price in prices.AsSpan())
        {
            price *= Relief;
        }
    }
}
