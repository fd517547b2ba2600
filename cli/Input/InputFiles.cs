using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>Loads the files that a user names. One that is missing, unreadable or too large is bad input.</summary>
internal static class InputFiles
{
    /// <summary>A plan whose instance and task are valid.</summary>
    public static Plan LoadPlan(string path) => NativeJson.ReadPlan(Load(path, FileLimits.PlanBytes));

    /// <summary>A plan in which the verifier finds no fault.</summary>
    public static Plan LoadValidPlan(string path)
    {
        var plan = LoadPlan(path);
        InvalidInputException.ThrowIfAny(
            [.. PlanVerifier.Verify(plan).Select(fault => new InputError(path, $"the plan is not valid: {fault}"))]);
        return plan;
    }

    public static InputFile Load(string path, int mostBytes = FileLimits.Bytes)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var length = stream.CanSeek ? stream.Length : 0;
            return new InputFile(path, (length <= mostBytes ? ReadAll(stream, (int)length, mostBytes) : null)
                ?? throw FileLimits.TooLarge(path, mostBytes));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(path, failure switch
            {
                ArgumentException => "a file name is empty.",
                FileNotFoundException => $"there is no such file.{Spelling.Suggest(Path.GetFileName(path), Neighbours(path))}",
                DirectoryNotFoundException => "there is no such file.",
                _ when Directory.Exists(path) => "this is a folder. Name a file.",
                UnauthorizedAccessException => "you may not read this file.",
                _ => $"the file cannot be read: {failure.Message}",
            });
        }
    }

    /// <summary>The content, or null past the limit. A pipe does not know its length beforehand.</summary>
    private static ReadOnlyMemory<byte>? ReadAll(Stream stream, int expected, int mostBytes)
    {
        var buffer = new byte[Math.Max(expected + 1, 1 << 12)];
        var filled = 0;
        while ((filled += stream.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false)) == buffer.Length)
        {
            if (filled > mostBytes)
            {
                return null;
            }

            Array.Resize(ref buffer, (int)Math.Min(2L * filled, mostBytes + 1L));
        }

        return buffer.AsMemory(0, filled);
    }

    private static IEnumerable<string> Neighbours(string path) => new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".")
        .EnumerateFiles("*", new EnumerationOptions { IgnoreInaccessible = true }).Select(file => file.Name);
}
