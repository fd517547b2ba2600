using System.Net;
using System.Text;

namespace Waveplan.Reports.Tests;

[Collection<InBrowser>]
public sealed class ReportApiTests(Site site) : IDisposable
{
    private readonly HttpClient http = new() { BaseAddress = new Uri($"{site.Address}v1/") };

    public void Dispose() => http.Dispose();

    [Theory]
    [InlineData("networks:draw", "{}", "the network has no nodes")]
    [InlineData("plans:analyze", "{}", "holds no plan")]
    [InlineData("plans:render", """{"plan": {}}""", "does not hold the instance")]
    public async Task A_request_with_a_part_missing_is_refused_in_words(string route, string body, string words)
    {
        var (status, text) = await PostAsync(route, body);

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(words, text);
    }

    [Fact]
    public async Task A_plan_is_analysed_by_the_given_figures_and_only_if_it_is_valid()
    {
        var plan = Plans.Assign(Sketch.Of("A-B:1000", "A-B"));
        var request = new AnalyzePlanRequest { Plan = plan, CutModel = new CutModel { CutRate = 730 } };

        var analysed = await PostAsync("plans:analyze", request.ToString());
        request.Plan.Lightpaths[0].Working.Links[0] = "L9";
        var refused = await PostAsync("plans:analyze", request.ToString());

        Assert.Equal(0.5, Resilience.Parser.ParseJson(analysed.Text).Availability[0].Availability, 1e-12);
        Assert.Equal(HttpStatusCode.BadRequest, refused.Status);
    }

    [Fact]
    public async Task The_console_comes_with_a_policy_that_allows_only_its_own_origin()
    {
        using var page = await http.GetAsync("/", TestContext.Current.CancellationToken);

        var policy = Assert.Single(page.Headers.GetValues("Content-Security-Policy"));
        Assert.StartsWith("default-src 'none'", policy);
        Assert.DoesNotMatch(@"unsafe|\*|http", policy);
    }

    private async Task<(HttpStatusCode Status, string Text)> PostAsync(string route, string body)
    {
        using var reply = await http.PostAsync($"./{route}", new StringContent(body, Encoding.UTF8, "application/json"),
            TestContext.Current.CancellationToken);
        return (reply.StatusCode, await reply.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
    }
}
