using System.CommandLine;
using System.Text.Json;
using Waveplan.Core;
using Waveplan.Exact;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>
/// What map, protect and assign share: read every file, refuse all bad input before any work, then solve and write each plan.
/// </summary>
internal abstract class PlanningCommand : Command, IOffersAlgorithms
{
    private readonly PlanningTask.KindOneofCase kind;
    private readonly Argument<string[]> files =
        new("FILE") { Description = "A network in any supported format.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string?> solver;
    private readonly Option<TimeSpan?> timeLimit = Flags.Seconds("--time-limit", "How long to search, for each file. [default: 10]");
    private readonly Option<int?> seed = Flags.Seed();
    private readonly Option<int?> threads = Flags.Threads();
    private readonly Option<Dictionary<string, string>> parameters = Flags.Parameters();
    private readonly Option<Uri?> server = Flags.Server("Solve on this server, not here.");
    private readonly Option<string?> key = RemoteServer.KeyOption();
    private readonly PlanOutput output = new();

    protected PlanningCommand(PlanningTask.KindOneofCase kind, string description) : base(kind.ToString().ToLowerInvariant(), description)
    {
        this.kind = kind;
        solver = Flags.Choice<string?>("--solver", "The algorithm.", [.. Algorithms.Select(entry => (entry.Name, (string?)entry.Name))]);
        Add(files);
        this.AddAll([.. Input.All, solver, timeLimit, seed, threads, parameters, server, key, .. output.All]);
        SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
    }

    public string AlgorithmsHeading => "Solvers";

    public IEnumerable<(string Name, string Summary, IReadOnlyList<Parameter> Parameters)> Algorithms =>
        Planner.Solvers.For(kind).Select(entry => (entry.Name, entry.Summary, entry.Parameters));

    protected InputOptions Input { get; } = new();

    /// <summary>The task that the command's own options describe.</summary>
    protected abstract PlanningTask TaskOf(ParseResult parsed);

    /// <summary>The lines of the summary that only this task has.</summary>
    protected abstract IEnumerable<(string Label, string Value)> Details(Plan plan);

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var paths = parsed.GetRequiredValue(files);
        var task = TaskOf(parsed);
        var options = SolveOptionsOf(parsed);
        var remote = parsed.GetValue(server) is { } address ? RemoteServer.Of(address, parsed.GetValue(key))
            : parsed.GetValue(key) is null ? null
            : throw new InvalidInputException(key.Name, "a key is for a server. Give --server too.");
        output.Check(parsed, paths, Input.Files(parsed));
        var instances = ReadAll(parsed, paths, task, options);

        var status = ExitStatus.Done;
        foreach (var (path, instance) in paths.Zip(instances))
        {
            var plan = Progress.OfSearch(path, options.TimeLimit, report => remote is not null
                ? RemoteJob.Solve(remote, instance, task, options, parsed.GetValue(threads), report, cancellation)
                : new PlanningEngine(Planner.Solvers).Solve(instance, task, options, report, cancellation));
            output.Write(parsed, paths, path, plan, Details(plan));
            status = plan.IsComplete(task) ? status : ExitStatus.Shortfall;
            if (cancellation.IsCancellationRequested && path != paths[^1])
            {
                Terminal.Error($"interrupted. The files after {path} were not planned.");
                return ExitStatus.Failed;
            }
        }

        return status;
    }

    private SolveOptions SolveOptionsOf(ParseResult parsed)
    {
        var defaults = new SolveOptions();
        return new SolveOptions
        {
            Solver = parsed.GetValue(solver) ?? defaults.Solver,
            TimeLimit = parsed.GetValue(timeLimit) ?? defaults.TimeLimit,
            Seed = parsed.GetValue(seed) ?? defaults.Seed,
            Threads = parsed.GetValue(threads) ?? defaults.Threads,
            Parameters = parsed.GetValue(parameters) ?? defaults.Parameters,
        };
    }

    private List<Instance> ReadAll(ParseResult parsed, string[] paths, PlanningTask task, SolveOptions options)
    {
        List<Instance> instances = [];
        List<InputError> errors = [];
        foreach (var path in paths)
        {
            try
            {
                instances.Add(Input.Read(parsed, path, alwaysDuplex: task.Map is not null));
                errors.AddRange(Refusals(path, instances[^1], task, options));
            }
            catch (InvalidInputException invalid)
            {
                errors.AddRange(invalid.Errors);
            }
        }

        InvalidInputException.ThrowIfAny([.. errors.Distinct()]);
        return instances;
    }

    /// <summary>Why the solver will not take this instance, with the API's field names turned into the options that set them.</summary>
    private static IEnumerable<InputError> Refusals(string path, Instance instance, PlanningTask task, SolveOptions options)
    {
        if (instance.Demands.Count == 0)
        {
            return [new InputError(path, "there are no demands to plan. Give them with --demands FILE.")];
        }

        try
        {
            Planner.Solvers.Choose(options.Solver, new Problem(instance, task), options.Parameters);
            return [];
        }
        catch (InvalidInputException invalid)
        {
            return invalid.Errors.Select(error => error with
            {
                Where = error.Where.Split('.', '[') switch
                {
                    ["parameters", ..] => $"--set {error.Where["parameters.".Length..]}",
                    ["solver"] => "--solver",
                    ["task", _, var field, ..] => $"{path}: --{JsonNamingPolicy.KebabCaseLower.ConvertName(field)}",
                    _ => $"{path}: {error.Where}",
                },
            });
        }
    }
}
