namespace Waveplan.Core;

/// <summary>
/// Who holds each channel: one route alone, or shared backups. Each failure is played against each channel: the backups that it calls
/// on can be lit together exactly if no channel is called on twice.
/// </summary>
internal sealed class ChannelAudit(List<string> faults)
{
    private readonly Dictionary<Channel, Holder> holders = [];

    public IEnumerable<Channel> Used => holders.Keys;

    /// <param name="route">The route that takes its channels.</param>
    /// <param name="neededOn">For a shared backup, the failures that call on it; null for a route that is always lit.</param>
    public void Take(FollowedRoute route, HashSet<Risk>? neededOn)
    {
        foreach (var channel in route.Channels)
        {
            var last = holders.GetValueOrDefault(channel);
            holders[channel] = new Holder(route.Name, neededOn, last);
            for (var other = last; other is not null; other = other.Earlier)
            {
                if (neededOn is null || other.NeededOn is null || neededOn.Overlaps(other.NeededOn))
                {
                    var when = neededOn is null || other.NeededOn is null ? "" : $" when {neededOn.First(other.NeededOn.Contains)} fails";
                    faults.Add($"{route.Name} and {other.Name} both need wavelength {channel.Wavelength} on link {channel.Link}{when}.");
                    break;
                }
            }
        }
    }

    private sealed record Holder(string Name, HashSet<Risk>? NeededOn, Holder? Earlier);
}
