using System.Text;
using SpreadCheetah;
using Waveplan.Core;

namespace Waveplan.Formats.Tests;

/// <summary>Files for tests, and short forms of what was read from them. Every sample holds the same four cities.</summary>
internal static class Inputs
{
    public const string FourCities = "Berlin-Hamburg:289.5 Hamburg-Köln:425 Köln-München:575.25 München-Berlin:1085.5 Berlin-Köln:573";

    public static string SampleFolder => Path.Combine(Folders.Repository, "tests", "Formats.Tests", "Samples");

    public static InputFile Sample(string name) =>
        name == "gnpy.xlsx" ? GnpyWorkbook() : new(name, File.ReadAllBytes(Path.Combine(SampleFolder, name)));

    public static InputFile Text(string content, string name = "in") => new(name, Encoding.UTF8.GetBytes(content));

    public static ReadResult Read(string content, ReadOptions options = null) => InstanceReader.Read(Text(content), options);

    /// <summary>The four cities' links with these demands.</summary>
    public static ReadResult ReadDemands(string content, ReadOptions options = null) =>
        InstanceReader.Read(Sample("links.csv"), (options ?? new ReadOptions()) with { Demands = Text(content, "demands.csv") });

    public static string[] Errors(Func<object> read) =>
        [.. Assert.Throws<InvalidInputException>(read).Errors.Select(error => error.ToString())];

    public static string Refusal(string content) => Assert.Single(Errors(() => Read(content)));

    public static string Links(this ReadResult read) =>
        string.Join(' ',
            read.Instance.Network.Links.Select(link => $"{link.Source}-{link.Target}{(link.HasLengthKm ? $":{link.LengthKm}" : "")}"));

    public static string Demands(this ReadResult read) =>
        string.Join(' ', read.Instance.Demands.Select(demand => $"{demand.Source}-{demand.Target}*{demand.Lightpaths()}"));

    public static string Nodes(this ReadResult read) => string.Join(' ', read.Instance.Network.Nodes.Select(node => node.Id));

    public static void AssertNotes(this ReadResult read, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, string.Join('\n', read.Notes)));

    public static byte[] Written(Action<Stream> write)
    {
        var output = new MemoryStream();
        write(output);
        return output.ToArray();
    }

    /// <summary>A workbook whose sheets are lines of cells parted by bars. A cell that is a number is stored as one.</summary>
    public static InputFile Workbook(params (string Name, string Rows)[] sheets)
    {
        return new InputFile("book.xlsx", Written(output => WriteAsync(output).GetAwaiter().GetResult()));

        async Task WriteAsync(Stream output)
        {
            await using var workbook = await Spreadsheet.CreateNewAsync(output);
            foreach (var (name, rows) in sheets)
            {
                await workbook.StartWorksheetAsync(name);
                foreach (var row in rows.Split('\n'))
                {
                    await workbook.AddRowAsync(Array.ConvertAll(
                        row.Split('|'), cell =>
                            !cell.Contains(',') && double.TryParse(cell, out var number) ? new DataCell(number) : new DataCell(cell)));
                }
            }

            await workbook.FinishAsync();
        }
    }

    private static InputFile GnpyWorkbook() => Workbook(
        ("Nodes", "Four cities\n\nCity|Latitude|Longitude|Type\nBerlin|52.52|13.4|ROADM\nHamburg|53.55|9.99|ROADM\n"
            + "Bremen|53.08|8.8|ILA\nKöln|50.94|6.96\nMünchen|48.14|11.58|ROADM"),
        ("Links", "||east||west\nNode A|Node Z|Distance (km)|lineic att|Distance (km)\n"
            + "Berlin|Hamburg|289.5\nHamburg|Bremen|125\nKöln|Bremen|300\n"
            + "Köln|München|570|0.2|575.25\nMünchen|Berlin|1085.5\nBerlin|Köln|573"),
        ("Service", "route id|Source|Destination|routing: disjoint from|routing: path|routing: is loose?|path bandwidth\n"
            + "1|Berlin|Köln|2|Hamburg|no|250\n2|Hamburg|München||Bremen||100"));
}
