using Microsoft.Playwright;
using Waveplan.Core;
using static Microsoft.Playwright.Assertions;

namespace Waveplan.Reports.Tests;

[Collection<InBrowser>]
public sealed class ReportPageTests(Chromium chromium) : IDisposable
{
    private const string Fail = "Fail a link, risk group or node";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_reader_cuts_a_link_on_the_map_and_follows_a_demand_to_its_backup()
    {
        await using var tab = await OpenAsync(Plans.Protect(Sketch.Of("A-B:10 B-C:20 C-A:30 C-D:5", "A-B A-D")));
        await Expect(tab.Figure("Cost")).ToHaveTextAsync("3");
        await Expect(tab.Section("Unserved demands")).ToContainTextAsync("L4");

        await tab.Page.Locator("[data-link=L1]").ClickAsync(new() { Force = true });
        await Expect(tab.Figure("On backup")).ToHaveTextAsync("1");
        await Expect(tab.Page.Locator(".badge.takeover")).ToHaveTextAsync(["+1", "+1"]);
        await tab.Details.GetByRole(AriaRole.Button).ClickAsync();
        await Expect(tab.Details).ToContainTextAsync("the backup carries the traffic");
        await Expect(tab.Details).ToContainTextAsync("A › C › B");
        await Expect(tab.Details).ToContainTextAsync($"({ItuGrid.CentreThz(1):0.00} THz)");

        await tab.Page.Keyboard.PressAsync("Escape");
        await tab.Page.Keyboard.PressAsync("Escape");
        await Expect(tab.Page.Locator(".lines .failed")).ToHaveCountAsync(0);
        tab.AssertQuiet();
    }

    [Theory]
    [InlineData(5)]
    [InlineData(10)]
    [InlineData(2)]
    [InlineData(8)]
    [InlineData(9)]
    public async Task The_page_plays_each_of_the_worst_pairs_as_the_analysis_did(int seed)
    {
        var plan = Plans.Any(seed);
        var pairs = ResilienceAnalysis.Of(plan, cancellation: TestContext.Current.CancellationToken).WorstPairs;
        await using var tab = await OpenAsync(plan);

        Assert.NotEmpty(pairs);
        foreach (var (index, pair) in pairs.Index())
        {
            await tab.Section("Worst pairs of failures").GetByRole(AriaRole.Button).Nth(index).DispatchEventAsync("click");
            Assert.Equal($"{pair.LostLightpaths}", await tab.Figure("Lost").TextContentAsync());
            Assert.True(plan.Task.Map is null || pair.RoutersCutOff == await tab.Page.Locator(".dots .cut-off").CountAsync());
        }

        tab.AssertQuiet();
    }

    [Fact]
    public async Task The_page_gives_back_the_plan_that_it_was_made_from()
    {
        var instance = Sketch.Of("A-B C-B C-D D-A", "C-A*2 B-D", wavelengths: 8);
        instance.Network.Nodes.ToList().ForEach(node => node.Converter = true);
        instance.Network.Links[0].Reserved.Add(1);
        var plan = Plans.Protect(instance);
        await using var tab = await OpenAsync(plan);

        Assert.Contains(plan.Lightpaths, lightpath => lightpath.Working.ConversionNodes().Concat(lightpath.Backup.ConversionNodes()).Any());
        Assert.Equal(plan, Plan.Parser.ParseJson(await tab.DownloadAsync("Download the plan")));
    }

    [Fact]
    public async Task A_live_export_is_shown_as_it_stands_and_given_back_whole()
    {
        var plan = Plans.Live(Plans.Protect(Sketch.Of("A-B B-C C-A C-D C-D", "A-B C-D A-B")));
        await using var tab = await OpenAsync(plan);

        await Expect(tab.Section("Result")).ToContainTextAsync(
            "1 connection is down. 1 connection has no backup. 1 connection survives the failure of any one link.");
        await Expect(tab.Figure("Lightpaths")).ToHaveTextAsync("2");
        await Expect(tab.Page.Locator(".marks .cross")).ToHaveCountAsync(1);
        await Expect(tab.Section("Lightpaths")).ToContainTextAsync("Detour in use");
        await tab.PickAsync(Fail, "L2");
        await Expect(tab.Figure("Lost")).ToHaveTextAsync("1");
        Assert.Equal(plan, Plan.Parser.ParseJson(await tab.DownloadAsync("Download the plan")));
        tab.AssertQuiet();
    }

    [Fact]
    public async Task A_placed_converter_is_shown_with_its_gain()
    {
        var task = new PlanningTask { Assign = new AssignTask { Goal = Goal.MostLightpaths, PlaceConverters = 1 } };
        await using var tab = await OpenAsync(Plans.Solve(Sketch.Of("H-A H-B H-C", "A-B B-C C-A", wavelengths: 2), task, "bco"));

        await Expect(tab.Section("Result")).ToContainTextAsync("Converters placed at H (a gain of 1 lightpath).");
    }

    [Fact]
    public async Task A_mapping_tells_whether_the_IP_network_holds_together()
    {
        await using var tab = await OpenAsync(Plans.Map(Sketch.Of("A-B B-C C-A C-D", "A-B B-C C-A C-D")));

        await tab.PickAsync(Fail, "L1");
        await Expect(tab.Details).ToContainTextAsync("The IP network holds together.");
        await tab.PickAsync(Fail, "L4");
        await Expect(tab.Details).ToContainTextAsync("The IP network splits. Cut off: D.");
        tab.AssertQuiet();
    }

    [Fact]
    public async Task The_grid_and_the_table_work_by_keyboard()
    {
        var plan = Plans.Sharing();
        var (working, spare) = (plan.Lightpaths[0].Working.Wavelengths[0], plan.Lightpaths[0].Backup.Wavelengths[0]);
        await using var tab = await OpenAsync(plan);
        var channels = tab.Section("Channels");

        await channels.GetByRole(AriaRole.Application).FocusAsync();
        foreach (var (move, wavelength, use) in new[]
        {
            ("PageUp", working, "Working"), ("ArrowDown", spare, "Spare, for one backup"), ("PageDown", spare, "Spare, shared by several"),
        })
        {
            foreach (var key in (string[])[move, "Home", .. Enumerable.Repeat("ArrowRight", wavelength - 1)])
            {
                await tab.Page.Keyboard.PressAsync(key);
            }

            await Expect(channels.GetByRole(AriaRole.Status)).ToContainTextAsync(use);
        }

        await tab.Page.GetByLabel("Search by demand, node or link").FillAsync("l4");
        await Expect(tab.Section("Lightpaths").Locator("tbody tr")).ToContainTextAsync("C – D");
        tab.AssertQuiet();
    }

    [Fact]
    public async Task Parallel_links_stand_apart_and_the_map_zooms()
    {
        await using var tab = await OpenAsync(Plans.Assign(Sketch.Of("A-B B-A A-B B-C", "A-C")));
        var last = tab.Page.Locator("[data-link=L4][d]");
        var before = await last.GetAttributeAsync("d");

        var middles = await tab.Page.Locator("[data-link]").EvaluateAllAsync<double[][]>(
            "paths => paths.map(path => path.getPointAtLength(path.getTotalLength() / 2)).map(point => [point.x, point.y])");
        await tab.Page.Locator(".map").PressAsync("+");

        Assert.All(middles, a => Assert.Single(middles, b => double.Hypot(a[0] - b[0], a[1] - b[1]) < 10));
        await Expect(last).Not.ToHaveAttributeAsync("d", before);
    }

    [Fact]
    public async Task Names_that_look_like_markup_appear_as_text_with_and_without_scripts()
    {
        await using var tab = await OpenAsync(Plans.Protect(Markup.Network()));

        await tab.PickAsync(Fail, "<b>L1");
        await Expect(tab.Details).ToContainTextAsync($"Failed: {Markup.Node} – {Markup.Other} (<b>L1)");
        await tab.PickAsync("Show a demand", "<b>D1");
        await tab.Section("Channels").GetByRole(AriaRole.Application).PressAsync("Home");
        foreach (var section in (string[])["Map", "Unserved demands", "Worst pairs of failures", "Availability", "Channels", "Lightpaths"])
        {
            await Expect(tab.Section(section)).ToContainTextAsync(Markup.Node);
        }

        await Markup.AssertIsTextAsync(tab.Page);
        await Expect(tab.Page).ToHaveTitleAsync("</title><b>net</b> - Waveplan report");
        tab.AssertQuiet();

        await using var still = await tab.Page.Context.Browser.NewContextAsync(new() { JavaScriptEnabled = false });
        var page = await still.NewPageAsync();
        await page.GotoAsync(tab.Page.Url);
        Assert.Equal(Markup.Node, await page.Locator("svg text").First.TextContentAsync());
        Assert.Equal(0, await page.Locator("b, img").CountAsync());
    }

    private Task<Tab> OpenAsync(Plan plan) =>
        chromium.OpenAsync(new Uri(scratch.Write("report.html", ReportPage.Render(plan))).AbsoluteUri);
}
