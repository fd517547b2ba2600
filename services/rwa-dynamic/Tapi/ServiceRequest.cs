using System.Globalization;
using System.Text.Json;
using Waveplan.Core;
using Waveplan.Pipeline.V1;
using Waveplan.V1;
using static Waveplan.RwaDynamic.TapiJson;

namespace Waveplan.RwaDynamic;

/// <summary>Reads a posted connectivity service as a request for a connection, and refuses whatever that would not honour.</summary>
internal sealed class ServiceRequest(LiveDomain domain, TapiIds ids)
{
    /// <summary>
    /// The first of each scheme is how it reads back by default. The standard misspells NO_PROTECTON, and has no value for shared
    /// mesh protection, to which a precomputed restoration route comes nearest.
    /// </summary>
    private static readonly (string Type, Scheme Scheme)[] ProtectionTypes =
    [
        ("NO_PROTECTON", Scheme.None),
        ("ONE_PLUS_ONE_PROTECTION", Scheme.Dedicated),
        ("ONE_FOR_ONE_PROTECTION", Scheme.Dedicated),
        ("ONE_PLUS_ONE_PROTECTION_WITH_DYNAMIC_RESTORATION", Scheme.Dedicated),
        ("PERMANENT_ONE_PLUS_ONE_PROTECTION", Scheme.Dedicated),
        ("PRE_COMPUTED_RESTORATION", Scheme.Shared),
    ];

    public static string ProtectionTypeOf(Scheme scheme, TapiOrigin origin) =>
        origin.ProtectionType.Length > 0 ? origin.ProtectionType : ProtectionTypes.First(row => row.Scheme == scheme).Type;

    /// <exception cref="RestconfException">The body is not one connectivity service that can be honoured.</exception>
    public (Connection Request, TapiOrigin Origin) Read(JsonElement json, string owner)
    {
        var body = new YangObject(json, "");
        var service = body.List(Services) is [var only] ? only : throw body.Fault(Services, "post exactly one.");

        // TeraFlowSDN puts the constraints in a container, as an older draft did.
        service.Unwrap("connectivity-constraint");
        var (connection, origin) = (new Connection { Id = service.Required("uuid") }, new TapiOrigin { Owner = owner });
        foreach (var name in service.List("name"))
        {
            origin.Names[name.Required("value-name")] = name.Text("value") ?? "";
        }

        CheckKind(service);
        CheckCapacity(service.Container("requested-capacity")?.Container("total-size"));
        ReadEnds(service, connection, origin);
        ReadResilience(service, connection, origin);
        connection.Via.Add(Resolve(service, "include-node", ids.NodeOf).Except([connection.Source, connection.Target]));
        connection.AvoidNodes.Add(Resolve(service, "exclude-node", ids.NodeOf));
        connection.AvoidLinks.Add(Resolve(service, "exclude-link", ids.LinkOf));
        body.RefuseTheRest();
        return (connection, origin);
    }

    private static void CheckCapacity(YangObject? size)
    {
        if (size is null)
        {
            return;
        }

        var unit = size.OneOf("unit", "GHz", "MHz") ?? throw size.Fault("unit", "it is missing.");
        if (!double.TryParse(size.Required("value"), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            || value * (unit == "GHz" ? 1_000 : 1) is not (> 0 and <= ItuGrid.SpacingMhz))
        {
            throw size.Fault("value", "a connection is one channel of 50 GHz. Ask for no more, and for more than none.");
        }
    }

    private static IEnumerable<string> Resolve(YangObject service, string member, Func<string, string?> find) =>
        service.Texts(member).Distinct()
            .Select(uuid => find(uuid) ?? throw service.Fault(member, $"the topology has no such part as \"{uuid}\"."));

    private void CheckKind(YangObject service)
    {
        service.OneOf("service-layer", Layer);
        service.OneOf("service-type", "POINT_TO_POINT_CONNECTIVITY");
        service.OneOf("administrative-state", "UNLOCKED");
        service.OneOf("reversion-mode", "REVERTIVE");

        // A duplex connection serves a one-way request, but not the other way round.
        service.OneOf("connectivity-direction", domain.Instance.OneWay ? ["UNIDIRECTIONAL"] : ["BIDIRECTIONAL", "UNIDIRECTIONAL"]);
    }

    private void ReadEnds(YangObject service, Connection connection, TapiOrigin origin)
    {
        var ends = service.List("end-point") is { Count: 2 } two ? two : throw service.Fault("end-point", "give exactly two.");
        (connection.Source, connection.Target) = (NodeOf(ends[0], "INPUT"), NodeOf(ends[1], "OUTPUT"));
        origin.LocalIds.Add(ends.Select(end => end.Required("local-id")));
        if (origin.LocalIds[0] == origin.LocalIds[1])
        {
            throw ends[1].Fault("local-id", "the two end points need different ids.");
        }
    }

    private string NodeOf(YangObject end, string direction)
    {
        end.OneOf("layer-protocol-name", Layer);
        end.OneOf("layer-protocol-qualifier", Qualifier);
        end.OneOf("administrative-state", "UNLOCKED");
        end.OneOf("role", "SYMMETRIC", "UNKNOWN");
        end.OneOf("direction",
            domain.Instance.OneWay ? [direction, "UNIDENTIFIED_OR_UNKNOWN"] : ["BIDIRECTIONAL", direction, "UNIDENTIFIED_OR_UNKNOWN"]);
        var uuid = (end.Container(Sips) ?? throw end.Fault(Sips, "it is missing.")).Required("service-interface-point-uuid");
        return ids.NodeOfSip(uuid) ?? throw end.Fault(Sips, $"there is no service interface point \"{uuid}\".");
    }

    private void ReadResilience(YangObject service, Connection connection, TapiOrigin origin)
    {
        var resilience = service.Container("resilience-type");
        var type = resilience?.OneOf("protection-type", ["NO_PROTECTION", .. ProtectionTypes.Select(row => row.Type)]);
        origin.ProtectionType = type == "NO_PROTECTION" ? ProtectionTypes[0].Type : type ?? "";
        connection.Scheme = type is null ? domain.Settings.Scheme : ProtectionTypes.Single(row => row.Type == origin.ProtectionType).Scheme;

        var isProtected = connection.Scheme != Scheme.None;
        resilience?.OneOf("restoration-policy", isProtected ? ["NA", "END_TO_END_RESTORATION", "PER_DOMAIN_RESTORATION"] : ["NA"]);
        origin.DiversityPolicy =
            service.OneOf("diversity-policy", domain.Settings.NodeFailures ? ["LINK", "SRLG", "NODE"] : ["LINK", "SRLG"]) ?? "";
        if (origin.DiversityPolicy.Length > 0 && !isProtected)
        {
            throw service.Fault("diversity-policy", "an unprotected service has no second route to keep apart.");
        }
    }
}
