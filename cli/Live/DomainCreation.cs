using System.CommandLine;
using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary><c>waveplan domain create</c>.</summary>
internal sealed class DomainCreation
{
    private readonly Argument<string> id = LiveCommand.Domain();
    private readonly Argument<string?> file =
        new("FILE") { Description = "A network in any supported format.", Arity = ArgumentArity.ZeroOrOne };
    private readonly InputOptions input = new();
    private readonly Option<string?> instance =
        Flags.Text("--instance", "ID", "An instance that the server has stored, in place of FILE.");
    private readonly Option<string?> plan =
        Flags.Text("--plan", "PLAN.json", "Light this plan first. Alone, it gives the network too.");
    private readonly Option<string?> policy =
        Flags.Text("--policy", "NAME", "What routes new connections, as for simulate. [default: auto]");
    private readonly Option<Scheme> scheme = LiveCommand.Scheme("The scheme of connections that name none. [default: shared]");
    private readonly Option<bool> nodeFailures = Flags.NodeFailures();
    private readonly Option<int?> seed = Flags.Seed();
    private readonly Option<Dictionary<string, string>> parameters = Flags.Parameters();

    public DomainCreation()
    {
        parameters.Description = "Set a parameter of the policy, as for simulate. Repeat it for several.";
        Command = new LiveCommand(
            "create", "Create a domain, empty or lit with a plan.",
            [id, file, instance, plan, policy, scheme, nodeFailures, seed, parameters, .. input.All.Except([input.Demands, input.Rate])],
            async call =>
                call.Print(await call.Domains.CreateDomainAsync(new() { Domain = Read(call.Parsed) }, call.Options), LiveText.Print));
    }

    public Command Command { get; }

    private Domain Read(ParseResult parsed)
    {
        var (path, planPath, stored) = (parsed.GetValue(file), parsed.GetValue(plan), parsed.GetValue(instance));
        if (path is null ? (planPath ?? stored) is null : stored is not null)
        {
            throw new InvalidInputException("", "give the network as a FILE, with --instance or with --plan.");
        }

        if (path is null && input.All.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InvalidInputException(given.Name, "it shapes a network as its FILE is read, and there is no FILE.");
        }

        var domain = new Domain
        {
            Id = parsed.GetRequiredValue(id),
            InstanceId = stored ?? "",
            Instance = path is null ? null : input.Read(parsed, path),
            Plan = planPath is null ? null : InputFiles.LoadPlan(planPath),
            Policy = parsed.GetValue(policy) ?? "",
            Parameters = { parsed.GetValue(parameters) ?? [] },
            Scheme = parsed.GetValue(scheme),
            Seed = parsed.GetValue(seed) ?? 1,
        };
        if (parsed.GetValue(nodeFailures))
        {
            domain.NodeFailures = true;
        }

        return domain;
    }
}
