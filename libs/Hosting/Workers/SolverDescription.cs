using Waveplan.Core;
using Waveplan.V1;

namespace Waveplan.Hosting;

/// <summary>Solvers as the API shows them.</summary>
internal static class SolverDescription
{
    public static SolverInfo Describe(this ISolver solver) => new()
    {
        Name = solver.Name,
        Task = solver.Task.ToString().ToLowerInvariant(),
        Summary = solver.Summary,
        Parameters =
        {
            solver.Parameters.Select(parameter => new SolverParameter
            {
                Name = parameter.Name, Description = parameter.Description, DefaultValue = parameter.Default, Accepts = parameter.Accepts,
            }),
        },
    };
}
