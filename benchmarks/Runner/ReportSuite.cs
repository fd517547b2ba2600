using System.CommandLine;
using System.Diagnostics;
using Microsoft.Playwright;
using Waveplan.Core;
using Waveplan.Reports;
using Waveplan.V1;

namespace Waveplan.Benchmarks;

/// <summary>Protects 10,000 random lightpaths on each network, and times the report in a browser.</summary>
internal sealed class ReportSuite : Suite
{
    private const int Lightpaths = 10_000;
    private const int Rounds = 5;

    private const string NextFrame = "await new Promise(done => requestAnimationFrame(() => setTimeout(done)))";

    /// <summary>Milliseconds from the start of loading until the map is drawn.</summary>
    private const string TimeOpening = $$"""
        async () => {
          while (!document.querySelector('.names [transform]')) await new Promise(done => setTimeout(done, 10));
          {{NextFrame}};
          return performance.now();
        }
        """;

    /// <summary>Milliseconds from a click until the frame that answers it is drawn.</summary>
    private const string TimeClick = $$"""
        async target => {
          {{NextFrame}};
          const began = performance.now();
          document.querySelector(target).dispatchEvent(new MouseEvent('click', { bubbles: true }));
          {{NextFrame}};
          return performance.now() - began;
        }
        """;

    /// <summary>What a reader clicks, in order: the busiest link, a lightpath that it hits, the worst pair, and a node.</summary>
    private static readonly string[] Clicks = [".choices button", ".choices button", "[aria-label^=Worst] button", "[data-node]"];

    private readonly Option<string> browserPath =
        new("--browser") { Description = "Chromium.", DefaultValueFactory = _ => "/usr/bin/chromium" };

    public ReportSuite() : base("report", "The size and speed of the report page.", seconds: 300) => Add(browserPath);

    protected override void Run(ParseResult parsed) => RunAsync(parsed).GetAwaiter().GetResult();

    /// <summary>Demands join random nodes that no one link parts, and wavelengths are ample.</summary>
    private static Instance Loaded(Instance instance, int seed)
    {
        var (graph, random) = (new FibreGraph(instance.Network), new SeededRandom(seed));
        var (flow, costs) = (new DisjointFlow(graph, false), graph.ArcCosts(km: false));
        var loaded = new Instance { Name = instance.Name, Network = instance.Network };
        loaded.Network.Wavelengths = Limits.Wavelengths;
        while (loaded.Demands.Count < Lightpaths)
        {
            var demand = new Demand { Id = $"D{loaded.Demands.Count + 1}", Source = AnyNode(), Target = AnyNode() };
            if (demand.Source != demand.Target && flow.Cheapest(RouteRequest.Of(demand, graph), costs) is not null)
            {
                loaded.Demands.Add(demand);
            }
        }

        return loaded;

        string AnyNode() => graph.NodeId(random.Next(graph.NodeCount));
    }

    /// <summary>Opening and then each click, in a fresh page: the time on the clock, and the CPU time of the page's main thread.</summary>
    private static async Task<List<(double Clock, double Cpu)>> TimeAsync(IBrowser browser, string path)
    {
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1360, Height = 900 } });
        var tools = await page.Context.NewCDPSessionAsync(page);
        await tools.SendAsync("Performance.enable", new() { ["timeDomain"] = "threadTicks" });
        await page.GotoAsync(new Uri(path).AbsoluteUri, new() { WaitUntil = WaitUntilState.Commit });
        List<(double Clock, double Cpu)> times = [(await page.EvaluateAsync<double>(TimeOpening), await CpuAsync())];
        foreach (var target in Clicks)
        {
            var before = await CpuAsync();
            times.Add((await page.EvaluateAsync<double>(TimeClick, target), await CpuAsync() - before));
        }

        await page.CloseAsync();
        return times;

        async Task<double> CpuAsync() => 1000 * (await tools.SendAsync("Performance.getMetrics")).GetValueOrDefault().GetProperty("metrics")
            .EnumerateArray().Single(metric => metric.GetProperty("name").ValueEquals("TaskDuration")).GetProperty("value").GetDouble();
    }

    private static string Median(IEnumerable<double> values) => $"{values.Order().ElementAt(Rounds / 2):N0}";

    private async Task RunAsync(ParseResult parsed)
    {
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = parsed.GetValue(browserPath) });
        var path = Path.Combine(Path.GetTempPath(), $"{Path.GetRandomFileName()}.html");
        Header("Network", "Nodes", "Lightpaths", "Hops", "Write, s", "MB", "Open, ms", "Link, ms", "Demand, ms", "Pair, ms", "Node, ms");
        foreach (var file in Files(parsed, ""))
        {
            var options = OptionsOf(parsed, "greedy");
            var plan = Solve(parsed, Loaded(Read(file), options.Seed), new PlanningTask { Protect = new ProtectTask() }, options);
            var writing = Stopwatch.StartNew();
            await File.WriteAllTextAsync(path, ReportPage.Render(plan));
            writing.Stop();
            List<List<(double Clock, double Cpu)>> rounds = [];
            while (rounds.Count < Rounds)
            {
                rounds.Add(await TimeAsync(browser, path));
            }

            Row([
                Path.GetFileNameWithoutExtension(file), plan.Instance.Network.Nodes.Count, $"{plan.Lightpaths.Count:N0}",
                $"{plan.Lightpaths.Sum(lightpath => lightpath.Working.Links.Count + lightpath.Backup.Links.Count):N0}",
                $"{writing.Elapsed.TotalSeconds:0.0}", $"{new FileInfo(path).Length / 1e6:0.00}",
                .. rounds[0].Select((_, step) =>
                    $"{Median(rounds.Select(round => round[step].Clock))} ({Median(rounds.Select(round => round[step].Cpu))})"),
            ]);
            File.Delete(path);
        }
    }
}
