using System.Text.Json.Nodes;
using Waveplan.Core;
using static Waveplan.Services.Tests.Samples;

namespace Waveplan.Services.Tests;

public sealed class RestTests(Server server)
{
    [Fact]
    public async Task The_fixed_routes_lead_from_an_instance_to_a_plan_that_the_checker_accepts()
    {
        var instance = Detour();
        instance.Id = "rest";
        const string Request = "{'id': 'rest', 'instanceId': 'rest', 'task': {'protect': {}}, 'solvers': ['auto'], 'timeLimit': '10s'}";

        Assert.Equal(200, (await server.TextAsync("GET /healthz")).Status);
        Assert.Equal(200, (await server.RestAsync("POST /v1/instances", $"{instance}")).Status);
        Assert.Equal(200, (await server.RestAsync("POST /v1/jobs", Request)).Status);
        var lines = (await server.TextAsync("GET /v1/jobs/rest:watch")).Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var job = V1.Job.Parser.ParseJson((await server.TextAsync("GET /v1/jobs/rest")).Text);

        AssertSolved(job);
        Assert.Equal(job, V1.Job.Parser.ParseJson(lines[^1]));
        Assert.Equal("JOB_STATE_SUCCEEDED", (string)(await server.RestAsync("POST /v1/jobs", Request)).Json["state"]);
        Assert.Equal("JOB_STATE_SUCCEEDED", (string)(await server.RestAsync("POST /v1/jobs/rest:cancel")).Json["state"]);
        Assert.Equal(409, (await server.RestAsync("POST /v1/jobs", Request.Replace("10s", "9s"))).Status);
        Assert.Empty(PlanVerifier.Verify(Plan.Parser.ParseJson((await server.TextAsync("GET /v1/jobs/rest/runs/auto-1/plan")).Text)));
        Assert.Equal(200, (await server.RestAsync("DELETE /v1/jobs/rest")).Status);
        Assert.Equal(404, (await server.RestAsync("GET /v1/jobs/rest")).Status);
        Shell.AssertCheckerAccepts(job.Plan, "protect");
    }

    [Theory]
    [InlineData("POST /v1/instances", "{'network': {'wavelenghts': 4}}", "network.wavelenghts", "Did you mean \"wavelengths\"?")]
    [InlineData("POST /v1/instances", "{'demands': [{}, {'maxkm': 4}]}", "demands[1].maxkm", "no such field")]
    [InlineData("POST /v1/instances", "{'demands': [{'count': 1.5}]}", "demands[0].count", "a whole number")]
    [InlineData("POST /v1/instances", "{'demands': [null]}", "demands[0]", "a JSON object")]
    [InlineData("POST /v1/instances", "{'demands': {}}", "demands", "a list")]
    [InlineData("POST /v1/instances", "{'name': 5}", "name", "a string")]
    [InlineData("POST /v1/instances", "{'oneWay': true, 'one_way': false}", "one_way", "twice")]
    [InlineData("POST /v1/instances", "{'id': 'a/b'}", "id", "letters")]
    [InlineData("POST /v1/instances", "{}", "network.nodes", "no nodes")]
    [InlineData("POST /v1/instances?validateOnly=true", "{}", "validateOnly", "no such field")]
    [InlineData("POST /v1/instances:import", "{'file': {'content': '%'}}", "file.content", "base64")]
    [InlineData("POST /v1/instances:import", "{}", "file", "content")]
    [InlineData("POST /v1/jobs", "{'task': {'map': {'cost': 'km'}}}", "task.map.cost", "COST_KM")]
    [InlineData("POST /v1/jobs", "{'task': {'map': {}, 'assign': {}}}", "task.assign", "cannot go with")]
    [InlineData("POST /v1/jobs", "{'task': {'protect': {'scheme': 'x'}}}", "task.protect.scheme", "SCHEME_SHARED, SCHEME_DEDICATED.")]
    [InlineData("POST /v1/domains", "{'scheme': 'x'}", "scheme", "SCHEME_DEDICATED, SCHEME_NONE.")]
    [InlineData("POST /v1/jobs", "{'timeLimit': 10}", "timeLimit", "\"10s\"")]
    [InlineData("POST /v1/jobs", "{'parameters': {'k': 3}}", "parameters.k", "a string")]
    [InlineData("GET /v1/jobs?pagesize=2", null, "pagesize", "pageSize")]
    [InlineData("GET /v1/jobs?pageSize=many", null, "pageSize", "a whole number")]
    [InlineData("GET /v1/jobs?pageSize=-1", null, "pageSize", "negative")]
    [InlineData("GET /v1/instances?pageToken=xyz", null, "pageToken", "nextPageToken")]
    public async Task A_bad_request_names_the_field_at_fault(string request, string? body, string field, string words)
    {
        var (status, error) = await server.RestAsync(request, body);

        var violation = error["details"][0]["fieldViolations"][0];
        Assert.Equal((400, 3, field), (status, (int)error["code"], (string)violation["field"]));
        Assert.Contains(words, (string)violation["description"]);
    }

    [Theory]
    [InlineData("{'name': ", "application/json", "not valid JSON at line 1")]
    [InlineData("{'name': '\\ud800'}", "application/json", "not valid Unicode")]
    [InlineData("[]", "application/json", "expected a JSON object")]
    [InlineData("{}", "text/plain", "application/json")]
    public async Task A_body_that_is_no_JSON_object_is_refused_in_words(string body, string type, string words)
    {
        var (status, text) = await server.TextAsync("POST /v1/instances", body, type);

        Assert.Equal(400, status);
        Assert.Contains(words, (string)JsonNode.Parse(text)["message"]);
    }

    [Fact]
    public async Task The_OpenAPI_document_describes_every_service_and_has_a_page()
    {
        var document = (await server.RestAsync("GET /openapi.json")).Json;

        Assert.Equal("CreateInstance", (string)document["paths"]["/v1/instances"]["post"]["operationId"]);
        Assert.Contains("shortest", $"{document["paths"]["/v1/instances/{instanceId}/routes"]["get"]}");
        Assert.NotNull(document["components"]["schemas"]["Job"]["properties"]["timeLimit"]);
        Assert.Contains("Waveplan API", (await server.TextAsync("GET /docs")).Text);
        Assert.Contains("/openapi.json", (await server.TextAsync("GET /docs/index.js")).Text);
        Assert.Equal(404, (await server.RestAsync("GET /v1/jbos")).Status);
    }
}
