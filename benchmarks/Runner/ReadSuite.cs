using System.CommandLine;
using System.Diagnostics;
using Waveplan.Core;
using Waveplan.Formats;

namespace Waveplan.Benchmarks;

/// <summary>Reads every file under a folder, and says what it holds or why it was refused.</summary>
internal sealed class ReadSuite : Command
{
    private readonly Argument<DirectoryInfo> folder = new Argument<DirectoryInfo>("FOLDER") { Description = "The files." }
        .AcceptExistingOnly();

    public ReadSuite() : base("read", "Read every file under a folder.")
    {
        Add(folder);
        SetAction(parsed => Run(parsed.GetRequiredValue(folder).FullName));
    }

    private static void Run(string root)
    {
        Suite.Header("File", "Format", "Nodes", "Links", "Demands", "ms");
        foreach (var path in Directory.EnumerateFiles(root, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
        {
            var file = new InputFile(Path.GetRelativePath(root, path), File.ReadAllBytes(path));
            var clock = Stopwatch.StartNew();
            try
            {
                var (instance, format, _) = InstanceReader.Read(file);
                Suite.Row(file.Name, format, instance.Network.Nodes.Count, instance.Network.Links.Count, instance.Demands.Count,
                    $"{clock.Elapsed.TotalMilliseconds:0.0}");
            }
            catch (InvalidInputException refusal)
            {
                Suite.Row(file.Name, $"refused: {refusal.Errors[0]}", "", "", "", "");
            }
        }
    }
}
