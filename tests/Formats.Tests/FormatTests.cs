using static Waveplan.Formats.Tests.Inputs;

namespace Waveplan.Formats.Tests;

/// <summary>Each format of another tool: its sample, and its quirks.</summary>
public sealed class FormatTests
{
    private const string TwoDemands = "Berlin-Köln*3 Hamburg-München*1";

    [Theory]
    [InlineData("native.json", "Waveplan JSON")]
    [InlineData("zoo.gml", "GML")]
    [InlineData("zoo.graphml", "GraphML")]
    [InlineData("node-link.json", "node-link JSON")]
    [InlineData("gnpy-network.json", "GNPy network")]
    [InlineData("gnpy.xlsx", "GNPy workbook")]
    [InlineData("net2plan.n2p", "Net2Plan")]
    [InlineData("openroadm.json", "RFC 8345 topology")]
    [InlineData("tapi.json", "TAPI context")]
    [InlineData("links.csv", "table")]
    public void A_format_is_known_by_its_content_and_gives_the_same_network(string sample, string format)
    {
        var read = InstanceReader.Read(Sample(sample) with { Name = "misnamed.txt" });
        Assert.Equal(format, read.Format);
        Assert.Equal("Berlin Hamburg Köln München", read.Nodes());
        Assert.Equal(Undirected(FourCities), Undirected(read.Links()));

        static IEnumerable<string> Undirected(string links) =>
            links.Split(' ').Select(link => string.Join('|', link.Split('-', ':').Order())).Order();
    }

    [Theory]
    [InlineData("sndlib.txt")]
    [InlineData("sndlib.xml")]
    [InlineData("node-link.json")]
    [InlineData("net2plan.n2p")]
    [InlineData("gnpy.xlsx")]
    public void A_rate_turns_volumes_into_lightpaths_and_without_it_each_is_one(string sample)
    {
        Assert.Equal(TwoDemands, InstanceReader.Read(Sample(sample), new ReadOptions { Rate = 100 }).Demands());
        var plain = InstanceReader.Read(Sample(sample));
        Assert.Equal("Berlin-Köln*1 Hamburg-München*1", plain.Demands());
        plain.AssertNotes("each demand is one lightpath");
    }

    [Theory]
    [InlineData("sndlib.txt", "estimated from coordinates", "limits on the number of hops", "admissible paths", "capacities")]
    [InlineData("sndlib.xml", "10 one-way records into 5 links")]
    [InlineData("zoo.gml", "self-loops were dropped: Hamburg", "node attributes were not read: Internal")]
    [InlineData("gnpy.xlsx", "folded into their links: Bremen", "570 and 575.25 km", "kept apart", "not honoured: Bremen in request 2")]
    [InlineData("net2plan.n2p", "ANYCASTORIGIN", "were not read: IP")]
    [InlineData("openroadm.json", "are no sites: XPDR", "SRLG 0", "were not read: clli-network")]
    [InlineData("min-rwa.txt", "repeated requests became counts")]
    public void Whatever_is_inferred_or_dropped_is_noted(string sample, params string[] notes) =>
        InstanceReader.Read(Sample(sample)).AssertNotes(notes);

    [Theory]
    [InlineData("net2plan.n2p")]
    [InlineData("openroadm.json")]
    [InlineData("tapi.json")]
    public void Risk_groups_name_the_links_that_their_fibres_became(string sample)
    {
        var network = InstanceReader.Read(Sample(sample)).Instance.Network;
        Assert.Equal([network.Links[0].Id, network.Links[4].Id], Assert.Single(network.RiskGroups).Links);
    }

    [Fact]
    public void Lengths_from_coordinates_are_great_circles() =>
        Assert.InRange(InstanceReader.Read(Sample("sndlib.txt")).Instance.Network.Links[0].LengthKm, 254, 256);

    [Fact]
    public void Coordinates_that_are_no_degrees_give_a_drawing_and_no_lengths()
    {
        var read = Read("NODES (\n A ( 10 20 )\n B ( 400 30 )\n)\nLINKS (\n L ( A B )\n)");
        Assert.Equal(new Node { Id = "A", X = 10, Y = 20 }, read.Instance.Network.Nodes[0]);
        Assert.Equal("A-B", read.Links());
    }

    [Theory]
    [InlineData("source 0 target 1")]
    [InlineData("source 1 target 0")]
    public void Gml_with_a_repeated_label_and_a_repeated_edge_has_two_nodes_and_two_links(string second)
    {
        var read = Read($"""graph [ node [ id 0 label "X" ] node [ id 1 label "X" ] edge [ source 0 target 1 ] edge [ {second} ] ]""");
        Assert.Equal("X#0 X#1", read.Nodes());
        Assert.Equal(2, read.Instance.Network.Links.Count);
        read.AssertNotes("share a label were renamed");
    }

    [Theory]
    [InlineData("links")]
    [InlineData("edges")]
    public void Node_link_json_has_its_links_under_either_key(string key) =>
        Assert.Equal("A-B", Read($$"""{"nodes": [{"id": "A"}, {"id": "B"}], "{{key}}": [{"source": "A", "target": "B"}]}""").Links());

    [Fact]
    public void Node_link_json_with_its_links_under_neither_key_is_refused() =>
        Assert.Contains("\"links\" or \"edges\"",
            Refusal("""{"nodes": [{"id": "A"}, {"id": "B"}], "arcs": [{"source": "A", "target": "B"}]}"""));

    [Theory]
    [InlineData("\"weight\": 3", 3)]
    [InlineData("\"weight\": 3, \"length\": 0", 0)]
    [InlineData("\"length_m\": 2500, \"weight\": 3", 2.5)]
    public void A_weight_is_a_length_only_for_want_of_one(string attributes, double km) =>
        Assert.Equal($"A-B:{km}",
            Read($$"""{"nodes": [{"name": "A"}, {"name": "B"}], "links": [{"source": 0, "target": 1, {{attributes}} }]}""").Links());

    [Fact]
    public void A_graph_that_says_it_has_no_parallel_edges_loses_a_repeated_one()
    {
        const string Edges =
            """[{"source": 1, "target": 2}, {"source": 2, "target": 3}, {"source": 3, "target": 1}, {"source": 2, "target": 1}]""";
        Assert.Equal("1-2 2-3 3-1", Read($$"""{"multigraph": false, "nodes": [1, 2, 3], "links": {{Edges}} }""").Links());
        Assert.Equal("1-2 2-3 3-1 2-1", Read($$"""{"multigraph": true, "nodes": [1, 2, 3], "links": {{Edges}} }""").Links());
    }

    [Fact]
    public void Gnpy_spans_in_km_and_m_make_one_link() =>
        Assert.Equal("A-B:160", Read(Gnpy("A f1 amp f2 B", ("f1", 80, "km"), ("f2", 80000, "m"))).Links());

    [Fact]
    public void Parallel_one_way_fibres_are_paired_by_length_with_a_note()
    {
        var read = Read(Gnpy("A f1 B, A f2 B, B f3 A, B f4 A", ("f1", 80, "km"), ("f2", 95, "km"), ("f3", 95, "km"), ("f4", 80, "km")));
        Assert.Equal("A-B:80 A-B:95", read.Links());
        read.AssertNotes("pairing of parallel one-way fibres was inferred");
    }

    [Fact]
    public void The_fibre_from_a_transceiver_to_its_roadm_is_no_link()
    {
        var request = Text("""{"path-request": [{"request-id": 1, "source": "trx", "destination": "B"}]}""");
        var read = Read(Gnpy("trx patch A f1 B", ("patch", 5, "km"), ("f1", 80, "km")), new ReadOptions { Demands = request });
        Assert.Equal(("A-B:80", "A-B*1"), (read.Links(), read.Demands()));
    }

    [Fact]
    public void Gnpy_requests_keep_the_constraints_that_have_a_counterpart_and_note_the_rest()
    {
        var read = InstanceReader.Read(Sample("gnpy-network.json"), new ReadOptions { Demands = Sample("gnpy-services.json"), Rate = 100 });
        Assert.Equal(TwoDemands, read.Demands());
        Assert.Equal(["Hamburg"], read.Instance.Demands[0].Via);
        Assert.Equal(["L1"], read.Instance.Demands[1].AvoidLinks);
        read.AssertNotes("booster in request 1", "loose hops", "fixed frequency slots", "kept apart (synchronization)");
    }

    [Fact]
    public void The_first_net2plan_schema_numbers_its_records_by_position()
    {
        var read = Read("""
            <network><physicalTopology><node name="A"/><node name="B"/><node name="C"/>
            <link originNodeId="0" destinationNodeId="1" linkLengthInKm="5"/>
            <link originNodeId="1" destinationNodeId="2" linkLengthInKm="6"/></physicalTopology>
            <demandSet><demandEntry ingressNodeId="2" egressNodeId="0" offeredTrafficInErlangs="1"/></demandSet>
            <srgInfo><srg><node id="2"/></srg></srgInfo></network>
            """);
        Assert.Equal(("A-B:5 B-C:6", "C-A*1", true), (read.Links(), read.Demands(), read.Instance.OneWay));
        Assert.Equal(["L1"], Assert.Single(read.Instance.Network.RiskGroups).Links);
    }

    [Fact]
    public void A_tapi_link_may_end_inside_a_node() => Assert.Equal("A-B", Read("""
        {"topology-context": {"topology": [{"uuid": "top", "node": [{"uuid": "A", "encap-topology": {"topology-uuid": "in"}},
            {"uuid": "B"}],
          "link": [{"uuid": "l", "node-edge-point": [{"node-uuid": "A1"}, {"node-uuid": "B"}]}]},
              {"uuid": "in", "node": [{"uuid": "A1"}]}]}}
        """).Links());

    [Theory]
    [InlineData("3\n2\n1 2 10\n2 3 20", "1 2 3", "1-2:10 2-3:20")]
    [InlineData("4 2\n0 1 10\n1 2 20", "0 1 2 3", "0-1:10 1-2:20")]
    [InlineData("3 2\n1 2\n2 3", "1 2 3", "1-2 2-3")]
    [InlineData("1 2\n2 3\n3 1", "1 2 3", "1-2 2-3 3-1")]
    [InlineData("0\t1\t10\n1\t0\t12\n1\t2\t20\n2\t1\t20", "0 1 2", "0-1:12 1-2:20")]
    [InlineData("A,B,80\nA,B,95", "A B", "A-B:80 A-B:95")]
    [InlineData("S,T\nT,U", "S T U", "S-T T-U")]
    [InlineData("a b 1,5\nb c 2", "a b c", "a-b:1.5 b-c:2")]
    public void Edge_lists_come_with_or_without_counts_and_with_each_link_once_or_twice(string text, string nodes, string links) =>
        Assert.Equal((nodes, links), (Read(text).Nodes(), Read(text).Links()));

    [Fact]
    public void Min_rwa_requests_are_one_way_and_repeats_become_counts()
    {
        var read = InstanceReader.Read(Sample("min-rwa.txt"));
        Assert.Equal(("0-1 1-2 2-3 3-0 0-2", "0-2*3 1-3*1", true), (read.Links(), read.Demands(), read.Instance.OneWay));
    }

    [Theory]
    [InlineData("""{"elements": [{"uid": "a", "type": "Transceiver"}], "connections": []}""", "no fibre network")]
    [InlineData("""{"network": [{"network-id": "otn", "node": [{"node-id": "x", "node-type": "TPDR"}]}]}""", "no fibre network")]
    [InlineData("source,target,count\nA,B,2", "no fibre network, only demands (1)")]
    [InlineData("<context xmlns=\"urn:onf:otcc:yang:tapi-common\"/>", "TAPI context in XML")]
    [InlineData("<html><body/></html>", "format is not known")]
    [InlineData("3\n3\n1 2 10\n2 3 20", "in:1: the header promises 3 links")]
    [InlineData("2 2 5\n0 1\n1 0\n0 1", "in:1: the first line promises 2 arcs and 5 requests")]
    [InlineData("graph [\n node [ id 0 ]\n edge [ source 0 target 7 ]\n]", "in:3: a link ends at \"7\"")]
    public void A_file_that_cannot_serve_says_why(string text, string message) => Assert.Contains(message, Refusal(text));

    /// <summary>Chains of elements. A and B are ROADMs.</summary>
    private static string Gnpy(string chains, params (string Uid, double Length, string Unit)[] fibres)
    {
        var lines = chains.Split(", ").Select(chain => chain.Split(' ')).ToList();
        var others = lines.SelectMany(line => line).Except(fibres.Select(fibre => fibre.Uid))
            .Select(uid => (Uid: uid, Type: uid switch { "A" or "B" => "Roadm", "trx" => "Transceiver", _ => "Edfa" }))
            .Select(element => $$"""{"uid": "{{element.Uid}}", "type": "{{element.Type}}"}""");
        var spans = fibres.Select(fibre =>
            $$"""{"uid": "{{fibre.Uid}}", "type": "Fiber", "params": {"length": {{fibre.Length}}, "length_units": "{{fibre.Unit}}"} }""");
        var connections = lines.SelectMany(line =>
            line.Zip(line.Skip(1), (from, to) => $$"""{"from_node": "{{from}}", "to_node": "{{to}}"}"""));
        return $$"""{"elements": [{{string.Join(',', others.Concat(spans))}}], "connections": [{{string.Join(',', connections)}}]}""";
    }
}
