using System.Globalization;
using CsvHelper;
using Waveplan.Core;

namespace Waveplan.Formats.Tests;

/// <summary>The public files of other tools that the reference folder's manifest lists.</summary>
public sealed class RealFileTests
{
    [Fact]
    public void Every_file_gives_its_listed_counts_or_says_why_not()
    {
        using var manifest = new CsvReader(new StreamReader(Folders.Reference("real-files/manifest.csv")), CultureInfo.InvariantCulture);
        var rows = manifest.GetRecords(new { file = "", sites = "", links = "", demands = "" }).ToList();
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var refusal = row.file.StartsWith("tapi", StringComparison.Ordinal) && row.file.EndsWith(".xml", StringComparison.Ordinal)
                ? "TAPI context in XML"
                : row.sites == "" ? $"no fibre network, only demands ({row.demands})" : row.sites == "0" ? "no fibre network" : null;
            if (refusal is not null)
            {
                Assert.Contains(refusal, Assert.Throws<InvalidInputException>(() => InstanceReader.Read(Real(row.file))).Message);
                return;
            }

            var instance = InstanceReader.Read(Real(row.file)).Instance;
            Assert.Equal($"{row.sites} {row.links} {row.demands}",
                $"{instance.Network.Nodes.Count} {instance.Network.Links.Count} {instance.Demands.Count}");
        });
    }

    [Theory]
    [InlineData("gnpy-network/meshTopologyExampleV2.json", "gnpy-services/meshTopologyExampleV2_services.json", 8)]
    [InlineData("gnpy-workbook/meshTopologyExampleV2.xls", "gnpy-services/service_pluggable.json", 1)]
    [InlineData("gnpy-network/GNPy_yang_formatted-testTopology_auto_design_expected.json",
        "gnpy-services/testTopology_testservices_expected.json", 19)]
    [InlineData("gnpy-network/GNPy_yang_formatted-testTopology_auto_design_expected.json", "gnpy-workbook/testService.xls", 3)]
    [InlineData("sndlib-native/germany50.txt", "../benchmarks/germany50-ip-links.csv", 38)]
    [InlineData("sndlib-xml/germany50.xml", "sndlib-native/germany50.txt", 662)]
    public void A_file_of_demands_joins_its_network(string network, string demands, int count) =>
        Assert.Equal(count, InstanceReader.Read(Real(network), new ReadOptions { Demands = Real(demands) }).Instance.Demands.Count);

    [Theory]
    [InlineData("sndlib-native/janos-us.txt", "sndlib-xml/janos-us.xml")]
    [InlineData("zoo-gml/Interoute.gml", "zoo-graphml/Interoute.graphml")]
    [InlineData("gnpy-network/meshTopologyExampleV2.json", "gnpy-workbook/meshTopologyExampleV2.xls")]
    public void Two_formats_of_one_network_give_the_same_links(string one, string other)
    {
        Assert.Equal(Links(one), Links(other));

        static IEnumerable<string> Links(string file) => InstanceReader.Read(Real(file)).Instance.Network.Links
            .Select(link => $"{string.Join('-', new[] { link.Source, link.Target }.Order())}:{link.LengthKm}").Order();
    }

    [Fact]
    public void Every_min_rwa_benchmark_has_the_counts_in_its_name() =>
        Assert.All(Directory.GetFiles(Folders.Reference("benchmarks/assign"), "*.txt"), path =>
    {
        var instance = InstanceReader.Read(new InputFile(path, File.ReadAllBytes(path))).Instance;
        Assert.EndsWith(
            $".n{instance.Network.Nodes.Count}e{2 * instance.Network.Links.Count}"
            + $"t{instance.Demands.Sum(demand => demand.Lightpaths())}.txt",
            path);
        Assert.True(instance.OneWay);
    });

    private static InputFile Real(string file) => new(file, File.ReadAllBytes(Folders.Reference($"real-files/{file}")));
}
