using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>SNDlib's XML.</summary>
internal sealed class SndlibXmlFormat : IFormat
{
    public string Name => "SNDlib XML";

    public bool Recognises(Source source) => source.XmlRoot == "network"
        && XmlRecords.Read(source, _ => false).Take(2).Any(element => element.Name is "meta" or "networkStructure" or "demands");

    public void Read(Source source, Draft draft)
    {
        var isDrawing = false;
        foreach (var element in XmlRecords.Read(source, element => element.Name is "node" or "link" or "demand"))
        {
            var (id, place) = (element["id"]?.Trim() ?? "", element.Place);
            switch (element.Name)
            {
                case "nodes":
                    isDrawing = element["coordinatesType"] == "pixel";
                    break;
                case "node":
                    var position = element.Child("coordinates");
                    draft.Add(new Node { Id = id }, place)
                        .At(draft, draft.Number(position?.Child("x")?.Text, "x", place),
                            draft.Number(position?.Child("y")?.Text, "y", place));
                    break;
                case "link":
                    draft.Add(new Link { Id = id, Source = TextOf(element, "source"), Target = TextOf(element, "target") }, place);
                    if (element.Children.Count > 2)
                    {
                        draft.Note(SndlibNativeFormat.CapacityNote);
                    }

                    break;
                case "demand":
                    ReadDemand(id, element, draft);
                    break;
            }
        }

        Geography.Settle(draft, isDrawing);
        FibrePairs.FoldIfListedTwice(draft);
    }

    private static void ReadDemand(string id, Element element, Draft draft)
    {
        var demand = new Demand { Id = id, Source = TextOf(element, "source"), Target = TextOf(element, "target") };
        draft.Add(demand, element.Place, draft.Number(TextOf(element, "demandValue"), "the demand value", element.Place));
        if (element.Child("maxPathLength") is not null)
        {
            draft.NoteOnTraffic(SndlibNativeFormat.HopLimitNote, id);
        }

        if (element.Child("admissiblePaths") is { Children.Count: > 0 })
        {
            draft.NoteOnTraffic(SndlibNativeFormat.PathsNote);
        }
    }

    private static string TextOf(Element element, string child) => element.Child(child)?.Text ?? "";
}
