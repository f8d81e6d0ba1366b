using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.FileProviders;
using Microsoft.Extensions.Hosting;

namespace EpiNotebooks.Cli;

/// <summary>Kestrel, serving the files of one folder to this computer alone.</summary>
internal sealed class SiteServer : IAsyncDisposable
{
    // A web page elsewhere can point a name of its own at this address, and would then be allowed to read the answers.
    private static readonly string[] OwnNames = ["127.0.0.1", "localhost"];

    private readonly WebApplication _app;
    private readonly string _root;

    private SiteServer(string folder, int port)
    {
        _root = Path.GetFullPath(folder);
        // The empty builder reads no settings, so no variable or file can add another address.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = _root });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        _app = builder.Build();
        _app.Use(Guard);
        var files = new FileServerOptions { FileProvider = new PhysicalFileProvider(_root) };
        files.StaticFileOptions.ServeUnknownFileTypes = true;
        files.StaticFileOptions.DefaultContentType = "application/octet-stream";
        _app.UseFileServer(files);
    }

    public string Address => _app.Urls.Single() + "/";

    public static async Task<SiteServer> Start(string folder, int port)
    {
        var server = new SiteServer(folder, port);
        try
        {
            await server._app.StartAsync();
            return server;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await server.DisposeAsync();
            var cause = error.GetBaseException().Message;
            throw new InputException($"cannot use port {port}: {cause}. Choose another with --port");
        }
    }

    public Task WaitForInterrupt() => _app.WaitForShutdownAsync();

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private Task Guard(HttpContext context, RequestDelegate next)
    {
        var (request, response) = (context.Request, context.Response);
        // The browser asks again each time, so it never shows the pages of an earlier run.
        response.Headers.CacheControl = "no-cache";
        if (!OwnNames.Contains(request.Host.Host, StringComparer.OrdinalIgnoreCase))
            response.StatusCode = StatusCodes.Status403Forbidden;
        else if (!IsPlainPath(request.Path.Value ?? ""))
            response.StatusCode = StatusCodes.Status404NotFound;
        else
            return next(context);
        return Task.CompletedTask;
    }

    /// <summary>False for what is hidden, and for a link, which might lead out of the folder.</summary>
    private bool IsPlainPath(string address)
    {
        var path = _root;
        var withDefault = address.EndsWith('/') ? address + "index.html" : address;
        foreach (var part in withDefault.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries))
        {
            path = Path.Join(path, part);
            if (part.StartsWith('.') || !Path.Exists(path) || new FileInfo(path).LinkTarget is not null)
                return false;
        }
        return true;
    }
}
