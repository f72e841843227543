using DecentralizedMarket.Protocols.Baselines.AeAgs;
using DecentralizedMarket.Protocols.Baselines.Aogs;
using DecentralizedMarket.Protocols.Baselines.CaTs;
using DecentralizedMarket.Protocols.Baselines.CaUcb;
using DecentralizedMarket.Protocols.Baselines.CentralEtc;
using DecentralizedMarket.Protocols.Baselines.CentralUcb;
using DecentralizedMarket.Protocols.Baselines.Dma;
using DecentralizedMarket.Protocols.Baselines.Etgs;
using DecentralizedMarket.Protocols.Baselines.MlEtc;
using DecentralizedMarket.Protocols.Baselines.PhasedEtc;
using DecentralizedMarket.Protocols.Baselines.UcbD3;
using DecentralizedMarket.Protocols.Baselines.UcbD4;
using DecentralizedMarket.Protocols.Beyond;
using DecentralizedMarket.Protocols.Beyond.TicketDa;
using DecentralizedMarket.Protocols.Beyond.TwoSidedEtgs;
using DecentralizedMarket.Protocols.Paper.Aetda;
using DecentralizedMarket.Protocols.Paper.Etda;
using DecentralizedMarket.Protocols.Paper.Oda;

namespace DecentralizedMarket.Protocols;

/// <summary>The protocols that ship with the library.</summary>
public static class BuiltInProtocols
{
    /// <summary>All of them, in the order in which they are listed and suggested.</summary>
    public static ImmutableArray<Protocol> All { get; } =
    [
        new AetdaProtocol(),
        new OdaProtocol(),
        new EtdaProtocol(),
        new CentralAetdaProtocol(),
        new CentralEtcProtocol(),
        new CentralUcbProtocol(),
        new CaUcbProtocol(),
        new CaTsProtocol(),
        new UcbD3Protocol(),
        new UcbD4Protocol(),
        new PhasedEtcProtocol(),
        new UcbDmaProtocol(),
        new TsDmaProtocol(),
        new MlEtcProtocol(),
        new EtgsProtocol(),
        new AogsProtocol(),
        new CentralAogsProtocol(),
        new AeAgsProtocol(),
        new CentralAeAgsProtocol(),
        new SubstitutableAetdaProtocol(),
        new TicketDaProtocol(),
        new TwoSidedEtgsProtocol(),
    ];

    /// <summary>The one with this name or alias.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static Protocol Named(string name) =>
        All.FirstOrDefault(protocol => protocol.Name == name || protocol.Aliases.Contains(name))
        ?? throw new ArgumentException($"There is no protocol {name}.", nameof(name));
}
