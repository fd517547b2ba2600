using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Waveplan.Reports.Tests;

/// <summary>One <c>waveplan serve</c> on a free port, which starts when it is first needed.</summary>
public sealed partial class Site : IDisposable
{
    private readonly Scratch data = new();
    private Process server;

    public string Address => field ??= Start();

    public void Dispose()
    {
        server?.Kill(entireProcessTree: true);
        server?.WaitForExit();
        server?.Dispose();
        data.Dispose();
    }

    [GeneratedRegex(@"http://\S+")]
    private static partial Regex Url();

    private string Start()
    {
        server = Shell.Start(Shell.WaveplanPath, "serve", "--port", "0", "--data", data.Folder);
        var log = server.StandardError.ReadToEndAsync();
        return $"{Url().Match(server.StandardOutput.ReadLine() ?? throw new InvalidOperationException(log.Result)).Value}/";
    }
}

/// <summary>The tests that share the browser and the server, one at a time.</summary>
[CollectionDefinition]
public sealed class InBrowser : ICollectionFixture<Chromium>, ICollectionFixture<Site>;
