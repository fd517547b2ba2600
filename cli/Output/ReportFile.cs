using System.Text;
using Waveplan.Reports;
using Waveplan.V1;

namespace Waveplan.Cli;

/// <summary>Writes the page of a verified plan.</summary>
internal static class ReportFile
{
    public static void Write(string path, Plan plan, CutModel? cuts = null)
    {
        var page = Encoding.UTF8.GetBytes(ReportPage.Render(plan, cuts));
        OutputFile.Write(path, stream => stream.Write(page));
    }
}
