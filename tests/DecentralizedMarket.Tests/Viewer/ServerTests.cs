using System.Net;
using DecentralizedMarket.Experiments;
using DecentralizedMarket.Tests.Support;
using DecentralizedMarket.Viewer;

namespace DecentralizedMarket.Tests.Viewer;

public sealed class ServerTests : IDisposable
{
    private const string Crash = """[{ "action": "crash", "round": 3, "who": 0 }]""";

    private readonly WatchSession session = Runs.Example("faults/stages.conf").Watch();
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ViewerServer server;

    public ServerTests() => server = new(session, port: 0);

    private string OwnOrigin => server.Address.GetLeftPart(UriPartial.Authority);

    [Fact]
    public async Task Only_its_own_page_with_the_token_is_answered()
    {
        using var other = new ViewerServer(session, port: 0);
        Assert.Equal("127.0.0.1", server.Address.Host);
        Assert.Equal(HttpStatusCode.OK, (await Ask("setup")).Status);
        Assert.Equal(HttpStatusCode.OK, (await Ask("runs", Crash, OwnOrigin)).Status);
        Assert.All(
            [
                await Ask("/setup"),
                await Ask(other.Address.AbsolutePath + "setup"),
                await Ask("setup", host: $"elsewhere.invalid:{server.Address.Port}"),
                await Ask("setup", origin: "http://elsewhere.invalid"),
                await Ask("runs", Crash, origin: other.Address.GetLeftPart(UriPartial.Authority)),
                await Ask("runs", Crash, origin: "null"),
                await Ask("runs", Crash),
            ],
            reply => Assert.Equal(HttpStatusCode.Forbidden, reply.Status));
    }

    [Theory]
    [InlineData("dmarket.deps.json")]
    [InlineData("..%2Fdmarket.deps.json")]
    [InlineData("runs/0/dmarket.deps.json")]
    public async Task No_file_is_served(string path)
    {
        Assert.True(File.Exists(Path.Combine(AppContext.BaseDirectory, "dmarket.deps.json")));
        Assert.Equal(HttpStatusCode.NotFound, (await Ask(path)).Status);
    }

    [Theory]
    [InlineData("[", "JSON")]
    [InlineData("[null]", "a list of edits")]
    [InlineData("""[{ "action": "crash", "round": 5001, "who": 0 }]""", "within the run")]
    [InlineData("""[{ "action": "crash", "round": 1, "who": 99 }]""", "no participant 99")]
    [InlineData("""[{ "action": "crash", "round": 1, "who": 6 }]""", "takes no part")]
    [InlineData("""[{ "action": "drop", "round": 1, "who": 0, "to": 1, "kind": "proposal" }]""", "goes that way")]
    public async Task A_bad_edit_is_refused_with_its_cause(string body, string cause)
    {
        (HttpStatusCode status, string text) = await Ask("runs", body, OwnOrigin);
        Assert.Equal(HttpStatusCode.UnprocessableEntity, status);
        Assert.Contains(cause, text);
    }

    [Fact]
    public void A_port_in_use_is_an_input_error() => Assert.StartsWith(
        $"--port {server.Address.Port}: ",
        Assert.Throws<InputException>(() => new ViewerServer(session, server.Address.Port)).Message);

    public void Dispose()
    {
        client.Dispose();
        server.Dispose();
        session.Dispose();
    }

    private async Task<(HttpStatusCode Status, string Text)> Ask(
        string path, string? body = null, string? origin = null, string? host = null)
    {
        using var request =
            new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, new Uri(server.Address, path));
        (request.Content, request.Headers.Host) = (body is null ? null : new StringContent(body), host);
        if (origin is not null)
        {
            request.Headers.Add("Origin", origin);
        }

        using HttpResponseMessage response = await client.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
