using Microsoft.Playwright;

namespace Waveplan.Reports.Tests;

/// <summary>A network in which every name would break or change a page that took it for markup.</summary>
internal static class Markup
{
    public const string Node = "</script><b>R&D \"1\"";
    public const string Other = "</noscript><!--<img src=x>";

    public static Instance Network()
    {
        var instance = Sketch.Of("A-B:10 B-C:10 C-A:10 C-Spur:10", "A-B A-Spur");
        instance.Name = "</title><b>net</b>";
        instance.Network.RiskGroups.Add(new RiskGroup { Id = "<b>duct", Links = { "L2", "L3" } });
        var json = instance.ToString().Replace("\"A\"", $"\"{Node.Replace("\"", "\\\"")}\"").Replace("\"B\"", $"\"{Other}\"");
        return Instance.Parser.ParseJson(json.Replace("\"L", "\"<b>L").Replace("\"D", "\"<b>D"));
    }

    public static async Task AssertIsTextAsync(IPage page)
    {
        await Assertions.Expect(page.Locator("svg text").First).ToHaveTextAsync(Node);
        Assert.Equal(0, await page.Locator("b, img").CountAsync());
    }
}
