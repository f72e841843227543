using DecentralizedMarket.Matching;
using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Faults.Injection;

namespace DecentralizedMarket.Simulation.Hosting;

/// <summary>The arms' choices as one player or the platform has last heard them, through any faults.</summary>
internal sealed class AnnouncementReceiver(RunPlan plan, Party owner, FaultInjector? injector)
{
    private readonly ChoiceFunction[] choices = [.. plan.AnnouncedChoices];
    private readonly int[] since = new int[plan.Rules.ArmCount];

    /// <summary>Takes in the announcements after a round, and returns all choices if any is new.</summary>
    public ImmutableArray<ChoiceFunction>? Take(int round, BoardSnapshot board, bool isAway)
    {
        bool isNew = false;
        while (injector?.NextLate(MessageKind.Announcement, round, pass: 0, isAway) is { } late)
        {
            isNew |= Take(late.From.Number, late.Announcement!);
        }

        bool mayBeStruck = injector?.Concerns(MessageKind.Announcement, round) == true;
        for (int arm = 0; arm < choices.Length && !isAway; arm++)
        {
            if (board.Announcements![arm] is { } announcement && (!mayBeStruck || Arrives(arm, round, announcement)))
            {
                isNew |= Take(arm, announcement);
            }
        }

        return isNew ? [.. choices] : null;
    }

    private bool Arrives(int arm, int round, Announcement announcement) => injector!.Admit(
        Delivery.Sent(MessageKind.Announcement, Party.Arm(arm), owner, round) with { Announcement = announcement })
        .CopiesNow > 0;

    private bool Take(int arm, Announcement announcement)
    {
        bool isNew = announcement.Since > since[arm];
        if (isNew)
        {
            (since[arm], choices[arm]) = (announcement.Since, announcement.Choice);
        }

        return isNew;
    }
}
