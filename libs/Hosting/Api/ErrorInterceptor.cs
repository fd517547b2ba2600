using Google.Rpc;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>Gives the product's own exceptions their status codes, so that methods simply throw them.</summary>
internal sealed class ErrorInterceptor : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception failure) when (Translate(failure) is { } error)
        {
            throw error;
        }
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request, IServerStreamWriter<TResponse> responseStream, ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation) => GuardAsync(() => continuation(request, responseStream, context));

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream, IServerStreamWriter<TResponse> responseStream, ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
            GuardAsync(() => continuation(requestStream, responseStream, context));

    private static async Task GuardAsync(Func<Task> stream)
    {
        try
        {
            await stream();
        }
        catch (Exception failure) when (Translate(failure) is { } error)
        {
            throw error;
        }
    }

    public static RpcException? Translate(Exception failure) => failure switch
    {
        InvalidInputException invalid => ApiErrors.StatusOf(Code.InvalidArgument, invalid.Errors).ToRpcException(),
        StoreUnavailableException => ApiErrors.Of(Code.Unavailable, "", "the store is unavailable. Try again."),
        NotSupportedException => ApiErrors.Of(Code.FailedPrecondition, "", failure.Message),

        // A caller that has left sees nothing, so whoever sees this was cut off by a shutdown.
        OperationCanceledException => ApiErrors.Of(Code.Unavailable, "", "the service is stopping. Try again."),
        _ => null,
    };
}
