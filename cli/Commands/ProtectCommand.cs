using System.CommandLine;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary><c>waveplan protect</c>.</summary>
internal sealed class ProtectCommand : PlanningCommand
{
    private readonly Option<Scheme> scheme = Flags.Choice(
        "--scheme", "Whether backups that no failure needs together may share a channel.",
        ("shared", Scheme.Shared), ("dedicated", Scheme.Dedicated));

    private readonly Option<bool> nodeFailures = Flags.NodeFailures();
    private readonly Option<Cost> cost = Flags.Cost("What a channel costs: 1, or its link's length.");

    public ProtectCommand()
        : base(PlanningTask.KindOneofCase.Protect, "Give each demand a working and a backup lightpath that no one failure cuts together.")
    {
        this.AddAll(scheme, nodeFailures, cost);
    }

    protected override PlanningTask TaskOf(ParseResult parsed) => new()
    {
        Protect = new ProtectTask
        {
            Scheme = parsed.GetValue(scheme),
            NodeFailures = parsed.GetValue(nodeFailures),
            Cost = parsed.GetValue(cost),
        },
    };

    protected override IEnumerable<(string Label, string Value)> Details(Plan plan)
    {
        var (working, spare, dedicated) = ChannelUse.Of(plan);
        yield return ("Working", Amount(working));
        yield return ("Spare", $"{Amount(spare)}{(working > 0 ? $" ({100 * spare / working:0.#} % of working)" : "")}");
        if (plan.Task.Protect.Scheme == Scheme.Dedicated)
        {
            yield return ("Sharing", "none: each backup has its own channels");
        }
        else if (dedicated > 0)
        {
            yield return ("Sharing", $"saves {Amount(dedicated - plan.Objective)} ({100 * (1 - (plan.Objective / dedicated)):0.#} %) "
                + $"against dedicated backups, which need at least {dedicated:#,0.###}");
        }

        string Amount(double value) => PlanSummary.Amount(value, plan.Task);
    }
}
