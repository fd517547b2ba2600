using System.CommandLine;
using System.Globalization;
using Google.Rpc;
using Grpc.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary><c>waveplan connection</c>.</summary>
internal sealed class ConnectionCommand : Command
{
    private readonly Argument<string> domain = LiveCommand.Domain();
    private readonly Argument<string> id = new("ID") { Description = "The connection's id." };

    public ConnectionCommand() : base("connection", "Set up, list and release the connections of a live domain.")
    {
        Add(Create());
        Add(List());
        Add(new LiveCommand("show", "Show a connection's routes and frequencies.", [domain, id], async call =>
            call.Print(await call.Connections.GetConnectionAsync(new() { Domain = call[domain], Id = call[id] }, call.Options),
                LiveText.Print)));
        Add(new LiveCommand("release", "Release a connection.", [domain, id], ReleaseAsync, printsResult: false));
    }

    private static Option<string[]> Ids(string name, string description) =>
        new(name) { Description = $"{description} Repeat it for several.", HelpName = "ID" };

    private async Task<int> ReleaseAsync(LiveCall call)
    {
        await call.Connections.DeleteConnectionAsync(new() { Domain = call[domain], Id = call[id] }, call.Options);
        Terminal.Say($"Released connection {call[id]}.");
        return ExitStatus.Done;
    }

    private LiveCommand Create()
    {
        var from = Flags.Required("--from", "NODE", "The source.");
        var to = Flags.Required("--to", "NODE", "The target.");
        var name = Flags.Text("--id", "ID", "Its id. With one, repeating the command is harmless. [default: the server chooses]");
        var scheme = LiveCommand.Scheme("Its protection. [default: the domain's]");
        var maxKm = Flags.Parsed<double?>("--max-km", "KM", "The longest that a route may be.", "a number above 0", text =>
            (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var km) && km > 0, km));
        var via = Ids("--via", "A node that the working route passes.");
        var avoidNodes = Ids("--avoid-node", "A node that no route passes.");
        var avoidLinks = Ids("--avoid-link", "A link that no route uses.");
        var dryRun = Flags.Switch("--dry-run", "Show the answer, and reserve nothing.");
        Symbol[] symbols = [domain, from, to, name, scheme, maxKm, via, avoidNodes, avoidLinks, dryRun];
        return new LiveCommand("create", "Set up a connection. Exit status 1 if it is blocked.", symbols, call =>
        {
            var parsed = call.Parsed;
            var connection = new Connection
            {
                Id = parsed.GetValue(name) ?? "",
                Source = parsed.GetRequiredValue(from),
                Target = parsed.GetRequiredValue(to),
                Scheme = parsed.GetValue(scheme),
                Via = { parsed.GetValue(via) ?? [] },
                AvoidNodes = { parsed.GetValue(avoidNodes) ?? [] },
                AvoidLinks = { parsed.GetValue(avoidLinks) ?? [] },
            };
            if (parsed.GetValue(maxKm) is { } reach)
            {
                connection.MaxKm = reach;
            }

            return CreateAsync(call, connection, parsed.GetValue(dryRun));
        });
    }

    private async Task<int> CreateAsync(LiveCall call, Connection connection, bool isDryRun)
    {
        try
        {
            call.Print(
                await (isDryRun
                    ? call.Connections.DryRunConnectionAsync(new() { Domain = call[domain], Connection = connection }, call.Options)
                    : call.Connections.CreateConnectionAsync(new() { Domain = call[domain], Connection = connection }, call.Options)),
                LiveText.Print);
        }
        catch (RpcException blocked)
            when (blocked.StatusCode == StatusCode.FailedPrecondition && blocked.GetRpcStatus()?.GetDetail<ErrorInfo>() is not null)
        {
            Terminal.Say(blocked.Status.Detail);
            return ExitStatus.Shortfall;
        }

        if (isDryRun)
        {
            Terminal.Note("this was a dry run. Nothing is reserved.");
        }

        return ExitStatus.Done;
    }

    private LiveCommand List()
    {
        var state = Flags.Parsed("--state", "up|unprotected|down", "Only connections in this state.", "up, unprotected or down",
            LiveCommand.Named<ConnectionState>);
        var link = Flags.Text("--link", "ID", "Only connections with a route over this link.");
        return new LiveCommand("list", "List a domain's connections.", [domain, state, link], async call =>
        {
            var request = new ListConnectionsRequest
            {
                Domain = call[domain],
                PageSize = 1_000,
                State = call.Parsed.GetValue(state),
                Link = call.Parsed.GetValue(link) ?? "",
            };
            var all = await call.Connections.ListConnectionsAsync(request, call.Options);
            while ((request.PageToken = all.NextPageToken).Length > 0)
            {
                var page = await call.Connections.ListConnectionsAsync(request, call.Options);
                all.Connections.Add(page.Connections);
                all.NextPageToken = page.NextPageToken;
            }

            return call.Print(all, list => LiveText.Table(
                list.Connections.Select(Row).Prepend(["Connection", "Source", "Target", "Scheme", "State", "Carried over"])));
        });

        static object[] Row(Connection one) =>
            [one.Id, one.Source, one.Target, LiveText.Word(one.Scheme), LiveText.Word(one.State),
                one.State == ConnectionState.Down ? "-" : string.Join(", ", (one.Detour ?? one.Working).Links)];
    }
}
