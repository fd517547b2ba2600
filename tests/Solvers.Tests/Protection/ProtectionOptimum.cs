using Waveplan.Core;

namespace Waveplan.Solvers.Tests.Protection;

/// <summary>The best plan of a tiny instance, by trying every pair of routes on every wavelength.</summary>
internal sealed class ProtectionOptimum
{
    private readonly Problem problem;
    private readonly List<Option>[] options;

    public ProtectionOptimum(Problem problem)
    {
        this.problem = problem;
        options = [.. problem.DemandOf.Select(demand => OptionsOf(problem.Requests[demand]))];
        Search(0, [], 0);
    }

    public int Served { get; private set; }

    public double Cost { get; private set; }

    private List<Option> OptionsOf(RouteRequest request) =>
    [
        .. from pair in BruteForce.Pairs(problem.Graph, problem.Failures, request)
           from working in Lightings(pair.Working)
           from backup in Lightings(pair.Backup)
           orderby working.Length + backup.Length
           select new Option(working, backup, BruteForce.Cutting(problem.Failures, pair.Working)),
    ];

    private IEnumerable<Channel[]> Lightings(int[] route) => route.Aggregate((IEnumerable<Channel[]>)[[]], (starts, arc) =>
        from start in starts
        from wavelength in Enumerable.Range(0, problem.Graph.Wavelengths(Arc.Link(arc))).Except(problem.Graph.Reserved(Arc.Link(arc)))
        where start.Length == 0 || start[^1].Wavelength == wavelength || problem.Converters[problem.Graph.Tail(arc)]
        select (Channel[])[.. start, new Channel(problem.OneWay ? arc : Arc.Forward(Arc.Link(arc)), wavelength)]);

    private void Search(int lightpath, Option[] lit, double cost)
    {
        var reachable = lit.Length + options.Skip(lightpath).Count(list => list.Count > 0);
        if (reachable < Served || (reachable == Served && cost >= Cost))
        {
            return;
        }

        if (lightpath == options.Length)
        {
            (Served, Cost) = (lit.Length, cost);
            return;
        }

        foreach (var option in options[lightpath].Where(option => Array.TrueForAll(lit, other => Agree(option, other))))
        {
            var added = option.Working.Concat(option.Backup).Except(lit.SelectMany(other => other.Backup));
            Search(lightpath + 1, [.. lit, option], cost + added.Sum(channel => problem.ArcCosts[channel.Arc]));
        }

        Search(lightpath + 1, lit, cost);
    }

    private bool Agree(Option one, Option other) =>
        !Meet(one.Working, other.Working) && !Meet(one.Working, other.Backup) && !Meet(one.Backup, other.Working)
        && (!Meet(one.Backup, other.Backup)
            || (problem.Task.Protect.Scheme == Scheme.Shared && !one.CutBy.AsSpan().ContainsAny(other.CutBy)));

    private static bool Meet(Channel[] some, Channel[] others) => some.AsSpan().ContainsAny(others);

    private readonly record struct Channel(int Arc, int Wavelength);

    private sealed record Option(Channel[] Working, Channel[] Backup, int[] CutBy);
}
