namespace DecentralizedMarket.Simulation;

/// <summary>The bytes of all messages that participants sent, whether or not they arrived.</summary>
internal sealed class BytesSent : RunMeasure
{
    public override string Name => "bytes-sent";

    public override double? OfRun(RunResult run) => run.BytesSent;

    public override double? OfPlayer(RunResult run, int player) => run.BytesSentByPlayer[player];
}
