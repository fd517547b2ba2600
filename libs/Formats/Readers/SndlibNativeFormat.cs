using System.Text.RegularExpressions;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>SNDlib's native text: sections in round brackets, with one node, link or demand to a line.</summary>
internal sealed partial class SndlibNativeFormat : IFormat
{
    public const string CapacityNote = "link capacities, modules and costs have no counterpart, and were not read";
    public const string HopLimitNote = "limits on the number of hops have no counterpart, and are not honoured";
    public const string PathsNote = "admissible paths are not honoured: a lightpath may take any route";

    public string Name => "SNDlib native";

    public bool Recognises(Source source) => source.IsPlainText && Mark().IsMatch(source.Head);

    public void Read(Source source, Draft draft)
    {
        var (section, depth, opened) = ("", 0, source.Origin.At(1));
        foreach (var (place, line) in source.Lines().Where(line => line.Text[0] != '?'))
        {
            var words = line.Replace("(", " ( ").Replace(")", " ) ").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (depth == 0 && words is [_, "("] or [_, "(", ")"])
            {
                (section, depth, opened) = (words[0].ToUpperInvariant(), words.Length == 2 ? 1 : 0, place);
            }
            else if (depth == 0)
            {
                draft.Fail(place, $"{Findings.Quote(line)} stands outside any section, such as \"NODES (\".");
            }
            else if (section is "NODES" or "LINKS" or "DEMANDS" && words is not [")"])
            {
                ReadRecord(section, words, place, draft);
            }
            else
            {
                depth = Math.Max(0, depth + line.AsSpan().Count('(') - line.AsSpan().Count(')'));
                NoteUnread(section, words, draft);
            }
        }

        if (depth > 0)
        {
            draft.Fail(opened, $"the section {Findings.Quote(section)} is never closed. The file seems to be cut short.");
        }

        Geography.Settle(draft);
        FibrePairs.FoldIfListedTwice(draft);
    }

    private static void ReadRecord(string section, string[] words, Place place, Draft draft)
    {
        switch (section, words)
        {
            case ("NODES", [var id]):
                draft.Add(new Node { Id = id }, place);
                break;
            case ("NODES", [var id, "(", var east, var north, ")"]):
                draft.Add(new Node { Id = id }, place)
                    .At(draft, draft.Number(east.TrimEnd(','), "the longitude", place), draft.Number(north, "the latitude", place));
                break;
            case ("LINKS", [var id, "(", var source, var target, ")", ..]):
                draft.Add(new Link { Id = id, Source = source, Target = target }, place);
                if (words.Length > 5)
                {
                    draft.Note(CapacityNote);
                }

                break;
            case ("DEMANDS", [var id, "(", var source, var target, ")", _, var volume, .. var hops]) when hops.Length <= 1:
                draft.Add(new Demand { Id = id, Source = source, Target = target }, place, draft.Number(volume, "the demand value", place));
                if (hops is [var limit] && !limit.Equals("UNLIMITED", StringComparison.OrdinalIgnoreCase))
                {
                    draft.NoteOnTraffic(HopLimitNote, id);
                }

                break;
            default:
                draft.Fail(place, section switch
                {
                    "NODES" => "a node must read: id ( longitude latitude ).",
                    "LINKS" => "a link must read: id ( source target ), and then its capacities and costs.",
                    _ => "a demand must read: id ( source target ) routing_unit value max_path_length.",
                });
                break;
        }
    }

    private static void NoteUnread(string section, string[] words, Draft draft)
    {
        if (section == "ADMISSIBLE_PATHS" && words is not [")"])
        {
            draft.NoteOnTraffic(PathsNote);
        }
        else if (section != "META" && words is not [")"])
        {
            draft.Note("unknown sections were not read", section);
        }
    }

    [GeneratedRegex(@"^[ \t]*(\?SNDlib|(NODES|LINKS|DEMANDS)[ \t]*\([ \t\r]*$)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Mark();
}
