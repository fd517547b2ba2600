using System.CommandLine;
using Waveplan.Core;
using Waveplan.Provisioning;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary><c>waveplan simulate</c>: refuses all bad input, runs each policy at each load, and writes the points.</summary>
internal sealed class SimulateCommand : Command, IOffersAlgorithms
{
    private readonly Argument<string> file = Flags.NetworkFile();
    private readonly InputOptions input = new();
    private readonly PolicyOptions policies = new();
    private readonly TrafficOptions traffic = new();
    private readonly SimulationOutput output = new();
    private readonly Option<Scheme> scheme = Flags.Choice(
        "--scheme", "How each connection is protected.", ("shared", Scheme.Shared), ("dedicated", Scheme.Dedicated), ("none", Scheme.None));

    private readonly Option<bool> nodeFailures = Flags.NodeFailures();
    private readonly Option<TimeSpan?> timeLimit =
        Flags.Seconds("--time-limit", "Stop early, with the requests decided by then. [default: none]");
    private readonly Option<int?> seed = Flags.Seed();
    private readonly Option<int?> threads = Flags.Threads();

    public SimulateCommand() : base("simulate", "Offer connection requests one at a time, and measure how many are blocked.")
    {
        Add(file);
        this.AddAll([.. policies.All, scheme, nodeFailures, .. traffic.All, .. input.All, timeLimit, seed, threads, .. output.All]);
        SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
    }

    public string AlgorithmsHeading => "Policies";

    public IEnumerable<(string Name, string Summary, IReadOnlyList<Parameter> Parameters)> Algorithms =>
        PolicyKind.All.Select(kind => (kind.Name, kind.Summary, kind.Parameters));

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var simulations = SimulationsOf(parsed);
        output.Check(parsed, simulations.Count, [parsed.GetRequiredValue(file), .. input.Files(parsed), .. traffic.Files(parsed)]);
        var points = Progress.OfSimulation(
            simulations.Sum(simulation => simulation.Requests), advance => Simulate(parsed, simulations, advance, cancellation));
        if (points.Any(point => point.Requests < simulations[0].Requests))
        {
            var cause = cancellation.IsCancellationRequested ? "interrupted" : "the time limit was reached";
            Terminal.Note($"{cause}. The figures cover the requests decided by then.");
        }

        var name = simulations[0].Instance.Name is { Length: > 0 } title ? title : Path.GetFileName(parsed.GetRequiredValue(file));
        output.Write(parsed, new SimulationResult(name, simulations[0], points));
        return ExitStatus.Done;
    }

    private SimulationPoint[] Simulate(
        ParseResult parsed, List<Simulation> simulations, Action<long>? advance, CancellationToken cancellation)
    {
        var limit = parsed.GetValue(timeLimit);
        if (parsed.GetValue(output.Log) is not { } log)
        {
            return Simulation.RunAll(simulations, parsed.GetValue(threads) ?? Environment.ProcessorCount, limit, advance, cancellation);
        }

        var only = simulations[0] with { TimeLimit = limit ?? TimeSpan.MaxValue };
        SimulationPoint[] points = [];
        OutputFile.Write(log, stream => points = [only.Run(stream, advance, cancellation)]);
        return points;
    }

    private List<Simulation> SimulationsOf(ParseResult parsed)
    {
        var protection = parsed.GetValue(scheme) is not Scheme.Unspecified and var given ? given : Scheme.Shared;
        if (protection == Scheme.None && parsed.GetValue(nodeFailures))
        {
            throw new InvalidInputException(nodeFailures.Name, "it shapes backups, and --scheme none has none. Leave one of them out.");
        }

        var chosen = policies.Read(parsed, protection);
        var instance = input.Read(parsed, parsed.GetRequiredValue(file));
        var randomness = parsed.GetValue(seed) ?? 1;
        var (offers, requests) = traffic.Read(parsed, instance, input, randomness);
        return
        [
            .. chosen.SelectMany(_ => offers, (policy, offer) => new Simulation(instance, policy.Kind, offer.Traffic, requests)
            {
                Scheme = protection,
                NodeFailures = parsed.GetValue(nodeFailures),
                Parameters = policy.Parameters,
                Seed = randomness,
                WarmUp = offer.WarmUp,
            }),
        ];
    }
}
