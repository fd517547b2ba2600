using System.Text;
using System.Xml;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>Writes an instance's network as GraphML, from which the GraphML reader gets the same network back.</summary>
internal static class GraphMlWriter
{
    private const string Namespace = "http://graphml.graphdrawing.org/xmlns";

    private static readonly (string Id, string For, string Name, string Type)[] Keys =
    [
        ("name", "graph", "name", "string"), ("all", "graph", "wavelengths", "int"), ("parallel", "graph", "multigraph", "boolean"),
        ("label", "node", "label", "string"), ("latitude", "node", "Latitude", "double"), ("longitude", "node", "Longitude", "double"),
        ("x", "node", "x", "double"), ("y", "node", "y", "double"), ("converter", "node", "converter", "boolean"),
        ("km", "edge", "length_km", "double"), ("own", "edge", "wavelengths", "int"), ("reserved", "edge", "reserved", "string"),
        ("groups", "edge", "risk_groups", "string"),
    ];

    /// <exception cref="InvalidInputException">A name holds a character that XML does not allow.</exception>
    public static void Write(Instance instance, Stream output)
    {
        var settings = new XmlWriterSettings
        {
            Indent = true,
            Encoding = new UTF8Encoding(false),
            NewLineHandling = NewLineHandling.Entitize,
            NewLineChars = "\n",
        };
        using var xml = XmlWriter.Create(output, settings);
        xml.WriteStartElement("graphml", Namespace);
        foreach (var key in Keys)
        {
            Start(xml, "key", ("id", key.Id), ("for", key.For), ("attr.name", key.Name), ("attr.type", key.Type));
            xml.WriteEndElement();
        }

        var network = instance.Network;
        Start(xml, "graph", ("edgedefault", "undirected"));
        Data(xml, "name", instance.Name.Length > 0, instance.Name);
        Data(xml, "parallel", true, "true");
        Data(xml, "all", network.HasWavelengths, $"{network.Wavelengths}");
        foreach (var node in network.Nodes)
        {
            WriteNode(xml, node);
        }

        var groups = network.RiskGroups.SelectMany(group => group.Links.Distinct().Select(link => (link, group.Id)))
            .ToLookup(pair => pair.link, pair => pair.Id);
        foreach (var link in network.Links)
        {
            WriteLink(xml, link, groups[link.Id]);
        }

        xml.WriteEndElement();
        xml.WriteEndElement();
        xml.WriteWhitespace("\n");
    }

    private static void WriteNode(XmlWriter xml, Node node)
    {
        Start(xml, "node", ("id", node.Id));
        Data(xml, "label", true, node.Id);
        Data(xml, "latitude", node.HasLatitude, XmlConvert.ToString(node.Latitude));
        Data(xml, "longitude", node.HasLongitude, XmlConvert.ToString(node.Longitude));
        Data(xml, "x", node.HasX, XmlConvert.ToString(node.X));
        Data(xml, "y", node.HasY, XmlConvert.ToString(node.Y));
        Data(xml, "converter", node.Converter, "true");
        xml.WriteEndElement();
    }

    private static void WriteLink(XmlWriter xml, Link link, IEnumerable<string> groups)
    {
        Start(xml, "edge", ("id", link.Id), ("source", link.Source), ("target", link.Target));
        Data(xml, "km", link.HasLengthKm, XmlConvert.ToString(link.LengthKm));
        Data(xml, "own", link.HasWavelengths, $"{link.Wavelengths}");
        Data(xml, "reserved", link.Reserved.Count > 0, string.Join(' ', link.Reserved));
        Data(xml, "groups", groups.Any(), string.Join(';', groups.Select(group => group.Replace("%", "%25").Replace(";", "%3B"))));
        xml.WriteEndElement();
    }

    private static void Start(XmlWriter xml, string name, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        xml.WriteStartElement(name, Namespace);
        foreach (var attribute in attributes)
        {
            xml.WriteAttributeString(attribute.Name, Allowed(attribute.Value));
        }
    }

    private static void Data(XmlWriter xml, string key, bool isSet, string value)
    {
        if (isSet)
        {
            Start(xml, "data", ("key", key));
            xml.WriteString(Allowed(value));
            xml.WriteEndElement();
        }
    }

    private static string Allowed(string text) => text.All(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter)) ? text
        : throw new InvalidInputException("",
            $"the name {Findings.Quote(text)} holds a control character, which GraphML cannot. Rename it, or write JSON.");
}
