using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>Finds every reason why a task cannot be put to a valid instance.</summary>
internal static class TaskValidator
{
    public static IReadOnlyList<InputError> Validate(PlanningTask? task, Instance instance)
    {
        if (task is null || task.KindCase == PlanningTask.KindOneofCase.None)
        {
            return [new InputError("task", "the task is missing. Choose map, protect or assign.")];
        }

        List<InputError> errors = [];
        var field = $"task.{task.Name()}";
        CheckDefined(task.Map?.Cost ?? task.Protect?.Cost ?? default, $"{field}.cost", errors);
        CheckDefined(task.Protect?.Scheme ?? default, $"{field}.scheme", errors);
        CheckDefined(task.Assign?.Goal ?? default, $"{field}.goal", errors);
        if (task.CostsKm() && instance.Network.Links.FirstOrDefault(link => !link.HasLengthKm) is { } unmeasured)
        {
            errors.Add(new($"{field}.cost", $"link \"{unmeasured.Id}\" has no length. Give every link a length, or count hops."));
        }

        if (task.Protect?.Scheme == Scheme.None)
        {
            errors.Add(new($"{field}.scheme", "protect needs a shared or dedicated scheme. Use assign for lightpaths with no backup."));
        }

        if (task.Assign is { } assign)
        {
            CheckConverters(assign, instance.Network, errors);
        }

        return errors;
    }

    private static void CheckConverters(AssignTask assign, Network network, List<InputError> errors)
    {
        var nodes = network.Nodes.Select(node => node.Id).ToHashSet();
        foreach (var (i, node) in assign.Converters.Index().Where(entry => !nodes.Contains(entry.Item)))
        {
            errors.Add(new($"task.assign.converters[{i}]", $"no node \"{node}\" in the network.{Spelling.Suggest(node, nodes)}"));
        }

        if (assign.PlaceConverters < 0 || assign.PlaceConverters > nodes.Count)
        {
            errors.Add(new(
                "task.assign.placeConverters", $"cannot place {assign.PlaceConverters.Of("converter")} on {nodes.Count.Of("node")}."));
        }
    }

    private static void CheckDefined<T>(T value, string field, List<InputError> errors) where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            errors.Add(new(field, $"{value} is not a known {typeof(T).Name.ToLowerInvariant()}."));
        }
    }
}
