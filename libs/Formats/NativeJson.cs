using Google.Protobuf;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>The native file form of instances and plans: proto3 JSON.</summary>
public static class NativeJson
{
    /// <summary>Writes a message as UTF-8, with one node, link, demand or lightpath to a line.</summary>
    public static void Write(IMessage message, Stream output)
    {
        using var writer = new StreamWriter(output, bufferSize: 1 << 14, leaveOpen: true);
        new MessageWriter(writer).Write(message);
    }

    /// <summary>
    /// Reads a plan whose instance and task are valid. Whether its lightpaths are is for <see cref="PlanVerifier"/> to say.
    /// </summary>
    /// <exception cref="InvalidInputException">The file has faults. It lists them all, each with its line.</exception>
    public static Plan ReadPlan(InputFile file)
    {
        var findings = new Findings();
        using var source = new Source(file, encoding: null, findings, FileLimits.PlanBytes);
        if (source.Json is not { } json || !NativeFormat.IsPlan(json))
        {
            throw new InvalidInputException(file.Name, source.Json is { } job && job.Has("state") && job.Has("runs")
                ? "this job has no plan. If it is still under way, get it again when it has ended."
                : "this is not a plan. Make one with map, protect or assign, and --out PLAN.json.");
        }

        var draft = new Draft(findings, new ReadOptions());
        var plan = NativeFormat.ReadPlan(json, draft);
        var faults = InstanceValidator.Validate(draft.Instance, "the plan's network");
        findings.AddAll(faults.Count > 0
            ? draft.Locate(faults, file.Name)
            : TaskValidator.Validate(plan.Task, draft.Instance).Select(error => error with { Where = json.Where(0, error.Where) }));
        findings.ThrowIfAny();
        return plan;
    }
}
