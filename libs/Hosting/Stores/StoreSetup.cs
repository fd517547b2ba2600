using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Waveplan.Core;

namespace Waveplan.Hosting;

/// <summary>Gives a host the store that its settings name.</summary>
internal static class StoreSetup
{
    /// <summary>Opens the store at once, so that a bad setting stops the start. The services of one host share it.</summary>
    public static IServiceCollection AddStore(this IServiceCollection services, HostSettings settings)
    {
        if (services.All(service => service.ServiceType != typeof(IStore)))
        {
            IStore store = settings.Mongo is { } url ? new MongoStore(url) : OpenSqlite(settings.Data);
            services.AddSingleton(_ => store).AddHealthChecks().AddCheck<StoreHealth>("store");
        }

        return services;
    }

    private static SqliteStore OpenSqlite(string? folder)
    {
        try
        {
            var home = Directory.CreateDirectory(
                folder ?? throw HostSettings.Missing(nameof(HostSettings.Mongo), "MongoDB, or a folder in --data"));
            return new SqliteStore(Path.Combine(home.FullName, SqliteStore.FileName));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or SqliteException)
        {
            throw new InvalidInputException("--data", $"cannot keep a database in \"{folder}\": {failure.Message}");
        }
    }

    private sealed class StoreHealth(IStore store) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
        {
            await store.ReadLogAsync("health", 1, 1, cancellationToken);
            return HealthCheckResult.Healthy();
        }
    }
}
