using System.Net;
using System.Security.Cryptography;
using System.Text;
using DecentralizedMarket.Experiments;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;

namespace DecentralizedMarket.Viewer;

/// <summary>Serves a session to browsers on this machine that have its address, and to no other page.</summary>
internal sealed class ViewerServer : IDisposable
{
    private const int MostBodyBytes = 1 << 20;

    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        + "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private readonly string prefix = $"/{RandomNumberGenerator.GetHexString(32, lowercase: true)}/";
    private readonly WebApplication application;

    /// <param name="session">What to show.</param>
    /// <param name="port">0 for any free one.</param>
    /// <exception cref="InputException">The port cannot be had.</exception>
    public ViewerServer(WatchSession session, int port)
    {
        // An empty builder reads no settings, so no file or variable can make it listen elsewhere.
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.Limits.MaxRequestBodySize = MostBodyBytes;
            kestrel.AddServerHeader = false;
        });
        application = builder.Build();
        var routes = new Routes(session);
        application.Run(context => Admit(context)
            ? routes.Answer(context, context.Request.Path.Value![prefix.Length..])
            : Refuse(context));
        try
        {
            application.Start();
        }
        catch (Exception failure) when (failure is IOException or System.Net.Sockets.SocketException)
        {
            ((IDisposable)application).Dispose();
            throw new InputException($"--port {port}: {failure.GetBaseException().Message}");
        }

        Address = new(new Uri(application.Urls.Single()), prefix);
    }

    /// <summary>The page's address, with the token.</summary>
    public Uri Address { get; }

    /// <summary>Serves until the token is cancelled, or the process is told to end.</summary>
    public void Wait(CancellationToken cancellation) =>
        WaitHandle.WaitAny([cancellation.WaitHandle, application.Lifetime.ApplicationStopping.WaitHandle]);

    public void Dispose()
    {
        application.StopAsync(new CancellationToken(canceled: true)).Wait();
        ((IDisposable)application).Dispose();
    }

    private static Task Refuse(HttpContext context)
    {
        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync("Use the whole address that dmarket watch printed.");
    }

    // Another site can lead a browser here under a name of its own, which Host shows, or by a script, which Origin
    // does.
    private bool Admit(HttpContext context)
    {
        IHeaderDictionary headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) =
            (Policy, "nosniff", "no-store");
        (headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = ("same-origin", "same-origin");

        HttpRequest request = context.Request;
        string path = request.Path.Value ?? "";
        return request.Host.Host is "127.0.0.1" or "localhost"
            && request.Host.Port == context.Connection.LocalPort
            && (request.Headers.Origin == $"http://{request.Host}"
                || (request.Headers.Origin.Count == 0 && HttpMethods.IsGet(request.Method)))
            && CryptographicOperations.FixedTimeEquals(
                Encoding.UTF8.GetBytes(path[..Math.Min(path.Length, prefix.Length)]), Encoding.UTF8.GetBytes(prefix));
    }
}
