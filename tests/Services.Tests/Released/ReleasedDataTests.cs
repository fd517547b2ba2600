using System.Text.Json.Nodes;

namespace Waveplan.Services.Tests;

/// <summary>
/// Each folder beside this file holds what one release stored: a database, what its API then answered, and a plan of each task.
/// Every later release must open them whole, so they never change.
/// </summary>
public sealed class ReleasedDataTests
{
    private static readonly string Root = Path.Combine(Folders.Repository, "tests", "Services.Tests", "Released");

    public static TheoryData<string> Releases => [.. Directory.GetDirectories(Root).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Releases))]
    public void Its_plans_still_verify(string release) => Assert.All(["map", "protect", "assign"], task =>
        Assert.Equal(0, Shell.Waveplan("verify", Path.Combine(Root, release, $"{task}.json")).Status));

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_database_still_gives_the_same_answers_and_takes_new_connections(string release)
    {
        using var server = new Served();
        server.Process.Variables["WAVEPLAN_KEEP_JOBS_DAYS"] = "0";
        File.Copy(Path.Combine(Root, release, "waveplan.db"), Path.Combine(server.Data, "waveplan.db"));
        await server.StartAsync();
        using var http = new HttpClient { BaseAddress = new Uri(server.Url) };
        var cancellation = TestContext.Current.CancellationToken;

        foreach (var (route, then) in JsonNode.Parse(File.ReadAllText(Path.Combine(Root, release, "answers.json"))).AsObject())
        {
            AssertHolds(then, JsonNode.Parse(await http.GetStringAsync(route, cancellation)), route);
        }

        using var request = new StringContent("""{"source": "A", "target": "C", "scheme": "SCHEME_NONE"}""", null, "application/json");
        (await http.PostAsync("/v1/domains/core/connections", request, cancellation)).EnsureSuccessStatusCode();
    }

    /// <summary>An answer may gain fields, but keeps every one that it had.</summary>
    private static void AssertHolds(JsonNode then, JsonNode now, string path)
    {
        switch (then, now)
        {
            case (JsonObject fields, JsonObject):
                Assert.All(fields, field => AssertHolds(field.Value, now[field.Key], $"{path}.{field.Key}"));
                break;
            case (JsonArray items, JsonArray others) when items.Count == others.Count:
                Assert.All(items, (item, index) => AssertHolds(item, others[index], $"{path}[{index}]"));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(then, now), $"{path} was {then} and is {now}.");
                break;
        }
    }
}
