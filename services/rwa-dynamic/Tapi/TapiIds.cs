using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>
/// The UUIDs of a domain's parts. Those of the network are numbered in its order, which never changes. ONOS reads the last group of a
/// service interface point's UUID as a port number, so that group is decimal and has no leading zero.
/// </summary>
internal sealed class TapiIds(DomainRecord record, Network network)
{
    private const long FirstNumber = 100_000_000_001;

    private readonly Dictionary<string, int> nodes = network.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
    private readonly Dictionary<string, int> links = network.Links.Index().ToDictionary(link => link.Item.Id, link => link.Index);

    public string Context => record.Key;

    public string Topology { get; } = Derived(record.Key, "topology");

    public string Sip(string node) => Numbered(2, nodes[node]);

    public string Node(string node) => Numbered(3, nodes[node]);

    public string Link(string link) => Numbered(5, links[link]);

    /// <summary>The edge point at which a link meets a node, or with no link the one at which the node adds and drops lightpaths.</summary>
    public string EdgePoint(string node, string? link) =>
        Numbered(4, link is null ? nodes[node] : nodes.Count + (2 * links[link]) + (network.Links[links[link]].Source == node ? 0 : 1));

    public string Connection(string service) => Derived(record.Key, "connection", service);

    public string EndPoint(string service, string route, string edgePoint) => Derived(record.Key, service, route, edgePoint);

    public string? NodeOfSip(string uuid) => nodes.Keys.FirstOrDefault(node => Sip(node) == uuid);

    public string? NodeOf(string uuid) => nodes.Keys.FirstOrDefault(node => Node(node) == uuid);

    public string? LinkOf(string uuid) => links.Keys.FirstOrDefault(link => Link(link) == uuid);

    private static string Numbered(int kind, int index) =>
        string.Create(CultureInfo.InvariantCulture, $"00000000-0000-4000-800{kind}-{FirstNumber + index}");

    /// <summary>A name-based UUID of version 8 (RFC 9562).</summary>
    private static string Derived(params string[] names)
    {
        var bytes = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('/', names)));
        (bytes[6], bytes[8]) = ((byte)((bytes[6] & 0x0F) | 0x80), (byte)((bytes[8] & 0x3F) | 0x80));
        return new Guid(bytes.AsSpan(0, 16), bigEndian: true).ToString();
    }
}
