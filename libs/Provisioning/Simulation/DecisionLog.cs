using System.Buffers;
using System.Text.Json;
using Waveplan.Core;

namespace Waveplan.Provisioning;

/// <summary>One JSON line for each request, with its constraints, its lightpaths or reason, and the backups that it moved.</summary>
internal sealed class DecisionLog : IDisposable
{
    private readonly Stream stream;
    private readonly FibreGraph graph;
    private readonly ArrayBufferWriter<byte> line = new();
    private readonly Utf8JsonWriter json;

    public DecisionLog(Stream stream, FibreGraph graph)
    {
        (this.stream, this.graph) = (stream, graph);
        json = new Utf8JsonWriter(line);
    }

    public void Write(string id, Arrival arrival, Placement placement)
    {
        json.WriteStartObject();
        json.WriteString("id", id);
        json.WriteNumber("arrival", arrival.Time);
        json.WriteNumber("holding", arrival.Holding);
        WriteRequest(arrival.Request);
        WriteRoute("working", placement.Working);
        WriteRoute("backup", placement.Backup);
        WriteList("moved", placement.Moves, move =>
        {
            json.WriteStartObject();
            json.WriteString("id", move.Connection.Id);
            WriteRoute("backup", move.Backup);
            json.WriteEndObject();
        });
        if (placement.Working is null)
        {
            json.WriteString("reason", placement.Reason.WireName());
        }

        json.WriteEndObject();
        json.Flush();
        line.Write("\n"u8);
        stream.Write(line.WrittenSpan);
        line.ResetWrittenCount();
        json.Reset();
    }

    public void Dispose() => json.Dispose();

    private void WriteRequest(RouteRequest request)
    {
        json.WriteString("source", graph.NodeId(request.Source));
        json.WriteString("target", graph.NodeId(request.Target));
        if (double.IsFinite(request.MaxKm))
        {
            json.WriteNumber("maxKm", request.MaxKm);
        }

        WriteList("via", request.Via, WriteNode);
        WriteList("avoidNodes", request.AvoidNodes, WriteNode);
        WriteList("avoidLinks", request.AvoidLinks, link => json.WriteStringValue(graph.LinkId(link)));
    }

    private void WriteRoute(string name, LitRoute? route)
    {
        if (route is not null)
        {
            json.WriteStartObject(name);
            WriteList("nodes", [graph.Tail(route.Arcs[0]), .. route.Arcs.Select(graph.Head)], WriteNode);
            WriteList("links", route.Arcs, arc => json.WriteStringValue(graph.LinkId(Arc.Link(arc))));
            WriteList("wavelengths", route.Wavelengths, wavelength => json.WriteNumberValue(wavelength + 1));
            json.WriteEndObject();
        }
    }

    private void WriteNode(int node) => json.WriteStringValue(graph.NodeId(node));

    private void WriteList<T>(string name, T[] items, Action<T> write)
    {
        if (items.Length > 0)
        {
            json.WriteStartArray(name);
            Array.ForEach(items, write);
            json.WriteEndArray();
        }
    }
}
