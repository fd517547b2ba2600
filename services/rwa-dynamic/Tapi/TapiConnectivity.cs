using System.Text.Json.Nodes;
using Waveplan.Pipeline.V1;
using Waveplan.V1;
using static Waveplan.RwaDynamic.TapiJson;

namespace Waveplan.RwaDynamic;

/// <summary>One client's connections as TAPI shows them: each is a connectivity service, and a connection with its routes.</summary>
internal sealed class TapiConnectivity(IReadOnlyList<HeldConnection> owned, bool oneWay, TapiIds ids)
{
    /// <summary>The route of the two end points that all routes of a connection share.</summary>
    private const string Ends = "ends";

    private string Direction => oneWay ? "UNIDIRECTIONAL" : "BIDIRECTIONAL";

    public JsonObject Context() => new()
    {
        [Services] = owned.Select(held => Service(held.Connection, held.Tapi)).ToYangList(),
        ["connection"] = owned.Select(held => Describe(held.Connection)).ToYangList(),
    };

    /// <summary>The connection end points, by the UUID of their edge point.</summary>
    public ILookup<string, JsonObject> EndPoints() => owned.Select(held => held.Connection)
        .SelectMany(connection => RoutesOf(connection).SelectMany(route => PointsOf(connection, route.Name, route.Route)).Distinct())
        .ToLookup(point => point.EdgePoint, point => new JsonObject
        {
            ["uuid"] = point.Uuid,
            ["layer-protocol-name"] = Layer,
            ["layer-protocol-qualifier"] = Qualifier,
            ["tapi-photonic-media:media-channel-connection-end-point-spec"] = new JsonObject
            {
                ["media-channel"] = new JsonObject { ["occupied-spectrum"] = Band(point.Wavelength, point.Wavelength) },
            },
        });

    private static TunedRoute Carrier(Connection connection) => connection.Detour ?? connection.Working;

    /// <summary>In the order of their priority. A backup that is cut or lent is left out.</summary>
    private static IEnumerable<(string Name, TunedRoute Route)> RoutesOf(Connection connection) => new (string Name, TunedRoute Route)[]
    {
        ("working", connection.Working), ("detour", connection.Detour), ("backup", connection.Backup),
    }.Where(route => route.Route is not null && (route.Name != "backup" || connection.State == ConnectionState.Up));

    private JsonObject Service(Connection connection, TapiOrigin origin) => new(new Dictionary<string, JsonNode?>
    {
        ["uuid"] = connection.Id,
        ["name"] = origin.Names.Select(name => Entry(("value-name", name.Key), ("value", name.Value))).ToYangList(),
        ["service-layer"] = Layer,
        ["service-type"] = "POINT_TO_POINT_CONNECTIVITY",
        ["end-point"] = EndsOf(connection).Zip(origin.LocalIds, ServiceEndPoint).ToYangList(),
        ["connectivity-direction"] = Direction,
        ["requested-capacity"] = new JsonObject { ["total-size"] = Entry(("value", "50"), ("unit", "GHz")) },
        ["resilience-type"] = Entry(("protection-type", ServiceRequest.ProtectionTypeOf(connection.Scheme, origin))),
        ["diversity-policy"] = origin.DiversityPolicy.Length == 0 ? null : origin.DiversityPolicy,
        ["include-node"] = connection.Via.Select(ids.Node).ToLeafList(),
        ["exclude-node"] = connection.AvoidNodes.Select(ids.Node).ToLeafList(),
        ["exclude-link"] = connection.AvoidLinks.Select(ids.Link).ToLeafList(),
        ["connection"] = One(("connection-uuid", ids.Connection(connection.Id))),
        ["operational-state"] = OperationalState(connection.State == ConnectionState.Down),
        ["lifecycle-state"] = "INSTALLED",
    }.Where(member => member.Value is not (null or JsonArray { Count: 0 })));

    private JsonObject ServiceEndPoint(Point end, string localId) => new()
    {
        ["local-id"] = localId,
        ["layer-protocol-name"] = Layer,
        ["layer-protocol-qualifier"] = Qualifier,
        [Sips] = Entry(("service-interface-point-uuid", ids.Sip(end.Node))),
        ["connection-end-point"] = new JsonArray(Reference(end)),
        ["tapi-photonic-media:media-channel-connectivity-service-end-point-spec"] = new JsonObject
        {
            ["mc-config"] = new JsonObject { ["spectrum"] = Band(end.Wavelength, end.Wavelength) },
        },
    };

    private JsonObject Describe(Connection connection) => new()
    {
        ["uuid"] = ids.Connection(connection.Id),
        ["layer-protocol-name"] = Layer,
        ["direction"] = Direction,
        ["operational-state"] = OperationalState(connection.State == ConnectionState.Down),
        ["lifecycle-state"] = "INSTALLED",
        ["connection-end-point"] = EndsOf(connection).Select(Reference).ToYangList(),
        ["route"] = RoutesOf(connection).Select((route, rank) => new JsonObject
        {
            ["local-id"] = route.Name,
            ["connection-end-point"] = PointsOf(connection, route.Name, route.Route).Select(Reference).ToYangList(),
            ["resilience-route-pac"] = Entry(
                ("priority", $"{rank + 1}"),
                ("route-state", ReferenceEquals(route.Route, Carrier(connection)) ? "ROUTE_STATE_CURRENT" : "ROUTE_STATE_NOT_CURRENT")),
        }).ToYangList(),
    };

    /// <summary>Where it is added and dropped, on the wavelengths that carry it now.</summary>
    private Point[] EndsOf(Connection connection) =>
    [
        PointAt(connection, Ends, connection.Source, null, Carrier(connection).Wavelengths[0]),
        PointAt(connection, Ends, connection.Target, null, Carrier(connection).Wavelengths[^1]),
    ];

    /// <summary>From the source, over both ends of each link, to the target.</summary>
    private Point[] PointsOf(Connection connection, string name, TunedRoute route)
    {
        var ends = EndsOf(connection);
        var hops = route.Links.SelectMany((link, hop) =>
            route.Nodes.Skip(hop).Take(2).Select(node => PointAt(connection, name, node, link, route.Wavelengths[hop])));
        return [ends[0], .. hops, ends[1]];
    }

    private Point PointAt(Connection connection, string route, string node, string? link, int wavelength) =>
        new(ids.EndPoint(connection.Id, route, ids.EdgePoint(node, link)), node, ids.EdgePoint(node, link), wavelength);

    private JsonObject Reference(Point point) => Entry(
        ("topology-uuid", ids.Topology), ("node-uuid", ids.Node(point.Node)),
        ("node-edge-point-uuid", point.EdgePoint), ("connection-end-point-uuid", point.Uuid));

    /// <summary>A connection end point.</summary>
    private sealed record Point(string Uuid, string Node, string EdgePoint, int Wavelength);
}
