namespace Waveplan.Formats;

/// <summary>Finds the line of a byte offset in constant time, from the number of lines before each block of the text.</summary>
internal sealed class LineIndex
{
    private const int Block = 4096;

    private readonly ReadOnlyMemory<byte> text;
    private readonly int[] linesBefore;

    public LineIndex(ReadOnlyMemory<byte> text)
    {
        this.text = text;
        linesBefore = new int[(text.Length / Block) + 1];
        for (var block = 1; block < linesBefore.Length; block++)
        {
            linesBefore[block] = linesBefore[block - 1] + text.Span.Slice((block - 1) * Block, Block).Count((byte)'\n');
        }
    }

    /// <summary>The line on which the text first runs for more than so many bytes without a mark; null if it never does.</summary>
    public static int? FirstLongRun(ReadOnlySpan<byte> text, byte mark, int most)
    {
        for (var start = 0; start + most < text.Length;)
        {
            var last = text.Slice(start, most + 1).LastIndexOf(mark);
            if (last < 0)
            {
                return text[..start].Count((byte)'\n') + 1;
            }

            start += last + 1;
        }

        return null;
    }

    public int LineAt(int offset) => 1 + linesBefore[offset / Block] + text.Span[(offset / Block * Block)..offset].Count((byte)'\n');
}
