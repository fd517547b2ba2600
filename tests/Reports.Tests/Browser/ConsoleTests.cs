using System.Collections.Concurrent;
using System.Net.Http.Json;
using Microsoft.Playwright;
using Waveplan.Core;
using static Microsoft.Playwright.Assertions;

namespace Waveplan.Reports.Tests;

[Collection<InBrowser>]
public sealed class ConsoleTests(Chromium chromium, Site site) : IDisposable
{
    private const string Triangle = "source,target,km\nA,B,100\nB,C,100\nC,A,100\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_planner_goes_from_an_upload_to_a_plan_to_a_failed_link()
    {
        await using var tab = await chromium.OpenAsync(site.Address);
        await UploadAsync(tab, "Network file", "links.csv", Triangle);
        await UploadAsync(tab, "Demands file", "demands.csv", "source,target,colour\nA,B,red\n");
        await Expect(tab.Section("1. Network")).ToContainTextAsync("3 nodes, 3 links, 1 demand");
        await Expect(tab.Page.Locator(".notes")).ToContainTextAsync("colour");

        await tab.Page.Locator("[value=greedy]").CheckAsync();
        await tab.Page.GetByLabel("Time limit").FillAsync("100");
        await tab.PressAsync("Start planning");
        await tab.PickAsync("Fail a link, risk group or node", "L1");
        await Expect(tab.Details).ToContainTextAsync("Every lightpath that is hit switches to its backup.");
        await Expect(tab.Section("Result").Locator("p"))
            .ToHaveTextAsync("✓Every demand is served, and survives the failure of any one link.");
        await Expect(tab.Section("Unserved demands")).ToHaveCountAsync(0);
        await Expect(tab.Figure("Gap")).ToHaveTextAsync("0 %");
        await Expect(tab.Section("Solvers").Locator("tbody tr")).ToHaveCountAsync(2);

        var plan = Plan.Parser.ParseJson(await tab.DownloadAsync("Download the plan"));
        Assert.Equal(3, plan.Objective);
        Assert.Empty(PlanVerifier.Verify(plan));
        Assert.StartsWith("<!doctype html>", await tab.DownloadAsync("Download the report"));

        await tab.PressAsync("Run it as a live domain");
        await Expect(tab.Figure("Connections")).ToHaveTextAsync("1");
        tab.AssertQuiet();
    }

    [Fact]
    public async Task A_search_on_an_example_shows_its_cost_and_keeps_its_plan_when_cancelled()
    {
        await using var tab = await chromium.OpenAsync(site.Address);
        await tab.PressAsync("US network, 24 nodes");
        await tab.Page.GetByLabel("Time limit").FillAsync("600");
        await tab.PressAsync("Start planning");

        await Expect(tab.Section("Progress").Locator(".chart[aria-label*='Cost: from'] canvas")).ToBeVisibleAsync();
        await tab.PressAsync("Cancel, and keep the best plan");

        await Expect(tab.Page.GetByText("The job was cancelled, and keeps its best plan.")).ToBeVisibleAsync();
        await Expect(tab.Section("Map")).ToBeVisibleAsync();
        await tab.PressAsync("Show the plan of auto-1");
        await Expect(tab.Page.GetByText("the plan of auto")).ToBeVisibleAsync();
        tab.AssertQuiet();
    }

    [Fact]
    public async Task An_operator_requests_cuts_repairs_and_releases_in_a_live_domain()
    {
        await using var tab = await chromium.OpenAsync($"{site.Address}#domains");
        await CreateDomainAsync(tab, "live", "network.json", Markup.Network().ToString());
        await RequestAsync(tab, Markup.Node, Markup.Other);
        await Expect(tab.Details).ToContainTextAsync("It is up.");

        var link = $"{Markup.Node} – {Markup.Other} (<b>L1)";
        await tab.PickAsync("Choose a link, risk group or node", "<b>L1");
        await tab.PressAsync($"Cut {link}");
        await Expect(tab.Figure("On a detour")).ToHaveTextAsync("1");
        await Expect(tab.Section("Events")).ToContainTextAsync("switched to its backup");
        await Markup.AssertIsTextAsync(tab.Page);
        await tab.PressAsync($"Repair {link}");
        await Expect(tab.Figure("On a detour")).ToHaveTextAsync("0");

        using var controller = new HttpClient();
        var other = new { id = "other", source = "C", target = Markup.Other, scheme = "SCHEME_NONE" };
        using var reply = await controller.PostAsJsonAsync(
            $"{site.Address}v1/domains/live/connections", other, TestContext.Current.CancellationToken);
        reply.EnsureSuccessStatusCode();
        await Expect(tab.Figure("Connections")).ToHaveTextAsync("2");
        await tab.PressAsync($"C – {Markup.Other} other");
        await Expect(tab.Details).ToContainTextAsync("other");
        await tab.PressAsync("Release");
        await Expect(tab.Figure("Connections")).ToHaveTextAsync("1");
        tab.AssertQuiet();
    }

    [Fact]
    public async Task Errors_appear_in_words_beside_what_caused_them()
    {
        await using var tab = await chromium.OpenAsync($"{site.Address}#domains");
        await UploadAsync(tab, "Network file", "bad.csv", "source,target,km\nA,B,far\n");
        await Expect(tab.Section("1. Network of a new domain").Locator(".bad")).ToContainTextAsync("bad.csv:2");

        await CreateDomainAsync(tab, "errors", "links.csv", $"{Triangle}C,Spur,1\n");
        await RequestAsync(tab, "A", "Nowhere");
        await Expect(tab.Page.Locator("[data-fields=target]")).ToContainTextAsync("Nowhere");
        await RequestAsync(tab, "A", "Spur");
        await Expect(tab.Section("Request a connection").Locator(".bad")).ToContainTextAsync("L4");
        tab.AssertQuiet(400);
    }

    [Fact]
    public async Task A_server_that_wants_a_key_gets_it_on_every_call_and_stream()
    {
        ConcurrentQueue<string> admitted = [];
        await using var tab = await chromium.OpenAsync($"{site.Address}#domains", page => page.RouteAsync("**/v1/**", route =>
        {
            if (route.Request.Headers.GetValueOrDefault("authorization") != "Bearer right")
            {
                return route.FulfillAsync(new() { Status = 401, Body = "{}" });
            }

            admitted.Enqueue(route.Request.Url);
            return route.ContinueAsync();
        }));

        await tab.Page.GetByLabel("API key").FillAsync("wrong");
        await tab.PressAsync("Use this key");
        await Expect(tab.Page.GetByText("The server refused the last key.")).ToBeVisibleAsync();
        await tab.PickAsync("API key", "right");
        await CreateDomainAsync(tab, "keyed", "links.csv", Triangle);
        await RequestAsync(tab, "A", "B");

        await Expect(tab.Section("Events")).ToContainTextAsync("set up");
        Assert.Contains(admitted, url => url.Contains("events:watch", StringComparison.Ordinal));
        tab.AssertQuiet(401);
    }

    private static async Task RequestAsync(Tab tab, string source, string target)
    {
        await tab.Page.GetByLabel("From", new() { Exact = true }).FillAsync(source);
        await tab.Page.GetByLabel("To", new() { Exact = true }).FillAsync(target);
        await tab.PressAsync("Request a connection");
    }

    private Task UploadAsync(Tab tab, string label, string name, string content) =>
        tab.Page.GetByLabel(label, new() { Exact = true }).SetInputFilesAsync(scratch.Write(name, content));

    private async Task CreateDomainAsync(Tab tab, string id, string file, string content)
    {
        await UploadAsync(tab, "Network file", file, content);
        await tab.Page.GetByLabel("Name").FillAsync(id);
        await tab.PressAsync("Create the domain");
    }
}
