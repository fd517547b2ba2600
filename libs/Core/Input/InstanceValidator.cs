using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>Finds every fault of an instance. Each error names its field as a JSON path, such as <c>network.links[3].source</c>.</summary>
internal sealed class InstanceValidator
{
    /// <summary>A suggestion scans all ids, so only the first errors get one.</summary>
    private const int MostSuggestions = 50;

    private readonly List<InputError> errors = [];
    private readonly HashSet<string> nodes = [];
    private readonly HashSet<string> links = [];
    private readonly string networkName;
    private readonly string nodesName;

    private InstanceValidator(string networkName, string? nodesName = null) =>
        (this.networkName, this.nodesName) = (networkName, nodesName ?? networkName);

    /// <param name="instance">The instance to check.</param>
    /// <param name="networkName">What messages call the network, such as its file.</param>
    /// <param name="nodesName">What they call the list of nodes, if it stands elsewhere.</param>
    public static IReadOnlyList<InputError> Validate(Instance instance, string networkName = "the network", string? nodesName = null)
    {
        var validator = new InstanceValidator(networkName, nodesName);
        validator.Check(instance);
        return validator.errors;
    }

    /// <summary>
    /// Checks one demand after another against a valid network, for one thread. Errors name fields under <paramref name="at"/>.
    /// </summary>
    public static Func<Demand, IReadOnlyList<InputError>> ForDemands(Network network, string at)
    {
        var validator = new InstanceValidator("the network");
        validator.nodes.UnionWith(network.Nodes.Select(node => node.Id));
        validator.links.UnionWith(network.Links.Select(link => link.Id));
        var unmeasured = network.Links.FirstOrDefault(link => !link.HasLengthKm);
        return demand =>
        {
            validator.errors.Clear();
            validator.CheckDemand(at, demand, [], unmeasured);
            return [.. validator.errors];
        };
    }

    private void Check(Instance instance)
    {
        if (instance.Network is not { Nodes.Count: > 0 } network)
        {
            Fail("network.nodes", "the network has no nodes.");
            return;
        }

        CheckSize("network.nodes", "nodes", network.Nodes.Count, Limits.Nodes);
        CheckSize("network.links", "links", network.Links.Count, Limits.Links);
        CheckSize("network.riskGroups", "risk groups", network.RiskGroups.Count, Limits.RiskGroups);
        CheckSize("demands", "lightpaths", instance.Demands.Sum(demand => Math.Max(1L, demand.Count)), Limits.Lightpaths);
        if (errors.Count > 0)
        {
            return;
        }

        if (network.HasWavelengths)
        {
            CheckRange("network.wavelengths", "the number of wavelengths", network.Wavelengths, 1, Limits.Wavelengths);
        }

        HashSet<string> groups = [], demands = [];
        Each("network.nodes", network.Nodes, CheckNode);
        Each("network.links", network.Links, (at, link) => CheckLink(at, link, network));
        Each("network.riskGroups", network.RiskGroups, (at, group) => CheckGroup(at, group, groups));
        var unmeasured = network.Links.FirstOrDefault(link => !link.HasLengthKm);
        Each("demands", instance.Demands, (at, demand) => CheckDemand(at, demand, demands, unmeasured));
    }

    private void CheckNode(string at, Node node)
    {
        CheckId(at, "node", node.Id, nodes);
        CheckRange($"{at}.latitude", $"the latitude of \"{node.Id}\"", node.Latitude, -90, 90);
        CheckRange($"{at}.longitude", $"the longitude of \"{node.Id}\"", node.Longitude, -180, 360);
        if (node.HasLatitude != node.HasLongitude || node.HasX != node.HasY)
        {
            Fail(at, $"node \"{node.Id}\" has one coordinate of a pair. Give both or neither.");
        }

        if (!double.IsFinite(node.X) || !double.IsFinite(node.Y))
        {
            Fail(at, $"the position of \"{node.Id}\" is not a finite number.");
        }
    }

    private void CheckLink(string at, Link link, Network network)
    {
        CheckId(at, "link", link.Id, links);
        CheckEnds(at, $"link \"{link.Id}\"", link.Source, link.Target);
        CheckRange($"{at}.lengthKm", $"the length of link \"{link.Id}\"", link.LengthKm, 0, Limits.LengthKm);
        if (link.HasWavelengths)
        {
            CheckRange($"{at}.wavelengths", $"the number of wavelengths of link \"{link.Id}\"", link.Wavelengths, 1, Limits.Wavelengths);
        }

        var top = Math.Max(1, network.WavelengthsOn(link));
        Each($"{at}.reserved", link.Reserved, (item, wavelength) =>
            CheckRange(item, $"a reserved wavelength of link \"{link.Id}\"", wavelength, 1, top));
    }

    private void CheckGroup(string at, RiskGroup group, HashSet<string> groups)
    {
        CheckId(at, "risk group", group.Id, groups);
        Each($"{at}.links", group.Links, (item, link) => CheckKnown(item, "link", link, links));
    }

    private void CheckDemand(string at, Demand demand, HashSet<string> demands, Link? unmeasured)
    {
        var name = $"demand \"{demand.Id}\"";
        CheckId(at, "demand", demand.Id, demands);
        CheckEnds(at, name, demand.Source, demand.Target);
        CheckRange($"{at}.count", $"the count of {name}", demand.Count, 0, Limits.Lightpaths);
        if (demand.HasMaxKm && !(demand.MaxKm > 0 && double.IsFinite(demand.MaxKm)))
        {
            Fail($"{at}.maxKm", $"the reach of {name} is {demand.MaxKm}. It must be above 0.");
        }
        else if (demand.HasMaxKm && unmeasured is not null)
        {
            Fail($"{at}.maxKm", $"{name} has a reach, but link \"{unmeasured.Id}\" has no length. Give every link a length.");
        }

        Each($"{at}.avoidLinks", demand.AvoidLinks, (item, link) => CheckKnown(item, "link", link, links));
        Each($"{at}.avoidNodes", demand.AvoidNodes, (item, node) =>
        {
            CheckKnown(item, "node", node, nodes);
            if (node == demand.Source || node == demand.Target || demand.Via.Contains(node))
            {
                Fail(item, $"{name} must both pass and avoid \"{node}\".");
            }
        });
        HashSet<string>? passed = null;
        Each($"{at}.via", demand.Via, (item, node) =>
        {
            CheckKnown(item, "node", node, nodes);
            if (!(passed ??= [demand.Source, demand.Target]).Add(node))
            {
                Fail(item, $"{name} would pass \"{node}\" twice. List each node between its ends once.");
            }
        });
    }

    private void CheckEnds(string at, string owner, string source, string target)
    {
        foreach (var (field, node) in (ReadOnlySpan<(string, string)>)[("source", source), ("target", target)])
        {
            if (node.Length == 0)
            {
                Fail($"{at}.{field}", $"{owner} has no {field}.");
            }
            else
            {
                CheckKnown($"{at}.{field}", "node", node, nodes);
            }
        }

        if (source.Length > 0 && source == target)
        {
            Fail($"{at}.target", $"{owner} starts and ends at \"{source}\".");
        }
    }

    private void CheckId(string at, string kind, string id, HashSet<string> taken)
    {
        if (string.IsNullOrWhiteSpace(id))
        {
            Fail($"{at}.id", $"a {kind} has no id.");
        }
        else if (!taken.Add(id))
        {
            Fail($"{at}.id", $"the {kind} id \"{id}\" is used twice. Give each {kind} its own.");
        }
    }

    private void CheckKnown(string at, string kind, string id, HashSet<string> known)
    {
        if (!known.Contains(id))
        {
            var advice = errors.Count < MostSuggestions ? Spelling.Suggest(id, known) : "";
            advice = advice.Length == 0 && known == nodes && nodesName != networkName ? " That table must list every node." : advice;
            Fail(at, $"no {kind} \"{id}\" in {(known == nodes ? nodesName : networkName)}.{advice}");
        }
    }

    private void CheckRange(string at, string what, double value, double least, double most)
    {
        if (!(value >= least && value <= most))
        {
            Fail(at, $"{what} is {value}. It must be from {least} to {most}.");
        }
    }

    private void CheckSize(string at, string what, long count, int most)
    {
        if (count > most)
        {
            Fail(at, $"{count:N0} {what} are more than the limit of {most:N0}.");
        }
    }

    private void Fail(string at, string message) => errors.Add(new InputError(at, message));

    private static void Each<T>(string field, IList<T> items, Action<string, T> check)
    {
        for (var i = 0; i < items.Count; i++)
        {
            check($"{field}[{i}]", items[i]);
        }
    }
}
