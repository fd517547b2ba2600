using System.Text.Json.Nodes;

namespace Waveplan.RwaDynamic;

/// <summary>One step of a RESTCONF path, such as <c>tapi-topology:topology=1234</c>.</summary>
/// <param name="Module">Its own, or else that of the step before.</param>
/// <param name="Name">Without the module.</param>
/// <param name="Key">The key of a list's entry, or null.</param>
internal sealed record PathStep(string Module, string Name, string? Key);

/// <summary>Follows RESTCONF paths (RFC 8040, section 3.5.3) through JSON.</summary>
internal static class DataPath
{
    private static readonly string[] KeyLeaves = ["uuid", "local-id", "value-name"];

    public static PathStep[] Parse(string path)
    {
        var module = "";
        return [.. path.Split('/', StringSplitOptions.RemoveEmptyEntries).Select(segment =>
        {
            var parts = segment.Split('=', 2);
            var names = parts[0].Split(':', 2);
            module = names.Length == 2 ? names[0] : module;
            return new PathStep(module, names[^1], parts.ElementAtOrDefault(1));
        })];
    }

    /// <summary>What the steps lead to from a node. For a step with a key, that is the list's entry.</summary>
    public static JsonNode? Find(JsonNode? node, IEnumerable<PathStep> steps) => steps.Aggregate(node, (parent, step) =>
    {
        var child = parent is JsonObject members ? members[step.Name] ?? members[$"{step.Module}:{step.Name}"] : null;
        return step.Key is null ? child
            : (child as JsonArray)?.OfType<JsonObject>().FirstOrDefault(entry => KeyLeaves.Any(leaf => (string?)entry[leaf] == step.Key));
    });

    /// <summary>A reply's body: the node under its full name, and a list's entry as a list of one.</summary>
    public static JsonObject Wrap(JsonNode node, PathStep last)
    {
        var value = node.Parent is null ? node : node.DeepClone();
        return new JsonObject { [$"{last.Module}:{last.Name}"] = last.Key is null ? value : new JsonArray(value) };
    }
}
