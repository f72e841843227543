using System.Globalization;

namespace DecentralizedMarket.Protocols;

/// <summary>
/// One line of a player's local state, or one part of a custom message. Arms and players are kept as numbers, so that
/// whoever prints it can name them.
/// </summary>
/// <param name="Label">What it is, such as "focus".</param>
/// <param name="Arms">The arms that it is about.</param>
/// <param name="Text">Anything else, printed after the arms.</param>
public sealed record Fact(string Label, ImmutableArray<int> Arms, string Text = "")
{
    /// <summary>The players that it is about, printed before the arms.</summary>
    public ImmutableArray<int> Players { get; init; } = [];

    /// <summary>A fact that is about no arm.</summary>
    public static Fact Of(string label, object? value) =>
        new(label, [], Convert.ToString(value ?? "none", CultureInfo.InvariantCulture) ?? "");

    /// <summary>A fact that is a list of arms, from which <see cref="Matching.Arms.None"/> is left out.</summary>
    public static Fact OfArms(string label, params IEnumerable<int> arms)
    {
        ImmutableArray<int> listed = [.. arms.Where(arm => arm != Matching.Arms.None)];
        return new(label, listed, listed.IsEmpty ? "none" : "");
    }

    /// <summary>A fact that is a list of players.</summary>
    public static Fact OfPlayers(string label, IEnumerable<int> players)
    {
        ImmutableArray<int> listed = [.. players];
        return new(label, [], listed.IsEmpty ? "none" : "") { Players = listed };
    }
}
