namespace Waveplan.Services.Tests;

public sealed class LiveCommandTests(Server server) : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_terminal_sets_up_a_connection_cuts_its_fibre_and_verifies_the_export()
    {
        var network = scratch.Write("square.json", Sketch.Of("A-B:1 B-C:1 A-D:2 D-C:2", wavelengths: 1));
        var export = scratch.PathOf("export.json");

        Assert.Contains("dedicated", Run(0, $"domain create terminal {network} --scheme dedicated --policy ksp-ff"));
        Assert.Contains("A - D - C", Run(0, "connection create terminal --from A --to C --avoid-node B --scheme none --dry-run"));
        Assert.Contains("191.35 THz", Run(0, "connection create terminal --from A --to C --via B --id c"));
        Assert.Contains("REASON_NO_SPECTRUM", Run(1, "connection create terminal --from A --to C"));
        Assert.Contains("1 switched, 1 unprotected", Run(0, "domain fail terminal --node B"));
        Assert.Matches("c +A +C +dedicated +unprotected", Run(0, "connection list terminal --state unprotected"));
        Assert.Equal(2, Run(0, "domain events terminal --after 2 --json").Trim().Split('\n').Length);
        Assert.Contains("1 lightpath.", Run(0, $"domain export terminal --out {export}"));
        var verdict = Shell.Waveplan("verify", export);
        Assert.Equal((0, true), (verdict.Status, verdict.Output.Contains("1 unprotected", StringComparison.Ordinal)));
        Assert.Contains("link L1 is not among the reported failures", Run(0, "domain repair terminal --link L1"));
        Assert.Contains("no connection \"d\"", Run(2, "connection release terminal d"));
    }

    [Fact]
    public async Task A_trace_is_played_in_the_order_of_its_arrivals_and_departures()
    {
        var domain = await TestDomain.CreateAsync(server.Served.Client, Sketch.Of("A-B", wavelengths: 1), Scheme.None);
        var trace = scratch.Write("trace.csv", "id,arrival,holding,source,target\nfirst one,0,2,A,B\nblocked,1,5,B,A\nin time,2,1,A,B\n");

        Assert.Matches("Blocked +1 ", Run(0, $"domain play {domain.Id} {trace}"));

        Assert.Equal([EventKind.SetUp, EventKind.Released, EventKind.SetUp, EventKind.Released],
            (await domain.Events(0)).Events.Select(one => one.Kind));
    }

    private string Run(int status, string command)
    {
        var outcome = Shell.Waveplan([.. command.Split(' '), "--server", server.Served.Url]);
        Assert.True(outcome.Status == status, $"{command}: {outcome.Output}{outcome.Errors}");
        return outcome.Output + outcome.Errors;
    }
}
