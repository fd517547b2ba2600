using System.IO.Compression;
using System.Text;
using CsCheck;
using Waveplan.Core;
using static Waveplan.Formats.Tests.Inputs;

namespace Waveplan.Formats.Tests;

public sealed class WriterTests
{
    /// <summary>One lightpath from the named node to B, whose backup changes its wavelength at C, and one unserved.</summary>
    internal static Plan ProtectedPlan(string source)
    {
        var instance = Sketch.Of("A-B:80 A-C:50 C-B:45.5", "A-B*2");
        var links = instance.Network.Links;
        instance.Network.Nodes[0].Id = links[0].Source = links[1].Source = instance.Demands[0].Source = source;
        instance.Network.Nodes[2].Converter = true;
        var lightpath = new Lightpath
        {
            Demand = "D1",
            Working = new Route { Nodes = { source, "B" }, Links = { "L1" }, Wavelengths = { 1 } },
            Backup = new Route { Nodes = { source, "C", "B" }, Links = { "L2", "L3" }, Wavelengths = { 36, 96 } },
        };
        return new Plan
        {
            Status = Status.Feasible,
            Objective = 3,
            Lightpaths = { lightpath },
            Unserved = { new Unserved { Demand = "D1", Count = 1, Reason = Reason.NoSpectrum } },
            Statistics = { ["moves"] = 2.5 },
            Task = new PlanningTask { Protect = new ProtectTask() },
            Instance = instance,
        };
    }

    [Fact]
    public void A_plan_table_has_a_row_for_each_lightpath_with_its_frequencies() => Assert.Equal(
        "\uFEFFlightpath,demand,source,target,wavelength,frequency_thz,hops,km,nodes,links,"
        + "backup_wavelength,backup_frequency_thz,backup_hops,backup_km,backup_nodes,backup_links\r\n"
        + "1,D1,A,B,1,191.35,1,80,\"A; B\",L1,\"36; 96\",\"193.1; 196.1\",2,95.5,\"A; C; B\",\"L2; L3\"\r\n",
        Encoding.UTF8.GetString(Csv("A").Content.Span));

    [Theory]
    [InlineData("=SUM(A1)")]
    [InlineData("+1")]
    [InlineData("-1+2")]
    [InlineData("@cmd")]
    [InlineData("'=quoted")]
    public void A_name_stays_text_in_a_spreadsheet(string name)
    {
        Assert.Contains($",'{name},B,", Encoding.UTF8.GetString(Csv(name).Content.Span));
        Assert.Equal(name, Cells(Csv(name))[0][2]);

        var workbook = Written(output => PlanTable.WriteExcel(ProtectedPlan(name), output));
        using var package = new ZipArchive(new MemoryStream(workbook));
        var sheet = new StreamReader(package.GetEntry("xl/worksheets/sheet1.xml").Open()).ReadToEnd();
        Assert.DoesNotContain("<f>", sheet);
        Assert.Contains($"<t>{name}</t>", System.Net.WebUtility.HtmlDecode(sheet).Replace(" xml:space=\"preserve\"", ""));
    }

    [Fact]
    public void A_workbook_has_the_rows_of_the_csv_file_and_a_sheet_of_unserved_demands()
    {
        var rows = Cells(new InputFile("plan.xlsx", Written(output => PlanTable.WriteExcel(ProtectedPlan("A"), output))));
        Assert.Equal(Cells(Csv("A"))[0], rows[0]);
        Assert.Equal(["D1", "1", "REASON_NO_SPECTRUM"], rows[1]);
    }

    [Fact]
    public void A_gml_label_with_entities_survives_conversion_and_export()
    {
        const string Name = "R&D \"1\"";
        var instance = Read("""graph [ node [ id 0 label "R&amp;D &quot;1&quot;" ] node [ id 1 ] edge [ source 0 target 1 ] ]""").Instance;
        Assert.Equal(Name, instance.Network.Nodes[0].Id);
        Assert.Equal(instance, InstanceReader.Read(new InputFile("out", Written(output => NativeJson.Write(instance, output)))).Instance);
        Assert.Equal(instance, ThroughGraphMl(instance));
        Assert.Equal(Name, Cells(Csv(Name))[0][2]);
    }

    [Fact]
    public void GraphMl_gives_the_same_network_back() => Gen.Int[0, 10_000].Sample(seed =>
    {
        var instance = Sketch.Random(seed, nodes: 4, chords: 6, demands: 0, wavelengths: 8).WithEveryRule(seed);
        instance.Network.RiskGroups.Clear();
        instance.Network.RiskGroups.Add(new RiskGroup { Id = "north; 50%25 <duct>", Links = { "L1", "L3" } });
        Assert.Equal(instance, ThroughGraphMl(instance));
    });

    [Fact]
    public void A_name_that_xml_cannot_hold_is_refused() =>
        Assert.Throws<InvalidInputException>(() => GraphMlWriter.Write(ProtectedPlan("A\u0001").Instance, Stream.Null));

    private static Instance ThroughGraphMl(Instance instance) =>
        InstanceReader.Read(new InputFile("out", Written(output => GraphMlWriter.Write(instance, output)))).Instance;

    private static InputFile Csv(string source) => new("plan.csv", Written(output => PlanTable.WriteCsv(ProtectedPlan(source), output)));

    /// <summary>The rows under each sheet's header.</summary>
    private static List<string[]> Cells(InputFile file)
    {
        using var source = new Source(file, encoding: null, new Findings());
        return [.. source.Sheets.SelectMany(sheet => sheet.Rows.Skip(1)).Select(row => row.Cells)];
    }
}
