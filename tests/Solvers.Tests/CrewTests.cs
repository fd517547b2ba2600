using Waveplan.Core;

namespace Waveplan.Solvers.Tests;

public sealed class CrewTests
{
    [Theory]
    [InlineData(0, 3)]
    [InlineData(2, 8)]
    [InlineData(500, 1)]
    [InlineData(500, 4)]
    public void Each_piece_is_done_once_and_no_two_threads_share_their_tools(int count, int threads)
    {
        var (done, users) = (new int[count], Crew.Toolboxes(threads, () => new HashSet<int>()));

        Crew.Share(count, users, (user, piece) =>
        {
            user.Add(Environment.CurrentManagedThreadId);
            Interlocked.Increment(ref done[piece]);
        });

        Assert.All(done, times => Assert.Equal(1, times));
        Assert.All(users.Where(user => user.IsValueCreated), user => Assert.Single(user.Value));
    }

    [Fact]
    public void A_piece_that_throws_stops_the_others_and_the_caller_gets_its_exception() => Assert.Throws<FormatException>(() =>
        Crew.Run(3, new StopRule(TimeSpan.MaxValue, TimeProvider.System), (piece, stop) =>
        {
            if (piece == 2)
            {
                throw new FormatException();
            }

            stop.Cancellation.WaitHandle.WaitOne();
        }));
}
