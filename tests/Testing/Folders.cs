using Xunit;

namespace Waveplan.Testing;

/// <summary>Where tests find their files.</summary>
internal static class Folders
{
    /// <summary>The root of this checkout.</summary>
    public static string Repository { get; } = FindRepository(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Example(string name) => Path.Combine(Repository, "examples", name);

    /// <summary>A path in the folder of third-party files that WAVEPLAN_REFERENCE names. Without that folder the test is skipped.</summary>
    public static string Reference(string relative)
    {
        var folder = Environment.GetEnvironmentVariable("WAVEPLAN_REFERENCE");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "WAVEPLAN_REFERENCE does not name a folder of reference files.");
        return Path.Combine(folder, relative);
    }

    private static string FindRepository(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Pipeline.sln")) ? folder.FullName : FindRepository(folder.Parent);
}
