using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;

namespace Waveplan.Reports;

/// <summary>The pages' files, which are embedded under their own names: first those of one assembly, then the shared views.</summary>
internal sealed partial class WebFiles(Assembly owner)
{
    public static WebFiles Shared { get; } = new(typeof(WebFiles).Assembly);

    /// <summary>Line ends are those that a browser reads, so that a hash of the text matches its own.</summary>
    public string Text(string name)
    {
        using var reader = new StreamReader(owner.GetManifestResourceStream(name)
            ?? typeof(WebFiles).Assembly.GetManifestResourceStream(name)
            ?? throw new FileNotFoundException("No such file is embedded.", name));
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    /// <summary>
    /// A JavaScript module after all that it imports, as one module. They then share a scope, so their top-level names must differ,
    /// and an import must not rename.
    /// </summary>
    public string Bundle(string entry)
    {
        var bundle = new StringBuilder();
        HashSet<string> seen = [];
        Append(entry);
        return bundle.ToString();

        void Append(string name)
        {
            if (seen.Add(name))
            {
                var source = Text(name);
                foreach (Match import in Import().Matches(source))
                {
                    Append(Path.GetFileName(import.Groups[1].Value));
                }

                bundle.Append(Export().Replace(Import().Replace(source, ""), ""));
            }
        }
    }

    [GeneratedRegex(@"^import \{[^}]*\} from '([^']+)';\n", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex("^export ", RegexOptions.Multiline)]
    private static partial Regex Export();
}
