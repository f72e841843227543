namespace DecentralizedMarket.Simulation;

/// <summary>The bytes of all messages that participants sent, whether or not they arrived.</summary>
internal sealed class BytesSent : RunMeasure
{
    public override string Name => "bytes-sent";

    public override double? OfRun(RunResult run) => run.Messages.Bytes;

    public override double? OfPlayer(RunResult run, int player) => run.Players[player].BytesSent;
}
