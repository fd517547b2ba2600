using Google.Protobuf.WellKnownTypes;
using Waveplan.Core;
using Waveplan.Hosting;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>Checks what a client asks for, so that a job that cannot run is refused at once.</summary>
internal static class JobRequests
{
    private const int MostRuns = 256;
    private const int MostSeconds = 10_000_000;

    /// <summary>The request with an id and with its defaults filled in.</summary>
    /// <exception cref="InvalidInputException">It has faults that show without its instance.</exception>
    public static Job Complete(Job? given)
    {
        var job = given?.Clone() ?? throw new InvalidInputException("job", "the job is missing.");
        var defaults = new SolveOptions();
        job.Id = Identity.IdOrNew(job.Id);
        job.TimeLimit ??= defaults.TimeLimit.ToDuration();
        job.Solvers.AddRange(job.Solvers.Count == 0 ? [defaults.Solver] : []);
        job.Seeds.AddRange(job.Seeds.Count == 0 ? [defaults.Seed] : []);
        InvalidInputException.ThrowIfAny([.. Faults(job)]);
        return job;
    }

    /// <exception cref="InvalidInputException">The task does not suit the instance, or a solver is unknown or refuses.</exception>
    public static void Check(Job job, Instance instance)
    {
        var problem = instance.Demands.Count > 0 ? new Problem(instance, job.Task)
            : throw new InvalidInputException("instanceId", "the instance has no demands to plan.");
        InvalidInputException.ThrowIfAny(
            [.. job.Solvers.SelectMany((solver, i) => Refusals(job, solver, $"solvers[{i}]", problem)).Distinct()]);
    }

    /// <summary>The parameters that go to one solver: the plain ones, and over them those that name it.</summary>
    public static Dictionary<string, string> ParametersFor(this Job job, string solver)
    {
        var parameters = job.Parameters.Where(entry => OwnerOf(entry.Key) is null).ToDictionary();
        foreach (var (name, value) in job.Parameters.Where(entry => OwnerOf(entry.Key) == solver))
        {
            parameters[name[(solver.Length + 1)..]] = value;
        }

        return parameters;
    }

    private static string? OwnerOf(string parameter) => parameter.Split('.', 2) is [var solver, _] ? solver : null;

    private static bool IsTimeLimit(Duration limit) =>
        limit is { Seconds: >= 0 and <= MostSeconds, Nanos: >= 0 and < Duration.NanosecondsPerSecond }
        && limit.ToTimeSpan() > TimeSpan.Zero;

    private static IEnumerable<InputError> Faults(Job job)
    {
        const string OutputOnly = "only the server sets this field.";
        (bool Wrong, string Field, string Message)[] rules =
        [
            (!IsTimeLimit(job.TimeLimit), "timeLimit", $"the time limit must be above 0 and up to {MostSeconds} seconds."),
            (job is { HasThreads: true, Threads: < 1 or > SolveOptions.MostThreads }, "threads",
                $"give from 1 to {SolveOptions.MostThreads} threads."),
            (job.Solvers.Distinct().Count() < job.Solvers.Count, "solvers", "a solver is named twice. Give several seeds instead."),
            (job.Seeds.Distinct().Count() < job.Seeds.Count, "seeds", "a seed is given twice."),
            (job.Seeds.Any(seed => seed < 0), "seeds", "a seed cannot be negative."),
            ((long)job.Solvers.Count * job.Seeds.Count > MostRuns, "seeds",
                $"a job has up to {MostRuns} runs, one for each solver and seed."),
            (job.State != JobState.Unspecified, "state", OutputOnly),
            (job.StateDetail.Length > 0, "stateDetail", OutputOnly),
            (job.HasObjective, "objective", OutputOnly),
            (job.HasBound, "bound", OutputOnly),
            (job.Runs.Count > 0, "runs", OutputOnly),
            (job.CreateTime is not null, "createTime", OutputOnly),
            (job.EndTime is not null, "endTime", OutputOnly),
            (job.Plan is not null, "plan", OutputOnly),
        ];
        return rules.Where(rule => rule.Wrong).Select(rule => new InputError(rule.Field, rule.Message)).Concat(
            job.Parameters.Keys.Where(name => OwnerOf(name) is { } solver && !job.Solvers.Contains(solver))
                .Select(name => new InputError($"parameters.{name}", $"the job has no solver \"{OwnerOf(name)}\".")));
    }

    private static IEnumerable<InputError> Refusals(Job job, string name, string field, Problem problem)
    {
        var offered = SolverDirectory.For(job.Task).ToList();
        if (offered.Find(solver => solver.Name == name) is not { } hosted)
        {
            var names = string.Join(", ", offered.Select(solver => solver.Name));
            return [new(field, $"{job.Task.Name()} has no solver \"{name}\". Choose {names}.")];
        }

        try
        {
            var parameters = new ParameterValues(name, hosted.Parameters, job.ParametersFor(name));
            InvalidInputException.ThrowIfAny([.. hosted.Local?.Refusals(problem, parameters) ?? []]);
            return [];
        }
        catch (InvalidInputException refused)
        {
            return refused.Errors.Select(error => error.Where.Split('.', 2) switch
            {
                ["solver"] => error with { Where = field },
                ["parameters", var plain] when job.Parameters.ContainsKey($"{name}.{plain}") =>
                    error with { Where = $"parameters.{name}.{plain}" },
                _ => error,
            });
        }
    }
}
