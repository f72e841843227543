using BenchmarkDotNet.Attributes;
using DecentralizedMarket.Actors;
using DecentralizedMarket.Simulation;
using DecentralizedMarket.Simulation.Hosting;

namespace DecentralizedMarket.Benchmarks;

/// <summary>The floors under the two engines, per round.</summary>
public class BaselineBenchmarks : IDisposable
{
    private readonly ActorEngine actors = new();
    private Market? market;

    public static IEnumerable<Size> Sizes => Size.All;

    [ParamsSource(nameof(Sizes))]
    public required Size Work { get; set; }

    [GlobalSetup]
    public void Prepare() => market = Workloads.Market(Work);

    [Benchmark(OperationsPerInvoke = Workloads.Rounds)]
    public void Skeleton() => MessageSkeleton.Play(actors.System, Work, Workloads.Rounds);

    [Benchmark(OperationsPerInvoke = Workloads.Rounds)]
    public double RewardsAlone()
    {
        var sampler = new RewardSampler(
            new Rewards(RewardKind.Gaussian), key: 1, market!.PlayerCount, player => market.Mean(player, arm: 0));
        double total = 0;
        for (int round = 0; round < Workloads.Rounds; round++)
        {
            for (int player = 0; player < Work.Players; player++)
            {
                total += sampler.Pay(player);
            }
        }

        return total;
    }

    [GlobalCleanup]
    public void Dispose()
    {
        actors.Dispose();
        GC.SuppressFinalize(this);
    }
}
