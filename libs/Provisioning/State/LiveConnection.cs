using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Provisioning;

/// <summary>A connection by index. Only <see cref="LiveNetwork"/> changes it.</summary>
internal sealed class LiveConnection(string id, RouteRequest request, Scheme scheme, LitRoute working)
{
    public string Id => id;

    public RouteRequest Request => request;

    public Scheme Scheme => scheme;

    /// <summary>Stays reserved while it is cut, so that a repair can always revert.</summary>
    public LitRoute Working => working;

    /// <summary>A former backup that carries the traffic while the working lightpath is cut.</summary>
    public LitRoute? Detour { get; set; }

    /// <summary>The idle lightpath that no failure cuts together with <see cref="Carrier"/>.</summary>
    public LitRoute? Backup { get; set; }

    /// <summary>The failures that cut <see cref="Carrier"/>; empty for an unprotected scheme.</summary>
    public int[] Risks { get; set; } = [];

    /// <summary>Rises in the order of set-up.</summary>
    public long Serial { get; set; }

    public LitRoute Carrier => Detour ?? working;
}
