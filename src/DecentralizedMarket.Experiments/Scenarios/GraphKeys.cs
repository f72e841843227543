using DecentralizedMarket.Hocon;
using DecentralizedMarket.Simulation;

namespace DecentralizedMarket.Experiments.Scenarios;

/// <summary>Reads and writes <c>graph</c>: a list of edges, or a shape over the players in their order.</summary>
internal static class GraphKeys
{
    private enum Shape
    {
        Complete,
        Ring,
        Line,
        Star,
        None,
    }

    /// <summary>Null for a complete graph.</summary>
    public static Graph? Read(Setting? setting, PartyNames names, Market market)
    {
        if (setting is null)
        {
            return null;
        }

        Section graph = setting.IsSection
            ? setting.AsSection()
            : throw setting.Error("write graph.shape = ring, or graph.edges = [[ann, bob], [bob, cat]]");
        graph.AllowOnly("shape", "edges", "directed");
        bool isDirected = graph.Find("directed")?.AsBool() ?? false;
        return (graph.Find("shape"), graph.Find("edges")) switch
        {
            ({ } shape, null) => Of(shape.AsEnum<Shape>(), market.PlayerCount, isDirected),
            (null, { } edges) when edges.AsList().Count > Graph.MostEdges =>
                throw edges.Error($"there are more than the limit of {Graph.MostEdges:N0}"),
            (null, { } edges) => new Graph([.. edges.AsList().Select(edge => ReadEdge(edge, names))], isDirected),
            _ => throw graph.Error("expected exactly one of shape and edges"),
        };
    }

    public static string Write(Graph graph, PartyNames names) =>
        $"graph {{\n  directed = {(graph.IsDirected ? "true" : "false")}\n  edges = [\n"
        + string.Concat(graph.Edges.Select(edge => $"    [{names.Spell(edge.From)}, {names.Spell(edge.To)}]\n"))
        + "  ]\n}";

    private static (Party From, Party To) ReadEdge(Setting edge, PartyNames names)
    {
        Party[] ends = edge.IsList && edge.AsList().Count == 2
            ? [.. edge.AsList().Select(end => names.One(end, Party.ParticipantRoles))]
            : throw edge.Error("expected a pair, such as [ann, bob]");
        return ends[0] == ends[1] ? throw edge.Error("an edge needs two different ends") : (ends[0], ends[1]);
    }

    private static Graph? Of(Shape shape, int players, bool isDirected)
    {
        IEnumerable<int> others = Enumerable.Range(1, players - 1);
        IEnumerable<(int From, int To)> line = others.Select(player => (player - 1, player));
        IEnumerable<(int From, int To)>? edges = shape switch
        {
            Shape.Complete => null,
            Shape.Ring => players > 1 ? line.Append((players - 1, 0)) : line,
            Shape.Line => line,
            Shape.Star => others.Select(player => (0, player)),
            Shape.None => [],
        };
        return edges is null
            ? null
            : new Graph([.. edges.Select(edge => (Party.Player(edge.From), Party.Player(edge.To)))], isDirected);
    }
}
