using System.Text;
using static Waveplan.Formats.Tests.Inputs;

namespace Waveplan.Formats.Tests;

/// <summary>Tables as people save them.</summary>
public sealed class TableTests
{
    private const string Clean = "from,to,km\nKöln,Bonn,30.5\nBonn,Trier,1140\n";
    private const string CleanLinks = "Köln-Bonn:30.5 Bonn-Trier:1140";

    [Theory]
    [InlineData("from;to;km\r\nKöln;Bonn;30,5\r\nBonn;Trier;1.140\r\n")]
    [InlineData("sep=;\nFROM;TO;KM\nKöln;Bonn;30,5\nBonn;Trier;1 140")]
    [InlineData("A-end\tZ-end\tLength (km)\rKöln\tBonn\t30.5\rBonn\tTrier\t1,140")]
    [InlineData("Fibre plant, 2026,,\nLinks\n,,\n src , dst , distance \n\n"
        + " Köln , \"Bonn\" , \"30,5\" \n,,\nBonn\u00A0,Trier,1140,,\nTotal,,1170.5")]
    [InlineData("# our links\nsource target length\nKöln Bonn 30.5 # leased\nBonn Trier 1140")]
    [InlineData(",Length [m],Node Z,Node A,owner\n,30500,Bonn,Köln,us\n,1140 km,Trier,BONN,them")]
    [InlineData("node1|node2|dist\nKöln|Bonn|30.5\nnode1|node2|dist\nBonn|Trier|1.14e3")]
    [InlineData("from,to,km\nKöln,Bonn,30.5\nBonn,Köln,30.5\nBonn,Trier,1140\nTrier,Bonn,1140")]
    [InlineData("```csv\nfrom,to,km\nKöln,Bonn,30.5\nBonn.,Trier,1140\n```\n")]
    public void An_untidy_table_equals_a_clean_one(string text) => Assert.Equal(CleanLinks, Read(text).Links());

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void Any_usual_encoding_is_read(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] content = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)];
        Assert.Equal(CleanLinks, InstanceReader.Read(new InputFile("in", content)).Links());
    }

    [Fact]
    public void A_stray_byte_does_not_spoil_the_other_letters() => Assert.Equal(
        "Köln-Münster Köln-Düren",
        InstanceReader.Read(new InputFile("in", (byte[])[.. "from,to\nKöln,Münster\nKöln,D"u8, 0xFC, .. "ren"u8])).Links());

    [Theory]
    [InlineData("KÖLN")]
    [InlineData("Ko\u0308ln")]
    [InlineData("\uFF2Böln.")]
    public void A_name_typed_in_two_ways_is_one_node_or_risk_group(string typed)
    {
        var read = Read($"from,to,duct\nKöln,A,Köln\n{typed},B,{typed}\nA,B,");
        Assert.Equal("Köln-A Köln-B A-B", read.Links());
        Assert.Equal(["L1", "L2"], Assert.Single(read.Instance.Network.RiskGroups).Links);
        read.AssertNotes($"{typed} as Köln");
    }

    [Fact]
    public void A_word_in_a_matrix_is_named() =>
        Assert.Contains("demands.csv:2: the traffic is \"lots\"",
            Assert.Single(Errors(() => ReadDemands(",Berlin,Köln\nBerlin,0,lots\nKöln,1,0"))));

    [Fact]
    public void A_guessed_code_page_is_noted_and_can_be_set()
    {
        var file = new InputFile("in", CodePagesEncodingProvider.Instance.GetEncoding(1250).GetBytes("from,to\nŁódź,Kraków"));
        InstanceReader.Read(file).AssertNotes("line 2 is not UTF-8");
        Assert.Equal("Łódź-Kraków", InstanceReader.Read(file, new ReadOptions { Encoding = "windows-1250" }).Links());
    }

    [Theory]
    [InlineData("from;to;km\nA;B;1.234", "in:2: the length is \"1.234\", which may mean 1.234 or 1234")]
    [InlineData("from,to,km\nA,B,\"1,234\"", "in:2: the length is \"1,234\", which may mean 1234 or 1.234")]
    [InlineData("from,to,km\nA,B,30,5", "in:2: the row has 4 cells, but the header has 3")]
    [InlineData("from,to,km\nA,B,far", "in:2: the length is \"far\", which is not a number")]
    [InlineData("from,to,km,length\nA,B,1,2", "in:1: the columns \"km\" and \"length\" mean the same")]
    [InlineData("from,to,km\nA,B,1\n\"B,C,2\nC,D,3", "in:3: a double quote opens a cell")]
    [InlineData("here,there,km\nA,B,1\nB,C,2", "A table needs a header row")]
    [InlineData("here,there\nA,B\nB,C", "in:1: \"here,there\" is neither a known header nor a link")]
    [InlineData("hello world", "the format is not known")]
    public void An_ambiguous_table_names_the_cause(string text, string message) => Assert.Contains(message, Refusal(text));

    [Fact]
    public void Ducts_that_are_given_by_their_ends_hold_the_links_between_them()
    {
        var read = WithTable("from,to,km\nA,B,1\nB,C,2\nB,C,3\nC,A,4", "Duct,From,To\nx,b,A\nx,C,B");

        Assert.Equal("A-B:1 B-C:2 B-C:3 C-A:4", read.Links());
        Assert.Equal(["L1", "L2", "L3"], Assert.Single(read.Instance.Network.RiskGroups).Links);
        Assert.Equal("A-B:1", InstanceReader.Read(Workbook(("Ducts", "duct|from|to\nx|B|A"), ("Links", "from|to|km\nA|B|1"))).Links());
    }

    [Theory]
    [InlineData("from,to,km\nB,A,5", "links were added beside others with the same ends: B-A")]
    [InlineData("duct,from,to\nx,A,C", "links were added: A-C")]
    [InlineData("site,converter\nMunich,yes", "nodes that the network lacked were added: Munich")]
    public void What_a_table_adds_to_a_network_is_noted(string table, string note) =>
        WithTable($"{Sketch.Of("A-B B-C")}", table).AssertNotes(note);

    [Fact]
    public void A_table_adds_to_a_risk_group_of_a_native_file()
    {
        var instance = Sketch.Of("A-B B-C");
        instance.Network.RiskGroups.Add(new RiskGroup { Id = "x", Links = { "L1" } });

        Assert.Equal(["L1", "L2"], Assert.Single(WithTable($"{instance}", "duct,link\nx,L2").Instance.Network.RiskGroups).Links);
    }

    [Fact]
    public void An_unknown_link_of_a_risk_group_has_its_own_line() => Assert.StartsWith(
        "table.csv:4: no link \"F88\"", Assert.Single(Errors(() => WithTable("from,to\nA,B\nB,C", "duct,link\nx,L1\ny,L2\nx,F88"))));

    [Theory]
    [InlineData("volume", "400G", 4)]
    [InlineData("volume", "1.2 Tb/s", 12)]
    [InlineData("volume", "100GbE", 1)]
    [InlineData("volume", "200000 Mbps", 2)]
    [InlineData("Mb/s", "300", 3)]
    public void A_volume_may_have_a_unit(string column, string cell, int count) => Assert.Equal(
        $"Berlin-Köln*{count}", ReadDemands($"from,to,{column}\nBerlin,Köln,{cell}", new ReadOptions { Rate = 100 }).Demands());

    [Fact]
    public void An_unknown_node_is_sought_in_the_file_that_lists_the_nodes() => Assert.Equal(
        ["in:2: no node \"Ulm\" in sites.csv. That table must list every node."],
        Errors(() => Read("from,to\nBonn,Ulm", new ReadOptions { Tables = [Text("site\nBonn\nTrier", "sites.csv")] })));

    [Fact]
    public void Two_rows_with_the_same_ends_are_two_links() =>
        Assert.Equal("A-B:80 A-B:95", Read("source,target,km\nA,B,80\nA,B,95").Links());

    [Fact]
    public void A_link_table_gives_every_field_of_a_link()
    {
        var read = Read("link,from,to,km,wavelengths,reserved,duct,ownr\nnorth,A,B,80,40,1 3-5,d1;d2,us\n,B,C,,,,d1,");
        Assert.Equal(new Link { Id = "north", Source = "A", Target = "B", LengthKm = 80, Wavelengths = 40, Reserved = { 1, 3, 4, 5 } },
            read.Instance.Network.Links[0]);
        Assert.Equal(["d1: north L2", "d2: north"],
            read.Instance.Network.RiskGroups.Select(group => $"{group.Id}: {string.Join(' ', group.Links)}"));
        read.AssertNotes("columns were not read: ownr", "some links have no length");
    }

    [Theory]
    [InlineData("links.csv")]
    [InlineData("zoo.gml")]
    public void Further_tables_add_to_a_network(string sample)
    {
        var network = InstanceReader.Read(Sample(sample), new ReadOptions { Tables = [Sample("risk-groups.csv"), Sample("nodes.csv")] })
            .Instance.Network;
        Assert.Equal(new Node { Id = "Köln", Latitude = 50.94, Longitude = 6.96, Converter = true }, network.Nodes[2]);
        Assert.Equal(["L1 L5", "L2 L3"], network.RiskGroups.Select(group => string.Join(' ', group.Links)));
    }

    [Fact]
    public void A_workbook_holds_a_table_on_each_sheet()
    {
        var read = InstanceReader.Read(Workbook(
            ("Read me", "Made by the planning team"),
            ("Traffic", "From|To|Wavelengths\n1|Gamma|2"),
            ("Sites", "Sites\n\nID|Name|Lat|Lon\n1|Alpha|50|7\n2|Beta|51|7\n3|Gamma|51|8"),
            ("Fibres", "|A-end|Z-end|km\n|1|2|1.234\n|Beta|Gamma|80,5")));
        Assert.Equal(("1-2:1.234 2-3:80.5", "1-3*2"), (read.Links(), read.Demands()));
        read.AssertNotes("sheets with no known header were not read: Read me");
    }

    [Fact]
    public void An_error_in_a_workbook_names_sheet_and_row() => Assert.StartsWith(
        "book.xlsx[Links]:4: ", Assert.Single(Errors(() => InstanceReader.Read(Workbook(("Links", "from|to|km\nA|B|1\n\nB|C|-2"))))));

    [Fact]
    public void A_demand_table_gives_every_field_of_a_demand() => Assert.Equal(
        new Demand
        {
            Id = "gold",
            Source = "Berlin",
            Target = "Köln",
            Count = 2,
            MaxKm = 900,
            Via = { "Hamburg" },
            AvoidNodes = { "München" },
            AvoidLinks = { "L5", "L4" }
        },
        Assert.Single(ReadDemands("demand,src,dst,qty,max km,via,avoid nodes,avoid links\ngold,berlin,KÖLN,2,900,hamburg,München,L5;L4")
            .Instance.Demands));

    [Theory]
    [InlineData(",Berlin,Hamburg,Köln\nBerlin,0,2,\nHamburg,,-,1\nKöln,,,0", null, "Berlin-Hamburg*2 Hamburg-Köln*1")]
    [InlineData("Plan\nfrom/to;Berlin;Köln;Total\nBerlin;0;150,5;150,5\nKöln;0;0;0\nTotal;0;150,5;150,5", 100.0, "Berlin-Köln*2")]
    [InlineData(",Hamburg,Köln\nBerlin,2,0\nHamburg,,1", null, "Berlin-Hamburg*2 Hamburg-Köln*1")]
    [InlineData("Gb/s,Berlin,Köln\nBerlin,0,10\nKöln,0,0", null, "Berlin-Köln*1")]
    [InlineData("0 1 0 0\n0 0 2 0\n0 0 0 0\n0 0 0 0", null, "Berlin-Hamburg*1 Hamburg-Köln*2")]
    [InlineData("Berlin,Köln,4\nKöln,Hamburg", null, "Berlin-Köln*4 Köln-Hamburg*1")]
    [InlineData("from,to,demand\nBerlin,Köln,0.3\nBerlin,Hamburg,0", 0.1, "Berlin-Köln*3")]
    public void Traffic_comes_as_a_matrix_or_a_list(string text, double? rate, string demands) =>
        Assert.Equal(demands, ReadDemands(text, new ReadOptions { Rate = rate }).Demands());

    [Fact]
    public void A_matrix_may_number_its_nodes() => Assert.Equal(
        "1-2*3 2-3*1", InstanceReader.Read(Sample("edges.txt"), new ReadOptions { Demands = Text("node,1,2,3\n1,0,3,0\n2,0,0,1\n3,0,0,0") })
            .Demands());

    [Fact]
    public void Every_fault_of_every_file_comes_at_once_with_its_line() => Assert.Equal(
        [
            "in:3: the length of link \"L1\" is -4. It must be from 0 to 1000000.",
            "demands.csv:2: no node \"Frankfort\" in in. Did you mean \"Frankfurt\"?",
            "demands.csv:4: the count is \"1.5\". It must be a whole number.",
            "demands.csv:4: the demand id \"a\" is used twice. Give each demand its own.",
        ],
        Errors(() => Read("\nfrom,to,km\nFrankfurt,Bonn,-4",
            new ReadOptions { Demands = Text("id,from,to,count\na,Frankfort,Bonn,1\n\na,Bonn,Frankfurt,1.5", "demands.csv") }))
            .OrderBy(error => error[0] == 'd'));

    private static ReadResult WithTable(string network, string table) =>
        Read(network, new ReadOptions { Tables = [Text(table, "table.csv")] });
}
