using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Waveplan.Reports.Tests;

[Collection<InBrowser>]
public sealed class TaskFormTests(Chromium chromium, Site site)
{
    [Fact]
    public async Task Parameters_and_converters_reach_the_plan_and_a_bad_one_is_named()
    {
        using var scratch = new Scratch();
        await using var tab = await chromium.OpenAsync(site.Address);
        await Control("Network file").SetInputFilesAsync(scratch.Write("net.json", Sketch.Of("A-B B-C C-D", "A-D B-D")));
        await tab.Page.Locator("select:has([value=assign])").SelectOptionAsync("assign");
        await Control("Converters at").FillAsync("B, C");
        await Control("Converters to place").FillAsync("1");
        await tab.Page.GetByText("Parameters of auto").ClickAsync();
        var iterations = tab.Page.Locator("[name='auto.iterations']");

        await iterations.FillAsync("many");
        await tab.PressAsync("Start planning");
        await Expect(tab.Section("2. Task and solvers").Locator(".bad")).ToContainTextAsync("parameters.auto.iterations");
        await iterations.FillAsync("50");
        await tab.PressAsync("Start planning");

        var plan = Plan.Parser.ParseJson(await tab.DownloadAsync("Download the plan"));
        Assert.Equal(new AssignTask { Goal = Goal.FewestWavelengths, Converters = { "B", "C" }, PlaceConverters = 1 }, plan.Task.Assign);
        Assert.Equal("50", plan.Parameters["iterations"]);
        tab.AssertQuiet(400);

        ILocator Control(string label) => tab.Page.GetByLabel(label, new() { Exact = true });
    }
}
