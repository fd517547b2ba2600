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

    public int LineAt(int offset) => 1 + linesBefore[offset / Block] + text.Span[(offset / Block * Block)..offset].Count((byte)'\n');
}
