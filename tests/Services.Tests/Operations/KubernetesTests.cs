using System.Text.Json;
using System.Text.Json.Nodes;
using Waveplan.Hosting;
using Waveplan.Jobs;

namespace Waveplan.Services.Tests;

/// <summary>Holds k8s/ against docker-compose.yml, which <see cref="ComposeTests"/> runs.</summary>
public sealed class KubernetesTests
{
    private static readonly Lazy<Outcome> Rendered = new(
        () => Shell.Run("env", "kubectl", "--context=none", "kustomize", "k8s/overlays/keda"));

    private readonly ComposeFile compose = new();
    private readonly List<JsonNode> manifests;

    public KubernetesTests()
    {
        Assert.SkipWhen(Rendered.Value.Status == 127, "kubectl is missing.");
        Assert.True(Rendered.Value.Status == 0, Rendered.Value.Errors);
        manifests = [.. Rendered.Value.Output.Split("\n---\n").Select(ComposeFile.ParseYaml)];
    }

    [Fact]
    public void Every_service_has_the_image_command_and_settings_that_compose_gives_it()
    {
        Assert.Equal(compose.Services.Select(service => service.Name).Order(), All("Deployment").Select(NameOf).Order());
        Assert.Equal(
            Directory.GetDirectories(Path.Combine(Folders.Repository, "services")).Select(Path.GetFileName).Append("gateway").Order(),
            All("Deployment").Select(NameOf).Order());
        Assert.All(compose.Services, service =>
        {
            var container = ContainerOf("Deployment", service.Name);
            Assert.Equal(service.Image, (string)container["image"]);
            Assert.Equal(service.Command, container["command"].Deserialize<string[]>());
            Assert.Equal(
                service.Settings, SettingsOf(container).Where(setting => setting.Key.StartsWith("WAVEPLAN_", StringComparison.Ordinal)));
        });
        Assert.All(All("StatefulSet").Select(NameOf), name =>
        {
            Assert.Equal((string)compose.All[name]["image"], (string)ContainerOf("StatefulSet", name)["image"]);
            Assert.Equal(compose.All[name]["environment"].Deserialize<SortedDictionary<string, string>>(),
                SettingsOf(ContainerOf("StatefulSet", name)));
        });
    }

    [Fact]
    public void Every_address_in_the_settings_leads_to_a_pod_that_lets_its_caller_in()
    {
        foreach (var service in compose.Services)
        {
            foreach (var url in service.Settings.Values.Where(value => value.Contains("://")).Select(value => new Uri(value)))
            {
                var front = Named("Service", url.Host)["spec"];
                Assert.Contains(front["ports"].AsArray(), port => (string)port["port"] == $"{url.Port}");
                Assert.Equal((string)front["selector"]["app"], (string)LabelsOf(url.Host)["app"]);
                Assert.Contains(
                    All("NetworkPolicy").Where(policy => Selects(policy["spec"]["podSelector"], url.Host))
                        .SelectMany(policy => policy["spec"]["ingress"]?.AsArray() ?? []),
                    rule => rule["ports"].AsArray().Any(port => (string)port["port"] == $"{url.Port}")
                        && rule["from"].AsArray().Any(peer => peer["podSelector"] is { } selector && Selects(selector, service.Name)));
            }
        }
    }

    [Fact]
    public void Probes_ask_the_monitor_port_and_every_solver_scales_on_its_own_queue()
    {
        Assert.All(compose.Services, service =>
        {
            var container = ContainerOf("Deployment", service.Name);
            foreach (var (probe, path) in new[] { ("livenessProbe", Probes.LivenessPath), ("readinessProbe", Probes.ReadinessPath) })
            {
                var port = container["ports"].AsArray().Single(port => (string)port["name"] == (string)container[probe]["httpGet"]["port"]);
                Assert.Equal(
                    (service.Settings["WAVEPLAN_MONITOR_PORT"], path), ((string)port["containerPort"],
                        (string)container[probe]["httpGet"]["path"]));
            }
        });
        Assert.Equal(
            SolverDirectory.All.Select(solver => (solver.Service, BusSetup.QueueOf(solver.Service))).Distinct().Order(),
            All("ScaledObject").Select(scaled => scaled["spec"])
                .Select(spec => ((string)spec["scaleTargetRef"]["name"], (string)spec["triggers"][0]["metadata"]["queueName"])).Order());
        Assert.Contains((string)Named("TriggerAuthentication", "rabbitmq")["spec"]["secretTargetRef"][0]["key"], compose.Secrets.Keys);
    }

    private static string NameOf(JsonNode manifest) => (string)manifest["metadata"]["name"];

    private IEnumerable<JsonNode> All(string kind) => manifests.Where(manifest => (string)manifest["kind"] == kind);

    private JsonNode Named(string kind, string name) => All(kind).Single(manifest => NameOf(manifest) == name);

    private JsonNode ContainerOf(string kind, string name) =>
        Named(kind, name)["spec"]["template"]["spec"]["containers"].AsArray().Single();

    private JsonNode LabelsOf(string workload) =>
        All("Deployment").Concat(All("StatefulSet"))
            .Single(manifest => NameOf(manifest) == workload)["spec"]["template"]["metadata"]["labels"];

    private bool Selects(JsonNode selector, string workload) =>
        (selector["matchLabels"]?.AsObject() ?? []).All(label => (string)LabelsOf(workload)[label.Key] == (string)label.Value)
        && (selector["matchExpressions"]?.AsArray() ?? []).All(test =>
            (string)test["operator"] == "Exists" && LabelsOf(workload)[(string)test["key"]] is not null);

    /// <summary>As the kubelet works them out: a value may name only the variables before it.</summary>
    private SortedDictionary<string, string> SettingsOf(JsonNode container)
    {
        var settings = container["envFrom"]?[0]["configMapRef"]["name"] is { } map
            ? Named("ConfigMap", (string)map)["data"].Deserialize<SortedDictionary<string, string>>() : [];
        foreach (var variable in container["env"].AsArray())
        {
            settings[(string)variable["name"]] = variable["valueFrom"] is { } source
                ? compose.Secrets[(string)source["secretKeyRef"]["key"]]
                : settings.Aggregate((string)variable["value"], (text, known) => text.Replace($"$({known.Key})", known.Value));
        }

        return settings;
    }
}
