// A small SDN controller: it streams connection requests, cuts a fibre, and reads what happened.
//   waveplan serve
//   dotnet run --project examples/controller -- http://127.0.0.1:8081 examples/nsfnet.json
using Grpc.Core;
using Grpc.Net.Client;
using Waveplan.V1;

if (args is not [var grpcUrl, var instanceFile])
{
    Console.Error.WriteLine("Give the gateway's gRPC address and an instance in the native format.");
    return 2;
}

using var channel = GrpcChannel.ForAddress(grpcUrl);
var domains = new DomainService.DomainServiceClient(channel);
var connections = new ConnectionService.ConnectionServiceClient(channel);
var instance = Instance.Parser.ParseJson(await File.ReadAllTextAsync(instanceFile));
var domain = await domains.CreateDomainAsync(new() { Domain = new() { Instance = instance } });

// Send without waiting for answers, and read at the same time: the server stops reading from a client that does not.
using var stream = connections.Provision();
var sending = Task.Run(async () =>
{
    var hub = instance.Network.Nodes[0].Id;
    foreach (var (i, node) in instance.Network.Nodes.Index().Skip(1))
    {
        await stream.RequestStream.WriteAsync(new() { Domain = domain.Id, SetUp = new() { Id = $"c{i}", Source = hub, Target = node.Id } });
    }

    await stream.RequestStream.CompleteAsync();
});
await foreach (var answer in stream.ResponseStream.ReadAllAsync())
{
    Console.WriteLine(answer.Connection?.Working is { } route
        ? $"{answer.Id}: {string.Join(" - ", route.Nodes)} at {route.FrequenciesThz[0]} THz"
        : $"{answer.Id}: refused: {answer.Blocked?.Detail ?? answer.Error.Message}");
}

await sending;

// Keep the number of the last event that you handled, and you can always resume from it.
var handled = (await domains.GetDomainAsync(new() { Id = domain.Id })).Sequence;
var cut = await domains.ReportFailureAsync(new() { Domain = domain.Id, Failure = new() { Link = instance.Network.Links[0].Id } });
using var watch = domains.WatchEvents(new() { Domain = domain.Id, AfterSequence = handled });
await foreach (var change in watch.ResponseStream.ReadAllAsync().Take(cut.Events.Count))
{
    Console.WriteLine($"event {change.Sequence}: {change.Kind} {change.Connection?.Id ?? change.Failure.Link}");
}

await domains.DeleteDomainAsync(new() { Id = domain.Id });
return 0;
