using System.Text;
using System.Xml;
using Waveplan.Core;

namespace Waveplan.Formats;

/// <summary>
/// Streams XML as small trees, so that memory does not grow with the file. It resolves no entity and no outside reference.
/// </summary>
internal static class XmlRecords
{
    /// <summary>Each record whole, and each element outside the records with only its attributes, in the order of the file.</summary>
    public static IEnumerable<Element> Read(Source source, Func<Element, bool> isRecord)
    {
        using var text = source.OpenText();
        while (char.IsWhiteSpace((char)text.Peek()))
        {
            text.Read();
        }

        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreWhitespace = true,
            IgnoreProcessingInstructions = true,
            LineNumberOffset = source.Utf8.Span[..source.Utf8.Span.IndexOf((byte)'<')].Count((byte)'\n'),
        };
        RefuseLongTags(source);
        using var xml = XmlReader.Create(text, settings);
        var open = new Element?[FileLimits.Nesting + 1];
        while (Next(xml, source))
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                var element = Start(xml, source, open[xml.Depth]);
                open[xml.Depth + 1] = element;
                if (isRecord(element))
                {
                    var parts = 0;
                    Fill(element, xml, source, ref parts);
                }

                yield return element;
            }
        }
    }

    private static void Fill(Element element, XmlReader xml, Source source, ref int parts)
    {
        StringBuilder? text = null;
        for (var isEmpty = xml.IsEmptyElement; !isEmpty && Next(xml, source) && xml.NodeType != XmlNodeType.EndElement;)
        {
            if (xml.NodeType != XmlNodeType.Element)
            {
                (text ??= new StringBuilder()).Append(xml.Value);
                continue;
            }

            var child = Start(xml, source, element);
            if ((parts += 1 + child.Attributes.Count) > FileLimits.RecordParts)
            {
                throw FileLimits.TooMany(child.Place.ToString(), "parts in one record", FileLimits.RecordParts);
            }

            element.Add(child);
            Fill(child, xml, source, ref parts);
        }

        element.Text = text?.ToString().Trim() ?? "";
    }

    private static Element Start(XmlReader xml, Source source, Element? parent)
    {
        var element = new Element(xml.LocalName, source.Origin.At(((IXmlLineInfo)xml).LineNumber), parent);
        if (xml.Depth >= FileLimits.Nesting)
        {
            throw FileLimits.TooDeep(element.Place.ToString());
        }

        while (xml.MoveToNextAttribute())
        {
            element.Add(xml.LocalName, xml.Value);
        }

        xml.MoveToElement();
        return element;
    }

    /// <summary>The parser holds a whole tag before it returns, and takes quadratic time over its attributes.</summary>
    private static void RefuseLongTags(Source source)
    {
        if (LineIndex.FirstLongRun(source.Utf8.Span, (byte)'<', FileLimits.LineLength) is { } line)
        {
            throw FileLimits.TooMany(source.Origin.Where(line, ""), "characters in one tag", FileLimits.LineLength);
        }
    }

    private static bool Next(XmlReader xml, Source source)
    {
        try
        {
            var more = xml.Read();

            // The parser finds a fault in a long text only when the text is asked for.
            _ = xml.NodeType == XmlNodeType.Text ? xml.Value : "";
            return more;
        }
        catch (XmlException fault)
        {
            var cause = fault.Message.Split(" Line ")[0];
            var advice = cause.Contains("undeclared entity", StringComparison.Ordinal) ? " Entities are never resolved." : "";
            throw new InvalidInputException(
                source.Origin.Where(Math.Max(1, fault.LineNumber), ""),
                cause.Contains("end of file", StringComparison.OrdinalIgnoreCase)
                    ? "the XML ends in the middle. The file seems to be cut short."
                : $"this is not valid XML: {cause}{advice}");
        }
    }
}
