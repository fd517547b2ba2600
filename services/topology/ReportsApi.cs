using Grpc.Core;
using Waveplan.Core;
using Waveplan.Reports;
using Waveplan.V1;

namespace Waveplan.Topology;

/// <summary>Draws networks and analyses plans that a caller sends.</summary>
internal sealed class ReportsApi : ReportService.ReportServiceBase
{
    public override Task<Drawing> DrawNetwork(DrawNetworkRequest request, ServerCallContext context)
    {
        InvalidInputException.ThrowIfAny(InstanceValidator.Validate(new Instance { Network = request.Network }));
        return Task.FromResult(NetworkDrawing.Of(request.Network));
    }

    public override Task<Resilience> AnalyzePlan(AnalyzePlanRequest request, ServerCallContext context) =>
        Task.FromResult(ResilienceAnalysis.Of(Verified(request.Plan), request.CutModel, context.CancellationToken));

    public override Task<RenderReportResponse> RenderReport(RenderReportRequest request, ServerCallContext context)
    {
        var page = ReportPage.Render(Verified(request.Plan), request.CutModel, context.CancellationToken);
        return Task.FromResult(new RenderReportResponse { Html = page });
    }

    private static Plan Verified(Plan? plan)
    {
        var faults = PlanVerifier.Verify(plan ?? throw new InvalidInputException("plan", "the request holds no plan."));
        InvalidInputException.ThrowIfAny([.. faults.Select(fault => new InputError("plan", fault))]);
        return plan;
    }
}
