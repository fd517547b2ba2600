using System.CommandLine;
using Waveplan.Core;
using Waveplan.Provisioning;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>The options that choose policies. A parameter goes to each chosen policy that has it, and one of them must.</summary>
internal sealed class PolicyOptions
{
    private static readonly List<string> Names = [.. PolicyKind.All.Select(kind => kind.Name)];

    private readonly Option<string[]?> policies = Flags.Parsed<string[]?>(
        "--policy", string.Join('|', Names), "The algorithm, or several with commas. [default: auto]",
        $"one or more of {string.Join(", ", Names)}, with commas",
        text => text.Split(',', StringSplitOptions.TrimEntries) is var names && names.All(Names.Contains) ? (true, names) : (false, null));

    private readonly Option<int?> routes = Flags.Whole("-k", 1, 1000, "Fixed routes for each pair of nodes. [default: the policy's]");
    private readonly Option<Dictionary<string, string>> parameters = Flags.Parameters();

    public IReadOnlyList<Option> All => [policies, routes, parameters];

    public List<(PolicyKind Kind, ParameterValues Parameters)> Read(ParseResult parsed, Scheme scheme)
    {
        var kinds = (parsed.GetValue(policies) is [_, ..] named ? named : [Names[0]]).Distinct().Select(PolicyKind.Named).ToList();
        var given = new Dictionary<string, string>(parsed.GetValue(parameters) ?? []);
        if (parsed.GetValue(routes) is { } k && !given.TryAdd("k", $"{k}"))
        {
            throw new InvalidInputException(routes.Name, "it cannot go with --set k. Give one of them.");
        }

        try
        {
            kinds.ForEach(kind => kind.CheckServes(scheme));
            var declared = kinds.SelectMany(kind => kind.Parameters).DistinctBy(parameter => parameter.Name).ToList();
            _ = new ParameterValues(string.Join(" or ", kinds.Select(kind => kind.Name)), declared, given);
            if (scheme == Scheme.None && kinds is [var only] && only == AutoPolicy.Kind && given.Count > 0)
            {
                throw new InvalidInputException(
                    $"parameters.{given.Keys.First()}",
                    "without protection, auto searches all routes and moves nothing, so it takes no parameters.");
            }

            return [.. kinds.Select(kind => (kind, new ParameterValues(kind.Name, kind.Parameters, OwnOf(kind))))];
        }
        catch (InvalidInputException invalid)
        {
            throw new InvalidInputException([.. invalid.Errors.Select(error => error with { Where = OptionFor(error.Where) })]);
        }

        Dictionary<string, string> OwnOf(PolicyKind kind) =>
            given.Where(entry => kind.Parameters.Any(parameter => parameter.Name == entry.Key)).ToDictionary();

        string OptionFor(string field) => field.Split('.', 2) switch
        {
            [_, "k"] when parsed.GetValue(routes) is not null => routes.Name,
            [_, var name] => $"--set {name}",
            _ => $"--{field}",
        };
    }
}
