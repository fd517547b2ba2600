using Waveplan.Core;

namespace Waveplan.Cli;

/// <summary>Output files, which appear whole or not at all.</summary>
internal static class OutputFile
{
    private static readonly string[] KnownFormats =
        [".json", ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".graphml", ".gml", ".xml", ".n2p", ".html", ".pdf", ".svg", ".png"];

    /// <summary>Refuses a path that cannot be written or that names an input, before any time is spent on its content.</summary>
    public static void Check(string option, string path, IEnumerable<string> inputs)
    {
        var full = path.Length == 0 ? throw new InvalidInputException(option, "the path is empty.") : Path.GetFullPath(path);
        var fault = Directory.Exists(full) ? "is a folder. Name a file"
            : !Directory.Exists(Path.GetDirectoryName(full)) ? "is in a folder that does not exist"
            : inputs.Any(input => Target(input) == Target(full)) ? "is also an input, and would be lost. Choose another name"
            : null;
        if (fault is not null)
        {
            throw new InvalidInputException(option, $"\"{path}\" {fault}.");
        }

        if (!IsDevice(path))
        {
            WithDraft(path, (draft, _) => File.Create(draft).Dispose());
        }
    }

    /// <summary>Refuses a name that promises a well-known format which is not among those written.</summary>
    public static void CheckFormat(string option, string path, params string[] written)
    {
        if (PromisesOther(path, written))
        {
            throw new InvalidInputException(
                option, $"{PlanFile.Extension(path)} files are not written here. Choose {string.Join(", ", written)}.");
        }
    }

    public static bool PromisesOther(string path, params string[] written) =>
        KnownFormats.Except(written).Contains(PlanFile.Extension(path));

    /// <summary>Writes beside the target, then renames. A device or pipe, such as /dev/stdout, is written directly.</summary>
    public static void Write(string path, Action<Stream> content)
    {
        if (IsDevice(path))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            content(device);
            return;
        }

        WithDraft(path, (draft, target) =>
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew))
            {
                // A plan that was kept private stays so.
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                content(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        });
    }

    /// <summary>Hands over a free name beside the target, and the target's own. Nothing is left under the first.</summary>
    private static void WithDraft(string path, Action<string, string> use)
    {
        var target = Target(path);
        var draft = $"{target}.{Path.GetRandomFileName()}.tmp";
        try
        {
            use(draft, target);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"cannot write \"{path}\": {failure.Message.Replace(draft, target, StringComparison.Ordinal)}", failure);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static bool IsDevice(string path) =>
        Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or "/proc/self/fd";

    private static string Target(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
        ?? Path.GetFullPath(path);
}
