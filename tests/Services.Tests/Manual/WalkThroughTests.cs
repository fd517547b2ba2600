using System.Text.RegularExpressions;

namespace Waveplan.Services.Tests;

/// <summary>
/// Runs the <c>sh</c> blocks of the README and of each page under docs/, in order, in a scratch folder beside the examples.
/// A block that needs the reader's own files or tools is fenced as <c>console</c>.
/// </summary>
public sealed partial class WalkThroughTests
{
    public static TheoryData<string> Pages =>
    [
        .. Directory.GetFiles(Path.Combine(Folders.Repository, "docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}")
            .Append("README.md").Where(page => CommandsOf(page).Length > 0).Order(),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Every_command_of_the_page_succeeds(string page)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The walk-throughs are written for bash.");
        var commands = CommandsOf(page);
        (string Word, string Tool)[] needs = [("curl", "curl"), ("jq", "jq"), ("buf", "npx")];
        foreach (var (word, tool) in needs.Where(need => commands.Contains($"{need.Word} ")))
        {
            Assert.SkipWhen(Shell.Run("sh", "-c", $"command -v {tool}").Status != 0, $"The page uses {word}, and {tool} is not installed.");
        }

        // The test starts the server that the page would, on free ports.
        using var scratch = new Scratch();
        using var server = new Served();
        if (commands.Contains("serve") || commands.Contains("127.0.0.1"))
        {
            await server.StartAsync();
        }

        commands = commands.Replace("dotnet run --project cli --", "waveplan")
            .Replace("http://127.0.0.1:8080", server.Url).Replace("http://127.0.0.1:8081", server.GrpcUrl);
        var script = $$"""
            set -exo pipefail
            cd '{{scratch.Folder}}'
            ln -s '{{Folders.Repository}}/examples' examples
            waveplan() {
              case $1 in
                serve) '{{Shell.WaveplanPath}}' "$@" --help > /dev/null ;;
                domain | connection) '{{Shell.WaveplanPath}}' "$@" --server {{server.Url}} ;;
                *) '{{Shell.WaveplanPath}}' "$@" ;;
              esac
            }
            curl() { command curl --fail-with-body "$@"; }
            buf() { '{{Folders.Repository}}/.ci/buf' "$@"; }
            {{commands}}
            """;
        var outcome = Shell.Run("bash", scratch.Write("page.sh", script));

        Assert.True(outcome.Status == 0, outcome.Errors + outcome.Output);
    }

    [Fact]
    public void Every_link_leads_to_a_file()
    {
        var pages = Directory.GetFiles(Path.Combine(Folders.Repository, "docs"), "*.md", SearchOption.AllDirectories)
            .Append(Path.Combine(Folders.Repository, "README.md"));
        Assert.Empty(pages.SelectMany(page => LocalLink().Matches(File.ReadAllText(page))
            .Select(link => Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(page))).Where(target => !Path.Exists(target))
            .Select(target => $"{page}: {target}")));
    }

    private static string CommandsOf(string page) => string.Concat(
        ShellBlock().Matches(File.ReadAllText(Path.Combine(Folders.Repository, page))).Select(block => block.Groups[1].Value));

    [GeneratedRegex("^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"\]\(([^):#]+)[^):]*\)")]
    private static partial Regex LocalLink();
}
