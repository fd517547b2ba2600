using System.CommandLine;
using Google.Protobuf;
using Grpc.Core;
using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary><c>waveplan domain</c>.</summary>
internal sealed class DomainCommand : Command
{
    private const int PageSize = 1_000;

    private readonly Argument<string> domain = LiveCommand.Domain();

    public DomainCommand() : base("domain", "Run live networks on a server: create them, cut and repair fibres, follow their events.")
    {
        Add(new DomainCreation().Command);
        Add(new LiveCommand("list", "List the domains.", [], ListAsync));
        Add(new LiveCommand("show", "Show a domain's settings and counts.", [domain], async call =>
            call.Print(await call.Domains.GetDomainAsync(new() { Id = call[domain] }, call.Options), LiveText.Print)));
        Add(new LiveCommand("channels", "Show the use of each link's channels.", [domain], ChannelsAsync));
        Add(Export());
        Add(Report("fail", "Report a link, risk group or node as down.", (call, failure) =>
            call.Domains.ReportFailureAsync(new() { Domain = call[domain], Failure = failure }, call.Options)));
        Add(Report("repair", "Report a link, risk group or node as repaired.", (call, failure) =>
            call.Domains.RepairFailureAsync(new() { Domain = call[domain], Failure = failure }, call.Options)));
        Add(Events());
        Add(TracePlayer.Command());
        Add(new LiveCommand("delete", "Delete a domain with all its connections.", [domain], DeleteAsync, printsResult: false));
    }

    private static async Task<int> ListAsync(LiveCall call)
    {
        var all = new ListDomainsResponse();
        do
        {
            var page = await call.Domains.ListDomainsAsync(new() { PageSize = PageSize, PageToken = all.NextPageToken }, call.Options);
            all.Domains.Add(page.Domains);
            all.NextPageToken = page.NextPageToken;
        }
        while (all.NextPageToken.Length > 0);
        return call.Print(all, list => LiveText.Table(list.Domains
            .Select(one => (object[])[one.Id, one.Policy, LiveText.Word(one.Scheme), one.ConnectionCount, one.UnprotectedCount,
                one.DownCount, one.Failures.Count, one.NoBackupCount])
            .Prepend(["Domain", "Policy", "Scheme", "Connections", "Unprotected", "Down", "Failures", "No backup asked"])));
    }

    private async Task<int> ChannelsAsync(LiveCall call) => call.Print(
        await call.Domains.GetChannelUseAsync(new() { Domain = call[domain] }, call.Options),
        use => LiveText.Table(use.Links
            .Select(link => (object[])[link.Link, link.Fibres[0].Source, link.Fibres[0].Target, link.Working, link.Backup, link.Reserved,
                link.Free, link.Down ? "down" : "up"])
            .Prepend(["Link", "Source", "Target", "Working", "Backup", "Reserved", "Free", "State"])));

    private async Task<int> DeleteAsync(LiveCall call)
    {
        await call.Domains.DeleteDomainAsync(new() { Id = call[domain] }, call.Options);
        Terminal.Say($"Deleted domain {call[domain]}.");
        return ExitStatus.Done;
    }

    private LiveCommand Export()
    {
        var outPath = Flags.Text("--out", "PLAN.json", "Where the plan goes. [default: standard output]");
        return new LiveCommand("export", "Write the connections as a plan, for verify and report.", [domain, outPath], async call =>
        {
            var path = call.Parsed.GetValue(outPath);
            if (path is not null)
            {
                if (PlanFile.IsTable(path))
                {
                    throw new InvalidInputException(outPath.Name, "an export is JSON. \"waveplan convert\" turns it into a table.");
                }

                OutputFile.CheckFormat(outPath.Name, path, ".json");
                OutputFile.Check(outPath.Name, path, []);
            }

            var plan = await call.Domains.ExportDomainAsync(new() { Domain = call[domain] }, call.Options);
            return (call with { Json = path is null }).Print(plan, _ =>
            {
                OutputFile.Write(path ?? "", stream => NativeJson.Write(plan, stream));
                Terminal.Say($"Wrote {path}: {plan.Lightpaths.Count.Of("lightpath")}.");
            });
        }, printsResult: false);
    }

    private LiveCommand Report(string name, string description, Func<LiveCall, Failure, AsyncUnaryCall<FailureOutcome>> report)
    {
        var link = Flags.Text("--link", "ID", "A link.");
        var group = Flags.Text("--risk-group", "ID", "A risk group.");
        var node = Flags.Text("--node", "ID", "A node.");
        return new LiveCommand(name, description, [domain, link, group, node], async call =>
        {
            var failure = (call.Parsed.GetValue(link), call.Parsed.GetValue(group), call.Parsed.GetValue(node)) switch
            {
                ({ } id, null, null) => new Failure { Link = id },
                (null, { } id, null) => new Failure { RiskGroup = id },
                (null, null, { } id) => new Failure { Node = id },
                _ => throw new InvalidInputException("", "give one of --link, --risk-group and --node."),
            };
            return call.Print(await report(call, failure), outcome =>
            {
                LiveText.Print(outcome.Domain);
                var counts = outcome.Events.Skip(1).CountBy(change => change.Kind)
                    .Select(kind => $"{kind.Value:N0} {LiveText.Word(kind.Key)}");
                Terminal.Result("Changes", string.Join(", ", counts.DefaultIfEmpty("none")));
                if (outcome.Events.Count == 0)
                {
                    Terminal.Note(outcome.Domain.Failures.Contains(failure) ? $"{failure.Describe()} was down already."
                        : $"{failure.Describe()} is not among the reported failures. Whatever they take down stays down.");
                }
            });
        });
    }

    private LiveCommand Events()
    {
        var after = Flags.Parsed<long?>(
            "--after", "N", "The number of the last event that you have. [default: all that are kept]", "an event's number",
            text => (long.TryParse(text, out var number) && number >= 0, number));
        var follow = Flags.Switch("--follow", "Wait for more, until Ctrl-C. Without --after, print only new events.");
        return new LiveCommand("events", "Print a domain's events in order, one a line.", [domain, after, follow], async call =>
        {
            var from = call.Parsed.GetValue(after);
            try
            {
                await foreach (var change in call.Parsed.GetValue(follow) ? FollowAsync(call, from) : ReadAsync(call, from))
                {
                    Terminal.Result(call.Json ? JsonFormatter.Default.Format(change) : LiveText.Line(change));
                }
            }
            catch (RpcException) when (call.Cancellation.IsCancellationRequested && call.Parsed.GetValue(follow))
            {
                // Ctrl-C is how following ends.
            }

            return ExitStatus.Done;
        });
    }

    private async IAsyncEnumerable<DomainEvent> FollowAsync(LiveCall call, long? after)
    {
        using var watch = call.Domains.WatchEvents(
            after is { } number ? new() { Domain = call[domain], AfterSequence = number } : new() { Domain = call[domain] }, call.Options);
        await foreach (var change in watch.ResponseStream.ReadAllAsync())
        {
            yield return change;
        }
    }

    private async IAsyncEnumerable<DomainEvent> ReadAsync(LiveCall call, long? after)
    {
        var request = new ListEventsRequest { Domain = call[domain], PageSize = PageSize };
        for (long? last = null; last is null || after < last;)
        {
            if (after is { } number)
            {
                request.AfterSequence = number;
            }

            var page = await call.Domains.ListEventsAsync(request, call.Options);
            (last, after) = (last ?? page.Sequence, page.Events.LastOrDefault()?.Sequence ?? page.Sequence);
            foreach (var change in page.Events)
            {
                yield return change;
            }
        }
    }
}
