using Akka.Configuration;
using Akka.Logger.Serilog;
using Serilog.Events;

namespace DecentralizedMarket.Actors;

/// <summary>Akka's configuration. Its parser is only ever given text written here, never a user's.</summary>
internal static class ActorSettings
{
    public const string SingleThread = "dmarket.single-thread";

    /// <summary>For an actor on <see cref="SingleThread"/> that no other thread writes to.</summary>
    public const string LocalMailbox = "dmarket.local-mailbox";

    public static Config Local() => ConfigurationFactory.ParseString($$"""
        akka {
          loggers = ["{{typeof(SerilogLogger).AssemblyQualifiedName}}"]
          loglevel = {{(Serilog.Log.IsEnabled(LogEventLevel.Debug) ? "DEBUG" : "WARNING")}}
          stdout-logger-class = "{{typeof(FallbackLogger).AssemblyQualifiedName}}"
          stdout-loglevel = OFF
          # A busy machine must not fail a run because the logger was slow to start.
          logger-startup-timeout = 120s
          # An aborted run leaves messages in flight, and that is no news.
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        {{SingleThread}} {
          type = Dispatcher
          executor = "{{typeof(SingleThreadExecutor.Configurator).AssemblyQualifiedName}}"
          throughput = 100000
        }
        {{LocalMailbox}}.mailbox-type = "{{typeof(SingleThreadMailbox).AssemblyQualifiedName}}"
        """);
}
