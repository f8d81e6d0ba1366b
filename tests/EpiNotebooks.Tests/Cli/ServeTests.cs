using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using static EpiNotebooks.Tests.Commands;

namespace EpiNotebooks.Tests;

public sealed class ServeTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly HttpClient _client = new(new HttpClientHandler { UseProxy = false });

    public ServeTests() => _scratch.Write("out/index.html", "front page");

    private string Site => _scratch.PathOf("out");

    public void Dispose()
    {
        _client.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task It_prints_its_address_and_listens_there_alone_whatever_the_environment_says()
    {
        var start = FreshEpi("serve", "--port", "0").In(_scratch.Folder);
        start.Environment["ASPNETCORE_URLS"] = "http://127.0.0.2:0";
        start.Environment["ASPNETCORE_PREFERHOSTINGURLS"] = "true";
        using var server = Process.Start(start);
        try
        {
            var address = new Uri(await server.StandardOutput.ReadLineAsync());
            Assert.Equal("front page", await _client.GetStringAsync(address));
            var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
            Assert.Equal(IPAddress.Loopback, listeners.Single(each => each.Port == address.Port).Address);
        }
        finally
        {
            server.Kill(entireProcessTree: true);
            await server.WaitForExitAsync();
        }
    }

    [Theory]
    [InlineData("page.js", "text/javascript")]
    [InlineData("my notes.ipynb", "application/octet-stream")]
    public async Task A_file_comes_with_its_type_and_is_never_taken_from_a_cache(string name, string type)
    {
        _scratch.Write($"out/{name}", "content");
        await using var server = await SiteServer.Start(Site, port: 0);
        using var response = await _client.GetAsync(server.Address + name);
        Assert.Equal("content", await response.Content.ReadAsStringAsync());
        Assert.Equal(type, response.Content.Headers.ContentType.MediaType);
        Assert.True(response.Headers.CacheControl.NoCache);
    }

    [UnixFact]
    public async Task Nothing_hidden_or_outside_the_folder_is_served()
    {
        var outside = _scratch.Write("private.txt", "private");
        _scratch.Write("out/.git/config", "private");
        _scratch.Write("out/assets/a.css", "");
        File.CreateSymbolicLink(_scratch.PathOf("out/link.txt"), outside);
        Directory.CreateSymbolicLink(_scratch.PathOf("out/up"), _scratch.Folder);
        await using var server = await SiteServer.Start(Site, port: 0);
        string[] paths = ["../private.txt", "..%2fprivate.txt", ".git/config", "link.txt", "up/private.txt", "assets/"];
        var asTyped = new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true };
        foreach (var path in paths)
        {
            using var response = await _client.GetAsync(new Uri(server.Address + path, asTyped));
            Assert.Equal((path, HttpStatusCode.NotFound), (path, response.StatusCode));
        }
    }

    [Fact]
    public async Task A_request_under_another_name_is_refused()
    {
        await using var server = await SiteServer.Start(Site, port: 0);
        _client.DefaultRequestHeaders.Host = "elsewhere.invalid";
        using var response = await _client.GetAsync(server.Address);
        Assert.Equal(HttpStatusCode.Forbidden, response.StatusCode);
    }

    [Fact]
    public async Task A_missing_folder_and_a_bad_or_busy_port_are_named()
    {
        (await Epi("serve", _scratch.PathOf("none"))).Failed(2, "no folder", "epi run");
        (await Epi("serve", Site, "--port", "70000")).Failed(2, "--port", "0 to 65535");
        (await Epi("serve", Site, "--port", "80.5")).Failed(2, "whole number");
        await using var first = await SiteServer.Start(Site, port: 0);
        var port = $"{new Uri(first.Address).Port}";
        (await Epi("serve", Site, "--port", port)).Failed(2, $"cannot use port {port}", "--port");
    }
}
