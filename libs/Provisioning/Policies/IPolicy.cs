using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>Decides requests on one live network.</summary>
internal interface IPolicy
{
    /// <summary>Leaves the network as it found it, and gives the same answer until the network changes.</summary>
    Placement Decide(RouteRequest request, Scheme scheme);
}

/// <summary>A row of the table of policies.</summary>
/// <param name="Name">What <c>--policy</c> calls it.</param>
/// <param name="Summary">One line of help.</param>
/// <param name="Parameters">What <c>--set</c> may change.</param>
/// <param name="ServesUnprotected">Whether it serves the scheme none, beside shared and dedicated.</param>
/// <param name="Start">Makes the policy for a network, from its parameters and a seed.</param>
internal sealed record PolicyKind(
    string Name, string Summary, IReadOnlyList<Parameter> Parameters, bool ServesUnprotected,
    Func<LiveNetwork, ParameterValues, int, IPolicy> Start)
{
    public static IReadOnlyList<PolicyKind> All { get; } =
        [AutoPolicy.Kind, GeneticPolicy.NewFitness, GeneticPolicy.OlderFitness, PibwaPolicy.Kind, KspFirstFitPolicy.Kind];

    /// <exception cref="InvalidInputException">There is no such policy.</exception>
    public static PolicyKind Named(string name) => All.FirstOrDefault(kind => kind.Name == name)
        ?? throw new InvalidInputException(
            "policy", $"there is no policy \"{name}\". Choose {string.Join(", ", All.Select(kind => kind.Name))}.");

    /// <exception cref="InvalidInputException">The policy does not serve the scheme.</exception>
    public void CheckServes(Scheme scheme)
    {
        if (scheme is not (Scheme.Shared or Scheme.Dedicated or Scheme.None))
        {
            throw new InvalidInputException("scheme", "the scheme must be shared, dedicated or none.");
        }

        if (scheme == Scheme.None && !ServesUnprotected)
        {
            throw new InvalidInputException(
                "scheme", $"{Name} serves only the schemes shared and dedicated. Without protection, choose auto or ksp-ff.");
        }
    }
}
