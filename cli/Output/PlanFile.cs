using Waveplan.Core;
using Waveplan.Formats;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>Writes a plan in the format that its file's extension names: CSV, Excel, or else the native JSON.</summary>
internal static class PlanFile
{
    public static bool IsTable(string path) => Extension(path) is ".csv" or ".xlsx";

    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    public static void Write(string path, Plan plan)
    {
        Action<Plan, Stream> write =
            Extension(path) switch { ".csv" => PlanTable.WriteCsv, ".xlsx" => PlanTable.WriteExcel, _ => NativeJson.Write };
        OutputFile.Write(path, stream => write(plan, stream));
        if (Extension(path) == ".csv" && plan.Unserved.Count > 0)
        {
            Terminal.Note($"{path} leaves out {plan.UnservedCount().Of("unserved lightpath")}. A .json or .xlsx plan lists all.");
        }
    }
}
