using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Formats;

/// <summary>The proto3 JSON form of an instance; or of a plan, which holds one; or of a job, which holds a plan.</summary>
internal sealed class NativeFormat : IFormat
{
    public string Name => "Waveplan JSON";

    public static bool IsPlan(JsonText json) =>
        json.Has("lightpaths") || json.Has("instance") || (json.Has("status") && json.Has("solver")) || IsJob(json);

    /// <summary>Reads a plan, and makes its instance that of the draft.</summary>
    public static Plan ReadPlan(JsonText json, Draft draft)
    {
        var plan = new MessageReader(json, draft).Read<Plan>(IsJob(json) ? "plan" : null);
        if (plan.Instance is null)
        {
            draft.Findings.Fail(json.Name, "the plan does not hold the instance that it answers.");
            draft.Findings.ThrowIfAny();
        }

        Adopt(plan.Instance ?? new Instance(), draft);
        return plan;
    }

    /// <summary>A misspelt key counts too, so that the error can name it.</summary>
    public bool Recognises(Source source) => source.Json is { } json && (IsPlan(json)
        || json.RootKeys.Any(key => key is "name" or "oneWay" || Spelling.Suggest(key, ["network", "demands"]).Length > 0));

    public void Read(Source source, Draft draft)
    {
        var json = source.Json ?? throw new InvalidOperationException("The source is not JSON.");
        if (IsPlan(json))
        {
            ReadPlan(json, draft);
            draft.Note("the file is a plan. Its instance was read, and its lightpaths were not");
        }
        else
        {
            Adopt(new MessageReader(json, draft).Read<Instance>(), draft);
        }
    }

    private static bool IsJob(JsonText json) => json.Has("plan/status");

    private static void Adopt(Instance instance, Draft draft) =>
        (draft.Instance, draft.IsNative, draft.OneWay) = (instance, true, instance.OneWay);
}
