using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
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
            services.AddSingleton(_ => store).AddSingleton<StoreHealth>().AddHealthChecks().AddCheck<StoreHealth>(StoreHealth.Name);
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
}
