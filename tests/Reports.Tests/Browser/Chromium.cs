using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Waveplan.Reports.Tests;

/// <summary>One browser for all tests: the one that WAVEPLAN_BROWSER names, or else a Chromium on the PATH.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private const float PatienceMilliseconds = 90_000;

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private IPlaywright playwright;
    private IBrowser browser;

    /// <summary>A page with storage of its own. Without a browser the test is skipped.</summary>
    internal async Task<Tab> OpenAsync(string address, Func<IPage, Task> prepare = null)
    {
        var path = Environment.GetEnvironmentVariable("WAVEPLAN_BROWSER") ?? Environment.GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator).SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, "There is no browser: install Chromium, or set WAVEPLAN_BROWSER.");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path });
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        var tab = new Tab(await browser.NewPageAsync(), address);
        tab.Page.SetDefaultTimeout(PatienceMilliseconds);
        await (prepare?.Invoke(tab.Page) ?? Task.CompletedTask);
        await tab.Page.GotoAsync(address);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
    }
}

/// <summary>A page that keeps its console's errors and its requests to other places.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = [];

    public Tab(IPage page, string address)
    {
        Page = page;
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, message) => Keep(message.Type is "error" or "warning", message.Text);
        page.Request += (_, request) => Keep(
            !new[] { address.Split('#')[0], "blob:", "data:" }.Any(own => request.Url.StartsWith(own, StringComparison.Ordinal)),
            request.Url);

        void Keep(bool isFault, string text)
        {
            if (isFault)
            {
                faults.Enqueue(text);
            }
        }
    }

    public IPage Page { get; }

    /// <summary>The panel beside the map.</summary>
    public ILocator Details => Page.Locator(".details");

    public ILocator Section(string name) => Page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public async Task<string> DownloadAsync(string button) =>
        await File.ReadAllTextAsync(await (await Page.RunAndWaitForDownloadAsync(() => PressAsync(button))).PathAsync());

    /// <summary>Types into a combo box, and takes the first match by keyboard.</summary>
    public async Task PickAsync(string label, string query)
    {
        await Page.GetByLabel(label).FillAsync(query);
        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>The figure on one of the tiles.</summary>
    public ILocator Figure(string label) => Page.Locator($".tile:has(dt:text-is('{label}')) strong");

    /// <summary>Chromium logs each refused call as an error, so a test names the statuses that it provokes.</summary>
    public void AssertQuiet(params int[] refusals) =>
        Assert.DoesNotContain(faults, fault => !refusals.Any(status => fault.Contains($"a status of {status}", StringComparison.Ordinal)));

    public ValueTask DisposeAsync() => new(Page.CloseAsync());
}
