using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Waveplan.Core;
using static Waveplan.Formats.Tests.Inputs;

namespace Waveplan.Formats.Tests;

/// <summary>
/// Damaged files give a valid instance or clean errors, and nothing else. WAVEPLAN_MUTATIONS sets the rounds for a longer run.
/// </summary>
public sealed partial class MutationTests
{
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(1);
    private static readonly string[] OfDemands = ["demands.csv", "matrix.csv", "gnpy-services.json"];
    private static readonly string[] OfTables = ["nodes.csv", "risk-groups.csv"];

    private static readonly string[] Awkward =
    [
        "", "0", "-1", "1.5", "1e999", "2147483647", "-2147483648", "NaN", "null", "true", "[]", "{}", "[null]", "\"\"", "\" \"",
        "\"\\ud800\"", "\"\\uffff\"", "1,234", "Berlin", "node", "link",
        "[", "]", "{", "}", "(", ")", "<", "\"", ",", ";", "#", "\n", "\t", "&#0;", "&#xD800;", "&x;", "\uFFFE",
    ];

    public static TheoryData<string> Samples =>
        [.. Directory.GetFiles(SampleFolder).Select(Path.GetFileName).Order(), "gnpy.xlsx", "plan.json"];

    private static int Rounds => int.TryParse(Environment.GetEnvironmentVariable("WAVEPLAN_MUTATIONS"), out var rounds) ? rounds : 200;

    [Theory]
    [MemberData(nameof(Samples))]
    public Task A_damaged_sample_gives_only_clean_errors(string name) =>
        DamageAsync(name == "plan.json"
            ? new InputFile(name, Written(output => NativeJson.Write(WriterTests.ProtectedPlan("A"), output))) : Sample(name));

    [Fact]
    public Task A_damaged_old_workbook_gives_only_clean_errors() =>
        DamageAsync(new InputFile("old.xls", File.ReadAllBytes(Folders.Reference("real-files/gnpy-workbook/testService.xls"))));

    [Theory]
    [InlineData(65_537)]
    [InlineData(int.MaxValue)]
    public void An_old_workbook_that_claims_more_rows_than_it_can_hold_is_refused_unread(int rows)
    {
        var content = File.ReadAllBytes(Folders.Reference("real-files/gnpy-workbook/testService.xls"));
        var dimensions = content.AsSpan().IndexOf<byte>([0x00, 0x02, 0x0E, 0x00]);
        BitConverter.TryWriteBytes(content.AsSpan(dimensions + 8), rows);

        var refusal = Assert.Throws<InvalidInputException>(() => InstanceReader.Read(new InputFile("old.xls", content)));
        Assert.Contains("claims more rows", refusal.Message);
    }

    private static async Task DamageAsync(InputFile sample)
    {
        for (var seed = 0; seed < Rounds; seed++)
        {
            var random = new SeededRandom(seed);
            var content = sample.Content.ToArray();
            for (var changes = 1 + random.Next(3); changes > 0; changes--)
            {
                content = sample.Name.EndsWith(".xls", StringComparison.Ordinal) ? Flip(content, random) : Mutate(content, random);
            }

            var failure = await Record.ExceptionAsync(() =>
                Task.Run(() => ReadAndCheck(sample with { Content = content }, random)).WaitAsync(Hang));
            Assert.True(failure is null or InvalidInputException { Errors.Count: > 0 }, $"seed {seed}: {failure}");
        }
    }

    private static void ReadAndCheck(InputFile file, SeededRandom random)
    {
        if (file.Name == "plan.json")
        {
            PlanVerifier.Verify(NativeJson.ReadPlan(file));
            return;
        }

        var options = new ReadOptions { Direction = (Direction)random.Next(3), Rate = random.Next(4) == 0 ? 100 : null };
        var read = OfDemands.Contains(file.Name) ? InstanceReader.Read(Sample("gnpy-network.json"), options with { Demands = file })
            : OfTables.Contains(file.Name) ? InstanceReader.Read(Sample("links.csv"), options with { Tables = [file] })
            : InstanceReader.Read(file, options);
        Assert.Equal(read.Instance,
            Instance.Parser.ParseJson(Encoding.UTF8.GetString(Written(output => NativeJson.Write(read.Instance, output)))));
        Assert.Equal(read.Instance.Network.Links.Count, new FibreGraph(read.Instance.Network).LinkCount);
    }

    /// <summary>Most changes keep the syntax whole, so that they reach the reader behind the parser.</summary>
    private static byte[] Mutate(byte[] content, SeededRandom random)
    {
        if (content is [(byte)'P', (byte)'K', ..])
        {
            return random.Next(8) == 0 ? Flip(content, random) : MutatePart(content, random);
        }

        var text = Encoding.UTF8.GetString(content);
        var pieces = (random.Next(3) switch { 0 => Words(), 1 => Values(), _ => Lines() }).Matches(text);
        if (pieces.Count == 0 || random.Next(10) == 0)
        {
            return random.Next(2) == 0 ? Flip(content, random) : content[..random.Next(content.Length + 1)];
        }

        var piece = pieces[random.Next(pieces.Count)];
        var replacement = random.Next(4) switch
        {
            0 => piece.Value + piece.Value,
            1 => Awkward[random.Next(Awkward.Length)],
            _ => pieces[random.Next(pieces.Count)].Value,
        };
        return Encoding.UTF8.GetBytes(text[..piece.Index] + replacement + text[(piece.Index + piece.Length)..]);
    }

    private static byte[] MutatePart(byte[] workbook, SeededRandom random)
    {
        var copy = new MemoryStream();
        copy.Write(workbook);
        try
        {
            using var package = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true);
            using var part = package.Entries[random.Next(package.Entries.Count)].Open();
            var changed = Mutate(Written(part.CopyTo), random);
            part.SetLength(0);
            part.Write(changed);
        }
        catch (Exception damaged) when (damaged is InvalidDataException or IOException or ArgumentException)
        {
            return workbook;
        }

        return copy.ToArray();
    }

    private static byte[] Flip(byte[] content, SeededRandom random)
    {
        if (content.Length > 0)
        {
            content[random.Next(content.Length)] = (byte)random.Next(256);
        }

        return content;
    }

    [GeneratedRegex(@"[\w.-]+")]
    private static partial Regex Words();

    [GeneratedRegex("""(?<=: )("[^"]*"|[\w.]+|\[[^\[\]]*\]|\{[^{}]*\})|"[^"]*"|[\w.]+""")]
    private static partial Regex Values();

    [GeneratedRegex(".*\n|<[^<>]*/>")]
    private static partial Regex Lines();
}
