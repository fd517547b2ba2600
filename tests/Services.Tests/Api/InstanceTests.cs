using Google.Protobuf;
using Grpc.Core;
using static Waveplan.Services.Tests.Samples;

namespace Waveplan.Services.Tests;

public sealed class InstanceTests(Server server)
{
    private readonly Client client = server.Served.Client;

    [Fact]
    public async Task Creating_again_returns_the_same_instance_and_refuses_another()
    {
        var created = await client.Instances.CreateInstanceAsync(new() { Instance = Detour() }, cancellationToken: Token);
        var other = new Instance(created) { Name = "other" };

        Assert.Equal(created, await client.Instances.CreateInstanceAsync(new() { Instance = created }, cancellationToken: Token));
        await AssertRefusedAsync(
            StatusCode.AlreadyExists, "id", client.Instances.CreateInstanceAsync(new() { Instance = other }, cancellationToken: Token));
        await client.Instances.DeleteInstanceAsync(new() { Id = created.Id }, cancellationToken: Token);
        await AssertRefusedAsync(
            StatusCode.NotFound, "id", client.Instances.GetInstanceAsync(new() { Id = created.Id }, cancellationToken: Token));
        await AssertRefusedAsync(
            StatusCode.NotFound, "id", client.Instances.DeleteInstanceAsync(new() { Id = created.Id }, cancellationToken: Token));
    }

    [Fact]
    public async Task An_instance_with_thousands_of_faults_gets_an_error_that_fits_a_header()
    {
        var instance = Detour();
        instance.Demands.AddRange(
            Enumerable.Range(0, 5_000).Select(i => new Demand { Id = $"X{i}", Source = new string('é', 2_000), Target = "A" }));

        await AssertRefusedAsync(
            StatusCode.InvalidArgument, "demands[3].source", client.Instances.CreateInstanceAsync(
                new() { Instance = instance }, cancellationToken: Token));
    }

    [Fact]
    public async Task Pages_list_each_instance_once()
    {
        var stored = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => client.StoreAsync(Detour())));
        List<InstanceSummary> listed = [];
        var request = new ListInstancesRequest { PageSize = 2 };
        do
        {
            var page = await client.Instances.ListInstancesAsync(request, cancellationToken: Token);
            Assert.InRange(page.Instances.Count, 0, 2);
            listed.AddRange(page.Instances);
            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken.Length > 0);

        Assert.All(stored, id => Assert.Equal(3, Assert.Single(listed, summary => summary.Id == id).DemandCount));
    }

    [Fact]
    public async Task An_import_honours_its_options_and_a_trial_stores_nothing()
    {
        var request = new ImportInstanceRequest
        {
            Id = "imported",
            File = new SourceFile { Name = "links.csv", Content = ByteString.CopyFromUtf8("source,target,km\nA,B,80\nB,C,95\n") },
            Demands = new SourceFile { Name = "demands.csv", Text = "source,target,count\nA,C,2\n" },
            Wavelengths = 8,
            OneWay = true,
            ValidateOnly = true,
        };

        var trial = await client.Instances.ImportInstanceAsync(request, cancellationToken: Token);
        await AssertRefusedAsync(
            StatusCode.NotFound, "id", client.Instances.GetInstanceAsync(new() { Id = "imported" }, cancellationToken: Token));
        await client.Instances.ImportInstanceAsync(new(request) { ValidateOnly = false }, cancellationToken: Token);

        Assert.Equal((2, 2, 8, true), (trial.Instance.Network.Links.Count, trial.Instance.Demands[0].Count,
            trial.Instance.Network.Wavelengths, trial.Instance.OneWay));
        Assert.Equal(trial.Instance, await client.Instances.GetInstanceAsync(new() { Id = "imported" }, cancellationToken: Token));
        request.Demands.Text += "A,Z,1\n";
        await AssertRefusedAsync(
            StatusCode.InvalidArgument, "demands.csv:3", client.Instances.ImportInstanceAsync(request, cancellationToken: Token));
    }

    [Fact]
    public async Task An_instance_and_a_plan_above_16_MB_pass_through_the_gateway()
    {
        var instance = Sketch.Of("A-B", wavelengths: 1_000);
        instance.Demands.AddRange(
            Enumerable.Range(0, 1_000).Select(i => new Demand { Id = $"{i}".PadRight(17_000, '.'), Source = "A", Target = "B" }));

        var job = await client.RunAsync(Job(await client.StoreAsync(instance), "assign", "first-fit", seconds: 120));

        Assert.Equal(JobState.Succeeded, job.State);
        Assert.True(instance.CalculateSize() > 16 << 20 && job.Plan.Lightpaths.Sum(lightpath => lightpath.CalculateSize()) > 16 << 20);
        Assert.True(instance.Equals(job.Plan.Instance));
    }

    [Fact]
    public async Task Routes_keep_a_demands_rules_and_follow_an_id_that_is_used_again()
    {
        var instance = Sketch.Of("A-B:1 B-C:1 A-D:2 D-C:2 A-C:9", "A-C");
        instance.Demands[0].AvoidNodes.Add("B");
        var id = await client.StoreAsync(instance);

        Assert.Equal("A-C:9 A-D-C:4", await RoutesAsync(new() { InstanceId = id, Demand = "D1" }));
        Assert.Equal("A-B-C:2 A-D-C:4", await RoutesAsync(new() { InstanceId = id, Source = "A", Target = "C", K = 2, Cost = Cost.Km }));
        AssertSolved(await client.RunAsync(Job(id, "assign", "first-fit", seconds: 60)));

        await client.Instances.DeleteInstanceAsync(new() { Id = id }, cancellationToken: Token);
        await client.Instances.CreateInstanceAsync(
            new() { Instance = new(Sketch.Of("A-E:1 E-C:2", "A-C")) { Id = id } }, cancellationToken: Token);
        Assert.Equal("A-E-C:3", await RoutesAsync(new() { InstanceId = id, Demand = "D1" }));
        AssertSolved(await client.RunAsync(Job(id, "assign", "first-fit", seconds: 60)));

        async Task<string> RoutesAsync(FindRoutesRequest request) => string.Join(' ',
            (await client.Paths.FindRoutesAsync(request, cancellationToken: Token))
                .Routes.Select(route => $"{string.Join('-', route.Nodes)}:{route.LengthKm}"));
    }

    [Theory]
    [InlineData("{}", "demand")]
    [InlineData("{'demand': 'D1', 'source': 'A'}", "demand")]
    [InlineData("{'demand': 'D9'}", "demand")]
    [InlineData("{'source': 'A', 'target': 'Z'}", "target")]
    [InlineData("{'source': 'A', 'target': 'A'}", "target")]
    [InlineData("{'demand': 'D1', 'k': 0}", "k")]
    [InlineData("{'demand': 'D1', 'cost': 'COST_KM'}", "cost")]
    public async Task A_bad_request_for_routes_names_its_field(string json, string field)
    {
        var request = FindRoutesRequest.Parser.ParseJson(json.Replace('\'', '"'));
        request.InstanceId = await client.StoreAsync(Sketch.Of("A-B", "A-B"));

        await AssertRefusedAsync(StatusCode.InvalidArgument, field, client.Paths.FindRoutesAsync(request, cancellationToken: Token));
    }
}
