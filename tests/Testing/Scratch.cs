using Google.Protobuf;

namespace Waveplan.Testing;

/// <summary>A temporary folder that goes away with its test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("waveplan-").FullName;

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Writes a file and returns its path.</summary>
    public string Write(string name, string content)
    {
        File.WriteAllText(PathOf(name), content);
        return PathOf(name);
    }

    public string Write(string name, IMessage message) => Write(name, JsonFormatter.Default.Format(message));

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
