namespace Waveplan.Core;

/// <summary>
/// An arc is a link in one direction: 2·link from its source to its target, 2·link + 1 back. A route is an array of arcs.
/// </summary>
internal static class Arc
{
    public static int Forward(int link) => 2 * link;

    public static int Link(int arc) => arc >> 1;

    public static int Reverse(int arc) => arc ^ 1;
}
