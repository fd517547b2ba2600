using System.Text;
using Waveplan.Core;

namespace Waveplan.Formats.Tests;

public sealed class TraceReaderTests
{
    private const string Columns = "id,arrival,holding,source,target\n";

    private readonly List<string> notes = [];

    [Theory]
    [InlineData(Columns + "x,0.5,1.25,A,B\n")]
    [InlineData("\uFEFFTarget;Source;ID;Arrival;Holding\r\n\r\nB;A;\"x\";0,5;1,250\r\n")]
    [InlineData("id\tarrival\tholding\tsource\ttarget\nx\t5e-1\t1.250\tA\tB")]
    [InlineData("sep=;\nMonday\nid;arrival time;duration;from;to\nx;0,5;1,25;A;B")]
    public void Columns_come_in_any_order_and_dialect(string text) =>
        Assert.Equal([new TraceRequest("x", 0.5, 1.25, "A", "B")], Trace(text));

    [Theory]
    [InlineData(Columns, "t.csv: the trace has no requests")]
    [InlineData("id,time,holding,source,target\n", "t.csv:1: a trace is one table")]
    [InlineData("{}", "t.csv: a trace is one table")]
    [InlineData(Columns + "x,0,1,A,B\n\ny,1,1,A,Z\n", "t.csv:4: no node \"Z\"")]
    [InlineData(Columns + "x,2,1,A,B\ny,1,1,A,B\n", "t.csv:3: the arrival 1 is before")]
    [InlineData(Columns + "x,0,2,A,B\nx,1,1,A,B\n", "t.csv:3: the id \"x\" is still in use by the request in line 2")]
    [InlineData(Columns + "x,NaN,1,A,B\n", "t.csv:2: arrival is \"NaN\"")]
    [InlineData(Columns + "x,0,-1,A,B\n", "t.csv:2: holding is \"-1\"")]
    [InlineData(Columns + "x,0,1,A,A\n", "t.csv:2: the request starts and ends")]
    [InlineData(Columns + "x,0,1,A\n", "t.csv:2: the request has no target")]
    [InlineData(Columns + ",0,1,A,B\n", "t.csv:2: the request has no id")]
    [InlineData(Columns + "x,0,1,A,B,C\n", "t.csv:2: the row has 6 cells")]
    public void A_fault_is_refused_with_its_line(string text, string error) =>
        Assert.StartsWith(error, Assert.Throws<InvalidInputException>(() => Trace(text)).Message);

    [Fact]
    public void What_is_inferred_or_left_unread_is_noted()
    {
        Assert.Equal("A", Assert.Single(Trace("id,arrival,holding,source,target,remarks\nx,0,1,a,B,urgent")).Source);
        Assert.Collection(notes, note => Assert.Contains("a as A", note), note => Assert.Contains("not read: remarks", note));
    }

    private IReadOnlyList<TraceRequest> Trace(string text) =>
        TraceReader.Read(new InputFile("t.csv", Encoding.UTF8.GetBytes(text)), Sketch.Of("A-B").Network, notes.Add);
}
