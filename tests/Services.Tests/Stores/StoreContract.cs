using Waveplan.Hosting;
using static Waveplan.Services.Tests.Samples;

namespace Waveplan.Services.Tests;

/// <summary>What every store must do. Each test has a collection and a log of its own.</summary>
public abstract class StoreContract
{
    private readonly string name = $"test-{Guid.NewGuid():N}";

    /// <summary>Two connections to one database, as two processes would have.</summary>
    internal abstract (IStore First, IStore Second) Stores { get; }

    private IStore Store => Stores.First;

    [Fact]
    public async Task A_record_is_created_once_and_read_back_by_another_process()
    {
        var record = new StoredRecord("a'\"$.é\U0001F600", [0, 255, 1], "open");

        Assert.True(await Store.CreateAsync(name, record, Token));
        Assert.False(await Stores.Second.CreateAsync(name, record with { Body = [9] }, Token));

        var read = await Stores.Second.GetAsync(name, record.Id, Token);
        Assert.Equal(record.Body, read.Body);
        Assert.Equal((record.Id, "open", record.Version), (read.Id, read.Label, read.Version));
        Assert.Null(await Store.GetAsync(name, "A", Token));
        Assert.Null(await Store.GetAsync($"{name}-other", record.Id, Token));
    }

    [Fact]
    public async Task Of_many_swaps_from_one_version_exactly_one_wins()
    {
        var record = new StoredRecord("a", []);
        await Store.CreateAsync(name, record, Token);

        var won = await Task.WhenAll(
            Enumerable.Range(0, 16).Select(i => Either(i).SwapAsync(name, new("a", [(byte)i]), record.Version, Token)));

        Assert.Single(won, true);
        Assert.Equal([(byte)Array.IndexOf(won, true)], (await Store.GetAsync(name, "a", Token)).Body);
    }

    [Fact]
    public async Task A_stale_version_neither_swaps_nor_deletes_even_after_the_id_is_used_again()
    {
        var old = new StoredRecord("a", [1]);
        await Store.CreateAsync(name, old, Token);
        Assert.True(await Store.DeleteAsync(name, "a", old.Version, Token));
        Assert.False(await Store.SwapAsync(name, new("a", [2]), old.Version, Token));
        await Store.CreateAsync(name, new("a", [3]), Token);

        Assert.False(await Store.SwapAsync(name, new("a", [4]), old.Version, Token));
        Assert.False(await Store.DeleteAsync(name, "a", old.Version, Token));
        Assert.True(await Store.DeleteAsync(name, "a", null, Token));
        Assert.False(await Store.DeleteAsync(name, "a", null, Token));
    }

    [Fact]
    public async Task Lists_go_by_id_in_pages_and_by_label()
    {
        foreach (var id in "b a10 B a2 c".Split(' '))
        {
            await Store.CreateAsync(name, new(id, [], id.Length > 1 ? "long" : ""), Token);
        }

        Assert.Equal("B a10 a2", await ListAsync("", 3, null));
        Assert.Equal("b c", await ListAsync("a2", 3, null));
        Assert.Equal("a2", await ListAsync("a10", 3, "long"));

        async Task<string> ListAsync(string after, int limit, string label) =>
            string.Join(' ', (await Store.ListAsync(name, after, limit, label, Token)).Select(record => record.Id));
    }

    [Fact]
    public async Task Bodies_above_16_MB_are_kept_replaced_listed_logged_and_trimmed()
    {
        var (first, second) = (new StoredRecord("a", Noise(1)), new StoredRecord("a", Noise(2)));

        Assert.True(await Store.CreateAsync(name, first, Token));
        AssertSame(first.Body, (await Store.GetAsync(name, "a", Token)).Body);
        Assert.True(await Store.SwapAsync(name, second, first.Version, Token));
        AssertSame(second.Body, (await Store.ListAsync(name, "", 1, null, Token))[0].Body);
        Assert.True(await Store.DeleteAsync(name, "a", null, Token));
        Assert.True(await Store.AppendAsync(name, 1, [first.Body], Token));
        AssertSame(first.Body, (await Store.ReadLogAsync(name, 1, 1, Token))[0].Body);
        Assert.True(await Store.AppendAsync(name, 2, [[2]], Token));
        await Store.TrimLogAsync(name, 2, Token);
        Assert.Equal("2:2", await ReadAsync(1, 99));

        static void AssertSame(byte[] expected, byte[] read) => Assert.True(expected.AsSpan().SequenceEqual(read));

        static byte[] Noise(int seed)
        {
            var bytes = new byte[17 << 20];
            new Random(seed).NextBytes(bytes);
            return bytes;
        }
    }

    [Fact]
    public async Task A_log_takes_only_its_next_sequence_number_and_reads_from_any()
    {
        Assert.False(await Store.AppendAsync(name, 2, [[9]], Token));
        Assert.True(await Store.AppendAsync(name, 1, [[1], [2], [3]], Token));
        Assert.False(await Store.AppendAsync(name, 3, [[9], [9]], Token));
        Assert.False(await Store.AppendAsync(name, 5, [[9]], Token));
        Assert.True(await Stores.Second.AppendAsync(name, 4, [[4], [5]], Token));

        Assert.Equal("2:2 3:3 4:4", await ReadAsync(2, 3));
        Assert.Equal("", await ReadAsync(6, 3));
    }

    [Fact]
    public async Task Of_many_writers_at_one_sequence_number_exactly_one_appends()
    {
        var won = await Task.WhenAll(Enumerable.Range(0, 16).Select(i => Either(i).AppendAsync(name, 1, [[(byte)i], [(byte)i]], Token)));

        Assert.Single(won, true);
        Assert.Equal($"1:{Array.IndexOf(won, true)} 2:{Array.IndexOf(won, true)}", await ReadAsync(1, 99));
    }

    [Fact]
    public async Task A_trimmed_log_still_fences()
    {
        await Store.AppendAsync(name, 1, [[1], [2]], Token);
        await Store.AppendAsync(name, 3, [[3], [4]], Token);
        await Store.AppendAsync(name, 5, [[5]], Token);

        await Store.TrimLogAsync(name, 4, Token);
        Assert.Equal("3:3 4:4 5:5", await ReadAsync(1, 99));
        await Store.TrimLogAsync(name, 99, Token);
        Assert.False(await Stores.Second.AppendAsync(name, 1, [[9]], Token));
        Assert.True(await Store.AppendAsync(name, 6, [[6]], Token));
        Assert.Equal("5:5 6:6", await ReadAsync(1, 99));
    }

    private IStore Either(int i) => i % 2 == 0 ? Stores.First : Stores.Second;

    private async Task<string> ReadAsync(long from, int limit) =>
        string.Join(' ', (await Store.ReadLogAsync(name, from, limit, Token)).Select(entry => $"{entry.Sequence}:{entry.Body[0]}"));
}
