using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace Waveplan.Services.Tests;

/// <summary>One of Waveplan's services as docker-compose.yml gives it.</summary>
internal sealed record ComposeService(
    string Name, string Image, string[] Command, SortedDictionary<string, string> Settings, string[] Ports);

/// <summary>docker-compose.yml, with its variables filled in from fresh secrets.</summary>
internal sealed partial class ComposeFile
{
    public ComposeFile(string collector = "")
    {
        using var scratch = new Scratch();
        Assert.Equal(0, Shell.Run("sh", "scripts/new-secrets", scratch.PathOf(".env")).Status);
        Secrets = File.ReadLines(scratch.PathOf(".env")).Select(line => line.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
        var text = Variable().Replace(File.ReadAllText(Path.Combine(Folders.Repository, "docker-compose.yml")),
            match => match.Groups[1].Value == "WAVEPLAN_OTLP_URL" ? collector : Secrets[match.Groups[1].Value]);
        All = ParseYaml(text)["services"].AsObject();
        Services = All.Where(entry => entry.Value["command"] is not null).Select(entry => new ComposeService(
            entry.Key, (string)entry.Value["image"], entry.Value["command"].Deserialize<string[]>(),
            new(entry.Value["environment"].Deserialize<Dictionary<string, string>>()
                .Where(setting => setting.Value is not null).ToDictionary()),
            entry.Value["ports"]?.Deserialize<string[]>() ?? [])).ToList();
    }

    public Dictionary<string, string> Secrets { get; }

    public JsonObject All { get; }

    public List<ComposeService> Services { get; }

    /// <summary>Every scalar becomes a string.</summary>
    public static JsonNode ParseYaml(string text) => JsonSerializer.SerializeToNode(
        new DeserializerBuilder().Build().Deserialize(new MergingParser(new Parser(new StringReader(text)))));

    [GeneratedRegex(@"\$\{(\w+)[^}]*\}")]
    private static partial Regex Variable();
}
