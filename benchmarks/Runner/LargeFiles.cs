using System.IO.Compression;
using System.Text;
using SpreadCheetah;

namespace Waveplan.Benchmarks;

/// <summary>
/// One network of any size in each format: a ring with a chord at every node, and four demands for each node where they fit.
/// </summary>
internal static class LargeFiles
{
    public static IEnumerable<(string Name, Func<int, byte[]> Make)> Formats =>
    [
        ("native.json", n => Text($$"""{"network": {{JsonGraph(n)}}, "demands": [{{Demands(n, JsonRecord)}}]}""")),
        ("node-link.json", n => Text(JsonGraph(n))),
        ("gnpy.json", Gnpy),
        ("rfc8345.json", Ietf),
        ("tapi.json", Tapi),
        ("sndlib.txt", SndlibNative),
        ("sndlib.xml", SndlibXml),
        ("zoo.gml", Gml),
        ("zoo.graphml", GraphMl),
        ("net2plan.n2p", Net2Plan),
        ("min-rwa.txt", n =>
            Text($"{n} {4 * n} {4 * n}\n{Fibres(n, (_, a, b) => $"{a} {b}", "")}\n{Demands(n, (_, a, b) => $"{a} {b}", "")}")),
        ("edges.txt", n => Text(Links(n, (_, a, b) => $"{a} {b} 80", ""))),
        ("links.csv", n => Text($"id;from;to;km\n{Links(n, (id, a, b) => $"L{id};N{a};N{b};80,5", "")}")),
        ("links.xlsx", n => Workbook(n).GetAwaiter().GetResult()),
    ];

    /// <summary>Files past the limits that have nothing to do with the number of nodes.</summary>
    public static IEnumerable<(string Name, Func<byte[]> Make)> PastOtherLimits =>
    [
        ("101-mb.csv", () => Text(new string('\n', 101 << 20))),
        ("one-line.csv", () => Text(new string(',', 90 << 20))),
        ("links.csv", () => Text($"from,to,km\n{Links(1_000_000, (_, a, b) => $"N{a % 9_000},N{b % 9_000},80", "")}")),
        ("demands.csv", () => Text($"from,to,count\n{Demands(1_000_000, (_, a, b) => $"N{a},N{b},1", "")}")),
        ("demands.json", () => Text($$"""{"demands": [{{Demands(400_000, JsonRecord)}}]}""")),
        ("values.json", () => Text($$"""{"links": [], "nodes": [{{string.Concat(Enumerable.Repeat("0,", 45_000_000))}}0]}""")),
        ("nested.json", () => Text(new string('[', 90 << 20))),
        ("nested.graphml", () => Text($"<graphml>{string.Concat(Enumerable.Repeat("<a>", 30 << 20))}")),
        ("nested.gml", () => Text($"graph [ {string.Concat(Enumerable.Repeat("a [", 30 << 20))}")),
        ("unpacks-to-1-gb.xlsx", ZipBomb),
    ];

    private static string JsonGraph(int n) =>
        $$"""{"nodes": [{{Nodes(n, i => $$"""{"id": "N{{i}}"}""")}}], "links": [{{Links(n, JsonRecord)}}]}""";

    private static byte[] SndlibNative(int n) => Text(
        $"NODES (\n{Nodes(n, i => $"N{i} ( {i % 90} {i % 80} )", "")}\n)\n"
        + $"LINKS (\n{Links(n, (id, a, b) => $"L{id} ( N{a} N{b} ) 0 0 0 0 ( )", "")}\n)\n"
        + $"DEMANDS (\n{Demands(n, (id, a, b) => $"D{id} ( N{a} N{b} ) 1 10.0 UNLIMITED", "")}\n)\n");

    private static byte[] SndlibXml(int n) => Text(
        $"<network><networkStructure><nodes>{Nodes(n, i => $"<node id='N{i}'/>", "")}</nodes>"
        + $"<links>{Links(n, SndlibRecord("link"), "")}</links></networkStructure>"
        + $"<demands>{Demands(n, SndlibRecord("demand"), "")}</demands></network>");

    private static byte[] Gml(int n) => Text(
        $"graph [\n{Nodes(n, i => $"node [ id {i} label \"N{i}\" ]", "")}\n"
        + $"{Links(n, (_, a, b) => $"edge [ source {a} target {b} length 80 ]", "")}\n]");

    private static byte[] GraphMl(int n) => Text(
        $"<graphml><graph>{Nodes(n, i => $"<node id='{i}'><data key='label'>N{i}</data></node>", "")}"
        + $"{Links(n, (_, a, b) => $"<edge source='{a}' target='{b}'/>", "")}</graph></graphml>");

    private static byte[] Net2Plan(int n) => Text(
        $"<network>{Nodes(n, i => $"<node id='{i}' name='N{i}' xCoord='{i}' yCoord='0'/>", "")}<layer id='0'>"
        + Fibres(n, (id, a, b) => $"<link id='{id}' originNodeId='{a}' destinationNodeId='{b}' lengthInKm='80'/>", "")
        + Demands(n, (id, a, b) => $"<demand id='{id}' ingressNodeId='{a}' egressNodeId='{b}' offeredTraffic='1'/>", "")
        + "</layer></network>");

    private static byte[] Gnpy(int n) => Text(
        $$"""{"elements": [{{Nodes(n, i => $$"""{"uid": "N{{i}}", "type": "Roadm"}""")}}, """
        + Fibres(n, (id, _, _) => $$"""{"uid": "F{{id}}", "type": "Fiber", "params": {"length": 80} }""") + """], "connections": ["""
        + Fibres(n, (id, a, b) =>
        $$"""{"from_node": "N{{a}}", "to_node": "F{{id}}"}, {"from_node": "F{{id}}", "to_node": "N{{b}}"}""") + "]}");

    private static byte[] Ietf(int n) => Text(
        $$"""{"network": [{"network-id": "ring", "node": [{{Nodes(n, i => $$"""{"node-id": "N{{i}}"}""")}}], "link": ["""
        + Fibres(n, (id, a, b) =>
        $$"""{"link-id": "L{{id}}", "source": {"source-node": "N{{a}}"}, "destination": {"dest-node": "N{{b}}"} }""") + "]}]}");

    private static byte[] Tapi(int n) => Text(
        $$"""{"topology-context": {"topology": [{"uuid": "ring", "node": [{{Nodes(n, i => $$"""{"uuid": "N{{i}}"}""")}}], "link": ["""
        + Links(n, (id, a, b) => $$"""{"uuid": "L{{id}}", "node-edge-point": [{"node-uuid": "N{{a}}"}, {"node-uuid": "N{{b}}"}]}""")
        + "]}]}}");

    private static async Task<byte[]> Workbook(int n)
    {
        var content = new MemoryStream();
        await using var workbook = await Spreadsheet.CreateNewAsync(content);
        await workbook.StartWorksheetAsync("Links");
        await workbook.AddHeaderRowAsync((string[])["from", "to", "km"]);
        foreach (var (a, b) in Pairs(n, 1, 7))
        {
            await workbook.AddRowAsync((DataCell[])[new($"N{a}"), new($"N{b}"), new(80)]);
        }

        await workbook.FinishAsync();
        return content.ToArray();
    }

    private static byte[] ZipBomb()
    {
        var content = new MemoryStream();
        using (var package = new ZipArchive(content, ZipArchiveMode.Create))
        {
            using var part = package.CreateEntry("xl/workbook.xml").Open();
            var blanks = Text(new string(' ', 1 << 20));
            for (var megabyte = 0; megabyte < 1024; megabyte++)
            {
                part.Write(blanks);
            }
        }

        return content.ToArray();
    }

    private static string JsonRecord(int id, int a, int b) => $$"""{"id": "R{{id}}", "source": "N{{a}}", "target": "N{{b}}"}""";

    private static Func<int, int, int, string> SndlibRecord(string kind) => (id, a, b) =>
        $"<{kind} id='R{id}'><source>N{a}</source><target>N{b}</target></{kind}>";

    private static string Nodes(int n, Func<int, string> write, string comma = ",") =>
        string.Join($"{comma}\n", Enumerable.Range(0, n).Select(write));

    private static string Links(int n, Func<int, int, int, string> write, string comma = ",") => Records(Pairs(n, 1, 7), write, comma);

    private static string Fibres(int n, Func<int, int, int, string> write, string comma = ",") =>
        Records(Pairs(n, 1, n - 1, 7, n - 7), write, comma);

    private static string Demands(int n, Func<int, int, int, string> write, string comma = ",") =>
        Records(Pairs(n, 2, 3, 5, 11), write, comma);

    private static IEnumerable<(int, int)> Pairs(int n, params int[] steps) =>
        Enumerable.Range(0, n).SelectMany(i => steps.Select(step => (i, (i + step) % n)));

    private static string Records(IEnumerable<(int A, int B)> pairs, Func<int, int, int, string> write, string comma) =>
        string.Join($"{comma}\n", pairs.Select((pair, id) => write(id, pair.A, pair.B)));

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);
}
