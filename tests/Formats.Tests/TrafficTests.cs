using static Waveplan.Formats.Tests.Inputs;

namespace Waveplan.Formats.Tests;

public sealed class TrafficTests
{
    private const string BothWays = "from,to,count\nBerlin,Köln,2\nKöln,Berlin,5\nHamburg,Köln,1";
    private static readonly ReadOptions Duplex = new() { Direction = Direction.Duplex };

    [Fact]
    public void Traffic_in_both_directions_is_one_way()
    {
        var read = ReadDemands(BothWays);
        Assert.True(read.Instance.OneWay);
        read.AssertNotes("so demands are one-way");
        Assert.False(ReadDemands("from,to\nBerlin,Köln").Instance.OneWay);
        Assert.True(ReadDemands("from,to\nBerlin,Köln", new ReadOptions { Direction = Direction.OneWay }).Instance.OneWay);
    }

    [Theory]
    [InlineData(BothWays, "Berlin-Köln*5 Hamburg-Köln*1")]
    [InlineData("from,to\nBerlin,Köln\nKöln,Berlin\nKöln,Berlin\nBerlin,Köln\nKöln,Berlin", "Berlin-Köln*2 Berlin-Köln*1")]
    [InlineData("from,to,via\nBerlin,Köln,Hamburg\nKöln,Berlin,München", "Berlin-Köln*1 Köln-Berlin*1")]
    public void Duplex_folds_opposite_demands_into_the_larger_count(string text, string demands)
    {
        var read = ReadDemands(text, Duplex);
        Assert.Equal((demands, false), (read.Demands(), read.Instance.OneWay));
    }

    [Fact]
    public void An_ip_link_listed_from_both_ends_is_one_ip_link() =>
        Assert.Equal("Berlin-Köln*5 Hamburg-Köln*1", ReadDemands(BothWays, new ReadOptions { IpLinks = true }).Demands());

    [Theory]
    [InlineData(false, "A-B*2 B-A*3")]
    [InlineData(true, "A-B*3")]
    public void A_native_file_is_folded_only_if_it_is_one_way(bool oneWay, string demands)
    {
        var instance = Sketch.Of("A-B", "A-B*2 B-A*3");
        instance.OneWay = oneWay;
        Assert.Equal(instance, Read($"{instance}").Instance);
        Assert.Equal(demands, Read($"{instance}", Duplex).Demands());
    }

    [Fact]
    public void A_file_of_demands_replaces_the_networks_own_and_their_notes()
    {
        var read = InstanceReader.Read(Sample("sndlib.txt"), new ReadOptions { Demands = Text("source,target\nKöln,München", "ip.csv") });
        Assert.Equal("Köln-München*1", read.Demands());
        read.AssertNotes("its own demands (2) are replaced by those of ip.csv");
        Assert.DoesNotContain(read.Notes, note => note.Contains("admissible") || note.Contains("--rate"));
    }

    [Fact]
    public void A_native_file_that_is_one_way_stays_so_with_other_demands()
    {
        var instance = Sketch.Of("A-B");
        instance.OneWay = true;
        Assert.True(Read($"{instance}", new ReadOptions { Demands = Text("from,to\nA,B") }).Instance.OneWay);
    }

    [Theory]
    [InlineData("Mu\u0308nchen")]
    [InlineData("trx Mu\u0308nchen")]
    [InlineData("TRX MÜNCHEN")]
    public void Every_name_of_a_node_may_be_spelt_loosely(string name) => Assert.Equal(
        "Berlin-München*1",
        InstanceReader.Read(Sample("gnpy-network.json"), new ReadOptions { Demands = Text($"from,to\nBerlin,{name}") }).Demands());

    [Fact]
    public void A_rate_with_no_volume_to_divide_is_refused() =>
        Assert.Contains("no demand has a volume", Assert.Single(Errors(() => ReadDemands(BothWays, new ReadOptions { Rate = 100 }))));

    [Fact]
    public void A_file_of_demands_that_holds_none_is_refused() =>
        Assert.Equal("demands.csv: the file holds no demands.", Assert.Single(Errors(() => ReadDemands("from,to\n"))));
}
