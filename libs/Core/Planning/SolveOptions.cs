namespace Waveplan.Core;

/// <summary>How to search for a plan.</summary>
public sealed record SolveOptions
{
    internal const int MostThreads = 1_024;

    /// <summary>The solver's name, as <c>--solver</c> takes it.</summary>
    public string Solver { get; init; } = "auto";

    /// <summary>How long the search may take.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The source of all randomness.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads that the search keeps busy.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The solver's parameters, as <c>--set</c> takes them.</summary>
    public IReadOnlyDictionary<string, string> Parameters { get; init; } = new Dictionary<string, string>();

    internal IEnumerable<InputError> Faults()
    {
        if (TimeLimit <= TimeSpan.Zero)
        {
            yield return new InputError("timeLimit", "the time limit must be above 0 seconds.");
        }

        if (Threads is < 1 or > MostThreads)
        {
            yield return new InputError("threads", $"the number of threads is {Threads}. It must be from 1 to {MostThreads}.");
        }
    }
}
