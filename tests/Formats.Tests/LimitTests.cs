using System.IO.Compression;
using Waveplan.Core;
using static Waveplan.Formats.Tests.Inputs;

namespace Waveplan.Formats.Tests;

public sealed class LimitTests
{
    [Fact]
    public void The_largest_size_that_users_bring_is_read()
    {
        var links = Repeat(50_000, i => $"N{i % 10_000},N{((i % 10_000) + 1 + (i / 10_000)) % 10_000},80,1024\n");
        var demands = Text("from,to,count\n" + Repeat(9_999, i => $"N{i},N{i + 1},21\n"));
        var instance = Read($"from,to,km,wavelengths\n{links}", new ReadOptions { Demands = demands }).Instance;
        Assert.Equal((10_000, 50_000, 209_979),
            (instance.Network.Nodes.Count, instance.Network.Links.Count, instance.Demands.Sum(demand => demand.Count)));
    }

    [Theory]
    [InlineData("{\"network\": {\"nodes\": [", "{{\"id\": \"{0}\"}},", "]}}")]
    [InlineData("graph [", "node [ id {0} ]\n", "")]
    [InlineData("<graphml><graph>", "<node id='{0}'/>", "")]
    [InlineData("NODES (\n", "N{0}\n", "")]
    public void Reading_stops_at_the_first_node_past_the_limit(string start, string node, string end) => Assert.Contains(
        "more nodes than the limit of 50,000", Refusal(start + Repeat(Limits.Nodes + 1, i => string.Format(null, node, i)) + end));

    [Theory]
    [InlineData("{\"nodes\": ", "[")]
    [InlineData("graph [ ", "a [ ")]
    [InlineData("<graphml>", "<graph>")]
    [InlineData("<graphml><node>", "<data>")]
    public void Deep_nesting_is_refused(string start, string level) =>
        Assert.Contains("nested deeper", Refusal(start + Repeat(10_000, _ => level)));

    [Theory]
    [InlineData("2000000000 2 0\n0 1\n1 0", "more nodes than the limit")]
    [InlineData("2000000000\n1\n0 1 5", "more nodes than the limit")]
    [InlineData("from,to,km,reserved\nA,B,1,1-2000000000", "is not a wavelength up to 4096")]
    public void A_small_file_cannot_ask_for_much_memory(string text, string message) => Assert.Contains(message, Refusal(text));

    [Fact]
    public void A_huge_volume_is_refused_as_too_many_lightpaths() =>
        Assert.Contains("more than the limit",
            Assert.Single(Errors(() => ReadDemands("from,to,gbps\nBerlin,Köln,1e300", new ReadOptions { Rate = 1 }))));

    [Fact]
    public void A_file_past_the_size_limit_is_refused() => Assert.Contains(
        "larger than the limit of 100 MB",
            Assert.Single(Errors(() => InstanceReader.Read(new InputFile("in", new byte[FileLimits.Bytes + 1])))));

    [Fact]
    public void A_workbook_that_unpacks_too_far_is_refused()
    {
        var bomb = Written(output =>
        {
            using var package = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
            using var part = package.CreateEntry("xl/workbook.xml", CompressionLevel.Fastest).Open();
            var megabyte = new byte[1 << 20];
            for (var written = 0; written <= FileLimits.UnpackedBytes; written += megabyte.Length)
            {
                part.Write(megabyte);
            }
        });
        Assert.Contains("unpacks to more than the limit", Assert.Single(Errors(() => InstanceReader.Read(new InputFile("in", bomb)))));
    }

    [Fact]
    public void Reading_stops_after_a_thousand_errors()
    {
        var errors = Errors(() => Read("from,to,km\n" + Repeat(5_000, _ => "A,B,far\n")));
        Assert.Equal(FileLimits.Errors + 1, errors.Length);
        Assert.Contains("reading stopped", errors[^1]);
    }

    [Fact]
    public void Xml_entities_and_outside_references_are_never_resolved()
    {
        using var scratch = new Scratch();
        var outside = new Uri(scratch.Write("outside.dtd", "<!ENTITY name 'outside'>"));
        foreach (var doctype in (string[])["[<!ENTITY name 'inside'>]", $"[<!ENTITY name SYSTEM '{outside}'>]", $"SYSTEM '{outside}'"])
        {
            Assert.Contains("Entities are never resolved",
                Refusal($"<!DOCTYPE graphml {doctype}><graphml><node id='a'><data key='label'>&name;</data></node></graphml>"));
            Assert.Equal("a", Read($"<!DOCTYPE graphml {doctype}><graphml><node id='a'/></graphml>").Nodes());
        }
    }

    private static string Repeat(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));
}
