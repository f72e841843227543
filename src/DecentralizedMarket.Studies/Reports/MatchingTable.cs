using DecentralizedMarket.Matching;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Studies.Folders;

namespace DecentralizedMarket.Studies.Reports;

/// <summary>Each player's arm in both extreme stable matchings, and the rank of each in its list, from 1.</summary>
internal static class MatchingTable
{
    /// <summary>How the file starts, by which an earlier one is known and may be replaced.</summary>
    public const string Start = "player,optimal_arm,optimal_rank,pessimal_arm,pessimal_rank";

    public static string ToCsv(Market market)
    {
        object?[] Cells(int player, int arm) =>
            [market.ArmName(arm), arm == Arms.None ? null : market.Preferences.Rankings[player].TierOf(arm) + 1];

        IEnumerable<object?[]> rows = market.PlayerNames.Select((name, player) => (object?[])
            [name, .. Cells(player, market.PlayerOptimal[player]), .. Cells(player, market.PlayerPessimal[player])]);
        return Csv.ToText(rows.Prepend([.. Start.Split(',')]));
    }
}
