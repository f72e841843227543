using DecentralizedMarket.Protocols;
using DecentralizedMarket.Simulation.Messaging;
using DecentralizedMarket.Studies.Traces;

namespace DecentralizedMarket.Tests.Messages;

public class CodecTests
{
    [Fact]
    public void Every_kind_of_field_arrives_as_a_copy_with_its_stated_size()
    {
        var sent = new Everything(
            Flag: true,
            Number: double.NegativeInfinity,
            Missing: null,
            Text: "né",
            Side: Side.Platform,
            Pair: (3, -0.0),
            Peer: Peer.Arm(4),
            Rows: [[1, 2], default],
            Inner: new Word("x"));
        var type = new CustomMessage(0, [MessageType.OnAnswer<Everything>("everything")]);
        using var writer = new BinaryWriter(new MemoryStream());
        type.Encode(writer, sent);
        byte[] bytes = ((MemoryStream)writer.BaseStream).ToArray();
        var arrived = (Everything)type.Decode(bytes);

        Assert.Equal(1 + 8 + 1 + (4 + 3) + 4 + (4 + 8) + (4 + 4) + (4 + (4 + 16) + 4) + (1 + 4 + 1), bytes.Length);
        Assert.Equal(sent, arrived with { Rows = sent.Rows });
        Assert.NotSame(sent.Inner, arrived.Inner);
        Assert.True(double.IsNegative(arrived.Pair.Mean));
        Assert.Equal("[[1,2],[]]", MessageJson.Of(arrived)["rows"]!.ToJsonString());
        Assert.Equal("-Infinity", (string?)MessageJson.Of(arrived)["number"]);
    }

    [Fact]
    public void A_length_past_the_end_reserves_nothing() => Assert.Throws<EndOfStreamException>(() =>
        new CustomMessage(0, [MessageType.OnAnswer<Word>("word")]).Decode(BitConverter.GetBytes(int.MaxValue)));

    private sealed record Everything(
        bool Flag,
        double Number,
        int? Missing,
        string Text,
        Side Side,
        (int Count, double Mean) Pair,
        Peer Peer,
        ImmutableArray<ImmutableArray<long>> Rows,
        Word Inner) : Message;
}
