using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Actors;

/// <summary>The platform. It takes part in passes only.</summary>
internal sealed class PlatformActor(
    PlatformHost host, List<ClaimMessage> claims, ActorDirectory directory, Market market)
    : ClaimReceiver(host, claims, directory, market)
{
    private readonly Claim?[] byPlayer = new Claim?[directory.Players.Length];

    protected override void Answer(ExpectClaims pass, List<ClaimMessage> claims)
    {
        Array.Clear(byPlayer);
        foreach (ClaimMessage message in claims)
        {
            byPlayer[message.Player] = message.Claim;
        }

        host.Decide(pass.Round, pass.Pass, byPlayer, pass.Board);
        for (int player = 0; player < byPlayer.Length; player++)
        {
            SendNotice(player, host.NoticeFor(player));
        }

        if (!IsOpen)
        {
            Send(ActorDirectory.Clock, new PassReport(Changed: false, host.Log.TakeEvents()));
        }
    }
}
