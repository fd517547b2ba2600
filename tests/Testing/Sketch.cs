using System.Globalization;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Testing;

/// <summary>Small instances for tests, written in a line or drawn from a seed. Links are L1, L2, ... and demands D1, D2, ...</summary>
internal static class Sketch
{
    /// <summary>Links such as <c>A-B:3 B-C</c>, where 3 is a length; demands such as <c>A-C*2 B-C</c>, where 2 is a count.</summary>
    public static Instance Of(string links, string demands = "", int wavelengths = 96)
    {
        var instance = new Instance { Name = "sketch", Network = new Network { Wavelengths = wavelengths } };
        foreach (var parts in Words(links).Select(word => word.Split('-', ':')))
        {
            var link = new Link { Id = $"L{instance.Network.Links.Count + 1}", Source = parts[0], Target = parts[1] };
            if (parts.Length > 2)
            {
                link.LengthKm = double.Parse(parts[2], CultureInfo.InvariantCulture);
            }

            instance.Network.Links.Add(link);
        }

        foreach (var parts in Words(demands).Select(word => word.Split('-', '*')))
        {
            var count = parts.Length > 2 ? int.Parse(parts[2], CultureInfo.InvariantCulture) : 1;
            instance.Demands.Add(new Demand { Id = $"D{instance.Demands.Count + 1}", Source = parts[0], Target = parts[1], Count = count });
        }

        var ends = instance.Network.Links.SelectMany(link => new[] { link.Source, link.Target })
            .Concat(instance.Demands.SelectMany(demand => new[] { demand.Source, demand.Target }));
        instance.Network.Nodes.AddRange(ends.Distinct().Select(id => new Node { Id = id }));
        return instance;
    }

    /// <summary>A ring N0, N1, ... with random chords, which may be parallel, whole lengths from 1 to 9, and random demands.</summary>
    public static Instance Random(int seed, int nodes, int chords, int demands, int wavelengths = 96)
    {
        var random = new SeededRandom(seed);
        var links = Enumerable.Range(0, nodes).Select(node => $"N{node}-N{(node + 1) % nodes}")
            .Concat(Enumerable.Range(0, chords).Select(_ => Pair())).Select(link => $"{link}:{1 + random.Next(9)}");
        return Of(string.Join(' ', links), string.Join(' ', Enumerable.Range(0, demands).Select(_ => Pair())), wavelengths);

        string Pair()
        {
            var source = random.Next(nodes);
            return $"N{source}-N{(source + 1 + random.Next(nodes - 1)) % nodes}";
        }
    }

    /// <summary>
    /// Sprinkles every optional field over a random instance: risk groups, own and reserved wavelengths, converters, route rules.
    /// </summary>
    public static Instance WithEveryRule(this Instance instance, int seed)
    {
        var random = new SeededRandom(seed, stream: 1);
        var network = instance.Network;
        for (var group = random.Next(3); group > 0; group--)
        {
            network.RiskGroups.Add(new RiskGroup { Id = $"G{group}", Links = { AnyLink().Id, AnyLink().Id } });
        }

        AnyLink().Wavelengths = 1 + random.Next(network.WavelengthCount());
        var busy = AnyLink();
        busy.Reserved.Add(1 + random.Next(network.WavelengthsOn(busy)));
        network.Nodes[random.Next(network.Nodes.Count)].Converter = true;
        foreach (var demand in instance.Demands)
        {
            var others = network.Nodes.Select(node => node.Id).Except([demand.Source, demand.Target]).ToArray();
            random.Shuffle(others.AsSpan());
            switch (random.Next(12))
            {
                case 0: demand.Via.AddRange(others.Take(1 + random.Next(2))); break;
                case 1: demand.AvoidNodes.AddRange(others.Take(1)); break;
                case 2: demand.AvoidLinks.Add(AnyLink().Id); break;
                case 3: demand.MaxKm = 8 + random.Next(12); break;
            }
        }

        return instance;

        Link AnyLink() => network.Links[random.Next(network.Links.Count)];
    }

    private static string[] Words(string text) => text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
}
