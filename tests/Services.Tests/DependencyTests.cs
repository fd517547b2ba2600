using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace Waveplan.Services.Tests;

/// <summary>Dependencies point one way: cli, gateway and services, to Hosting and the algorithm libraries, to Core, to Contracts.</summary>
public sealed class DependencyTests
{
    private static readonly string[] Algorithms = ["Solvers", "Exact", "Provisioning"];

    private static readonly Dictionary<string, XDocument> Projects = new[] { "libs", "services", "gateway" }
        .SelectMany(folder => Directory.GetFiles(Path.Combine(Folders.Repository, folder), "*.csproj", SearchOption.AllDirectories))
        .ToDictionary(path => path, XDocument.Load);

    [Fact]
    public void Every_reference_points_down()
    {
        Assert.All(Projects.Keys, project => Assert.All(ReferencesOf(project), target =>
            Assert.True(LayerOf(target) < LayerOf(project)
                || (LayerOf(target), LayerOf(project)) is (2, 2) && !IsHosting(project) && !IsHosting(target),
                $"{NameOf(project)} references {NameOf(target)}.")));

        static bool IsHosting(string project) => NameOf(project) == "Hosting";
    }

    [Fact]
    public void Only_Exact_references_OR_Tools_and_only_solver_auto_carries_it()
    {
        Assert.Equal(
            ["Exact"], Projects.Keys.Where(project => Included(project, "PackageReference").Contains("Google.OrTools")).Select(NameOf));
        Assert.Equal(
            ["SolverAuto"], Projects.Keys.Where(project => ReferencesOf(project).Any(target => NameOf(target) == "Exact")).Select(NameOf));
    }

    [Fact]
    public void Core_and_the_algorithms_know_nothing_of_hosts_stores_files_or_the_console()
    {
        string[] foreign =
        [
            "Microsoft.AspNetCore", "MassTransit", "MongoDB", "Microsoft.Data", "Spectre",
            "System.Console", "System.IO.File", "System.IO.Directory",
        ];
        Assert.All(Algorithms.Append("Core"), library =>
        {
            using var file = new PEReader(File.OpenRead(Assembly.Load($"Waveplan.{library}").Location));
            var metadata = file.GetMetadataReader();
            var types = metadata.TypeReferences.Select(metadata.GetTypeReference)
                .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}");
            Assert.DoesNotContain(types, type => foreign.Any(prefix => type.StartsWith(prefix, StringComparison.Ordinal)));
        });
    }

    private static string NameOf(string project) => Path.GetFileNameWithoutExtension(project)["Waveplan.".Length..];

    private static int LayerOf(string project) => NameOf(project) switch
    {
        "Contracts" => 0,
        "Core" => 1,
        _ => project.StartsWith(Path.Combine(Folders.Repository, "libs"), StringComparison.Ordinal) ? 2 : 3,
    };

    private static IEnumerable<string> Included(string project, string item) =>
        Projects[project].Descendants(item).Select(element => (string)element.Attribute("Include"));

    private static IEnumerable<string> ReferencesOf(string project) =>
        Included(project, "ProjectReference").Select(relative => Path.GetFullPath(relative, Path.GetDirectoryName(project)));
}
