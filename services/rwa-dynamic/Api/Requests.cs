using System.Security.Cryptography;
using Google.Protobuf;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.Pipeline.V1;
using Waveplan.Provisioning;
using Waveplan.V1;

namespace Waveplan.RwaDynamic;

/// <summary>Checks what clients send, and fills in its defaults.</summary>
internal static class Requests
{
    private const string OutputOnly = "the server fills in this field. Leave it out.";

    /// <summary>The request with an id. Its ends and constraints are the engine's to check.</summary>
    public static Connection Checked(Connection? request)
    {
        var connection = request ?? throw new InvalidInputException("connection", "the connection is missing.");
        var filled = connection.Working is not null ? "working" : connection.Backup is not null ? "backup"
            : connection.Detour is not null ? "detour" : connection.State != default ? "state"
            : connection.CreateTime is not null ? "createTime" : null;
        connection.Id = filled is null ? Identity.IdOrNew(connection.Id) : throw new InvalidInputException(filled, OutputOnly);
        return connection;
    }

    /// <summary>The request with an id and every default.</summary>
    public static Domain Checked(Domain? request)
    {
        var domain = request ?? throw new InvalidInputException("domain", "the domain is missing.");
        InvalidInputException.ThrowIfAny([.. Domain.Descriptor.Fields.InFieldNumberOrder()
            .Where(field => field.FieldNumber is >= Domain.CreateTimeFieldNumber and <= Domain.NoBackupCountFieldNumber)
            .Where(field => !Equals(field.Accessor.GetValue(domain), field.Accessor.GetValue(new Domain())))
            .Select(field => new InputError(field.JsonName, OutputOnly))]);
        if (domain.Instance is not null && domain.InstanceId.Length > 0)
        {
            throw new InvalidInputException("instance", "give the instance or its instanceId, not both.");
        }

        domain.Id = Identity.IdOrNew(domain.Id);
        domain.Policy = domain.Policy.Length == 0 ? "auto" : domain.Policy;
        domain.Scheme = domain.Scheme == Scheme.Unspecified ? Scheme.Shared : domain.Scheme;
        domain.Seed = domain.HasSeed ? domain.Seed : 1;
        domain.NodeFailures = domain.HasNodeFailures ? domain.NodeFailures : domain.Plan?.Task?.HasNodeFailures() ?? false;
        PolicyKind.Named(domain.Policy).CheckServes(domain.Scheme);
        return domain;
    }

    /// <summary>What tells one body from another, whatever the order of its maps.</summary>
    public static string Digest(Domain request)
    {
        var bytes = new byte[request.CalculateSize()];
        using var output = new CodedOutputStream(bytes) { Deterministic = true };
        request.WriteTo(output);
        return Convert.ToHexStringLower(SHA256.HashData(bytes));
    }

    /// <summary>A plan's instance as its task saw it: with the converters that it was given or chose, and duplex for a mapping.</summary>
    public static Instance? InstanceOf(Plan? plan)
    {
        if (plan?.Instance?.Clone() is not { } instance)
        {
            return null;
        }

        var converters = plan.Converters.Concat(plan.Task?.Assign?.Converters ?? []).ToHashSet();
        foreach (var node in instance.Network?.Nodes ?? [])
        {
            node.Converter |= converters.Contains(node.Id);
        }

        instance.OneWay &= plan.Task?.Map is null;
        return instance;
    }

    /// <summary>A new domain before its first event.</summary>
    /// <exception cref="InvalidInputException">The instance or the settings are not valid, or the plan does not fit.</exception>
    public static DomainSnapshot FirstSnapshot(Domain settings, Instance instance, Plan? plan)
    {
        var engine = Decider.EngineFor(settings, instance);
        if (plan is not null)
        {
            plan.Instance ??= instance;
            engine.Light(plan);
        }

        var network = instance.Clone();
        network.Demands.Clear();
        var connections = engine.Connections.Select((lit, i) => new HeldConnection
        {
            Connection = lit.ToMessage(engine.HealthOf(lit.Id), settings.CreateTime),
            Serial = i - engine.Count,
        });
        return new DomainSnapshot { Instance = network, Connections = { connections }, Failures = { engine.Down } };
    }
}
