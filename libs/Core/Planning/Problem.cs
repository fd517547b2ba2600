using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>An instance and a task, validated and compiled once into the indexed form that solvers share. Nobody changes it.</summary>
internal sealed class Problem
{
    /// <exception cref="InvalidInputException">The instance or the task has faults.</exception>
    public Problem(Instance instance, PlanningTask task)
    {
        InvalidInputException.ThrowIfAny(InstanceValidator.Validate(instance));
        InvalidInputException.ThrowIfAny(TaskValidator.Validate(task, instance));
        Instance = instance;
        Task = task;
        Graph = new FibreGraph(instance.Network);
        Failures = new FailureModel(Graph, task.HasNodeFailures());
        OneWay = instance.IsOneWayFor(task);
        ArcCosts = Graph.ArcCosts(task.CostsKm());
        Requests = [.. instance.Demands.Select(demand => RouteRequest.Of(demand, Graph))];
        DemandOf = [.. instance.Demands.SelectMany((demand, index) => Enumerable.Repeat(index, demand.Lightpaths()))];
        var named = task.Assign?.Converters.ToHashSet() ?? [];
        var anywhere = task.Map is { Continuity: false };
        Converters = [.. instance.Network.Nodes.Select(node => anywhere || node.Converter || named.Contains(node.Id))];
    }

    public Instance Instance { get; }

    public PlanningTask Task { get; }

    public FibreGraph Graph { get; }

    public FailureModel Failures { get; }

    /// <summary>Whether a lightpath takes only the fibre of its own direction.</summary>
    public bool OneWay { get; }

    /// <summary>What a channel on each arc adds to the objective.</summary>
    public double[] ArcCosts { get; }

    /// <summary>For each demand, the ends and rules of its working route.</summary>
    public RouteRequest[] Requests { get; }

    /// <summary>For each lightpath to plan, its demand. A demand stands here as often as its count says.</summary>
    public int[] DemandOf { get; }

    /// <summary>For each node, whether this task lets a wavelength change there.</summary>
    public bool[] Converters { get; }

    public int LightpathCount => DemandOf.Length;

    public RouteRequest RequestOf(int lightpath) => Requests[DemandOf[lightpath]];

    public string DemandId(int demand) => Instance.Demands[demand].Id;
}
