using System.Collections.Concurrent;
using System.Diagnostics;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Testcontainers.MongoDb;

namespace Waveplan.Services.Tests;

/// <summary>The services of docker-compose.yml as processes. Each has a loopback address of its own, so it keeps its ports.</summary>
public sealed class Composed : IAsyncLifetime
{
    private readonly Scratch data = new();
    private readonly string subnet = $"127.{Random.Shared.Next(1, 255)}.{Random.Shared.Next(256)}";
    private Broker broker;
    private MongoDbContainer mongo;
    private WebApplication collector;
    private ComposeFile file;

    internal ComposeFile File
    {
        get
        {
            Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has a whole network of loopback addresses.");
            Assert.SkipWhen(file is null, "RabbitMQ is missing: install rabbitmq-server, or run Docker.");
            return file;
        }
    }

    internal Dictionary<string, ServerProcess> Processes { get; } = [];

    /// <summary>The bodies of the OTLP exports.</summary>
    internal ConcurrentQueue<ByteString> Exports { get; } = [];

    internal string UrlOf(string service, object port) => $"http://{AddressOf(service)}:{port}";

    public async ValueTask InitializeAsync()
    {
        if (!Broker.CanRun || !OperatingSystem.IsLinux())
        {
            return;
        }

        collector = await Guarded.MockAsync(async context => Exports.Enqueue(await ByteString.FromStreamAsync(context.Request.Body)));
        (file, broker) = (new ComposeFile(collector.Urls.First()), new Broker());
        if (Containers.CanRun)
        {
            mongo = new MongoDbBuilder((string)file.All["mongo"]["image"]).WithCreateParameterModifier(Containers.KeepOnLoopback).Build();
            await mongo.StartAsync();
        }

        file.Services.ForEach(service => Processes[service.Name] = ProcessOf(service));
        await Task.WhenAll(Processes.Values.Select(process => process.StartAsync()).Append(broker.StartAsync()));
        await Task.WhenAll(file.Services.Select(service =>
            Client.UntilHealthyAsync(UrlOf(service.Name, service.Settings["WAVEPLAN_MONITOR_PORT"]))));
    }

    public async ValueTask DisposeAsync()
    {
        Processes.Values.ToList().ForEach(process => process.Dispose());
        foreach (var server in new IAsyncDisposable[] { broker, mongo, collector }.OfType<IAsyncDisposable>())
        {
            await server.DisposeAsync();
        }

        data.Dispose();
    }

    private string AddressOf(string name) => $"{subnet}.{file.Services.IndexOf(file.Services.Single(service => service.Name == name)) + 1}";

    private ServerProcess ProcessOf(ComposeService service)
    {
        var command = new ProcessStartInfo(service.Command[0].Replace("/app/", AppContext.BaseDirectory), service.Command[1..]);
        foreach (var (name, value) in service.Settings.Select(setting => OnLoopback(service.Name, setting.Key, setting.Value)))
        {
            command.Environment[name] = value;
        }

        return new ServerProcess(command, "Listening on");
    }

    private (string Name, string Value) OnLoopback(string service, string name, string value) => name switch
    {
        "WAVEPLAN_HOST" => (name, AddressOf(service)),
        "WAVEPLAN_RABBITMQ" => (name, broker.Url),
        "WAVEPLAN_MONGO" => mongo is null ? ("WAVEPLAN_DATA", data.Folder) : (name, mongo.GetConnectionString()),
        not "WAVEPLAN_OTLP_URL" when name.EndsWith("_URL", StringComparison.Ordinal) =>
            (name, UrlOf(new Uri(value).Host, new Uri(value).Port)),
        _ => (name, value),
    };
}
