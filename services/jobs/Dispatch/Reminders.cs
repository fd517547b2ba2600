using System.Collections.Concurrent;
using Waveplan.Pipeline.V1;
using Waveplan.V1;

namespace Waveplan.Jobs;

/// <summary>
/// When the command of each waiting run is to be sent again, in case it was lost. The wait doubles, so a long queue gains few repeats.
/// This is kept only in memory, so a restart sends every command once more.
/// </summary>
internal sealed class Reminders(TimeSpan firstWait, TimeProvider clock)
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<Wait, (DateTimeOffset Due, TimeSpan Interval)> sent = [];

    public bool IsDue(JobRecord job, RunRecord run) =>
        run.Run.State == JobState.Queued && !(sent.TryGetValue(WaitOf(job, run), out var last) && last.Due > clock.GetUtcNow());

    public void Sent(JobRecord job, RunRecord run)
    {
        var interval = !sent.TryGetValue(WaitOf(job, run), out var last) ? firstWait
            : last.Interval < LongestWait ? 2 * last.Interval
            : last.Interval;
        sent[WaitOf(job, run)] = (clock.GetUtcNow() + interval, interval);
    }

    /// <summary>Forgets the commands that are due and belong to none of the given jobs.</summary>
    public void KeepOnly(HashSet<string> jobKeys)
    {
        foreach (var (wait, _) in sent.Where(entry => entry.Value.Due <= clock.GetUtcNow() && !jobKeys.Contains(entry.Key.JobKey)))
        {
            sent.TryRemove(wait, out _);
        }
    }

    private static Wait WaitOf(JobRecord job, RunRecord run) => new(job.Key, run.Run.Id, run.Token);

    /// <summary>A run waits anew after each attempt.</summary>
    private readonly record struct Wait(string JobKey, string RunId, string LastToken);
}
