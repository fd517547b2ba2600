namespace Waveplan.Formats;

/// <summary>A file's content, and the name that messages call it by.</summary>
public sealed record InputFile(string Name, ReadOnlyMemory<byte> Content);
