using Waveplan.V1;

namespace Waveplan.Core;

/// <summary>The verifier's name for a failure, which is cheap to hash.</summary>
internal readonly record struct Risk(Failure.ElementOneofCase Kind, string Id)
{
    public static Risk Link(string id) => new(Failure.ElementOneofCase.Link, id);

    public static Risk Group(string id) => new(Failure.ElementOneofCase.RiskGroup, id);

    public static Risk Node(string id) => new(Failure.ElementOneofCase.Node, id);

    public static Risk Of(Failure failure) => new(failure.ElementCase, failure.Link + failure.RiskGroup + failure.Node);

    public override string ToString() =>
        $"{(Kind == Failure.ElementOneofCase.RiskGroup ? "risk group" : Kind.ToString().ToLowerInvariant())} {Id}";
}
