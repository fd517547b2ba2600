using System.Diagnostics;

namespace Waveplan.Rig;

/// <summary>A node of the installed rabbitmq-server on loopback, which shares nothing with any other.</summary>
internal sealed class PrivateRabbit : IDisposable
{
    /// <summary>The package's own script. The one on the PATH would run the system's node.</summary>
    private const string Script = "/usr/lib/rabbitmq/bin/rabbitmq-server";

    private readonly string home = Directory.CreateTempSubdirectory("waveplan-rabbit-").FullName;
    private readonly int port = ServerProcess.FreePort();
    private readonly Process portMapper;

    /// <param name="erlangArguments">Further settings, such as <c>-rabbit consumer_timeout 4000</c>.</param>
    public PrivateRabbit(string erlangArguments = "")
    {
        var mapperPort = $"{ServerProcess.FreePort()}";
        File.WriteAllText(Path.Combine(home, "plugins"), "[].");
        File.WriteAllText(Path.Combine(home, "rabbitmq.conf"), $"""
            listeners.tcp.1 = 127.0.0.1:{port}
            distribution.listener.interface = 127.0.0.1

            """);

        // Left to itself, the node would start a port mapper that outlives it.
        portMapper = Process.Start("epmd", ["-address", "127.0.0.1", "-port", mapperPort]);
        Node = new ServerProcess(new ProcessStartInfo(Script)
        {
            WorkingDirectory = home,
            Environment =
            {
                ["HOME"] = home,
                ["RABBITMQ_NODENAME"] = $"waveplan{port}@localhost",
                ["RABBITMQ_CONFIG_FILE"] = Path.Combine(home, "rabbitmq.conf"),
                ["RABBITMQ_MNESIA_BASE"] = Path.Combine(home, "data"),
                ["RABBITMQ_LOG_BASE"] = Path.Combine(home, "log"),
                ["RABBITMQ_ENABLED_PLUGINS_FILE"] = Path.Combine(home, "plugins"),
                ["RABBITMQ_DIST_PORT"] = $"{ServerProcess.FreePort()}",
                ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = erlangArguments,
                ["ERL_EPMD_PORT"] = mapperPort,
                ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
                ["ERL_AFLAGS"] = "-kernel inet_dist_use_interface {127,0,0,1}",
            },
        }, "completed with");
    }

    public static bool IsInstalled => File.Exists(Script);

    public ServerProcess Node { get; }

    public string Url => $"amqp://guest:guest@127.0.0.1:{port}";

    public string Log => string.Concat(Directory.GetFiles(Path.Combine(home, "log"), "*.log").Select(File.ReadAllText));

    public void Dispose()
    {
        Node.Dispose();
        portMapper.Kill();
        portMapper.Dispose();
        Directory.Delete(home, recursive: true);
    }
}
