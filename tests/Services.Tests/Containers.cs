using Docker.DotNet.Models;

namespace Waveplan.Services.Tests;

/// <summary>What the fixtures that use Testcontainers share.</summary>
internal static class Containers
{
    public static bool CanRun =>
        Environment.GetEnvironmentVariable("DOCKER_HOST") is { Length: > 0 } || File.Exists("/var/run/docker.sock");

    public static void KeepOnLoopback(CreateContainerParameters container)
    {
        foreach (var binding in container.HostConfig.PortBindings.Values.SelectMany(bindings => bindings))
        {
            binding.HostIP = "127.0.0.1";
        }
    }
}
