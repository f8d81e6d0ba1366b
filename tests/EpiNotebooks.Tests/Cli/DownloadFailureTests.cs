using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EpiNotebooks.Tests;

public sealed class DownloadFailureTests
{
    [Fact]
    public async Task A_bad_certificate_is_named()
    {
        using var key = RSA.Create();
        using var made = new CertificateRequest(
            "CN=other",
            key,
            HashAlgorithmName.SHA256,
            RSASignaturePadding.Pkcs1
        ).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        // Windows serves only a key that was loaded from a file's bytes.
        using var certificate = X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), null);
        var message = await Failure("https", stream =>
            Record.ExceptionAsync(() => new SslStream(stream).AuthenticateAsServerAsync(certificate))
        );
        Mentions(message, "certificate is invalid");
        Assert.DoesNotContain("inner exception", message);
    }

    [Fact]
    public async Task A_cut_download_is_named() => Mentions(await Failure("http", async stream =>
            {
                using var request = new StreamReader(stream);
                while (await request.ReadLineAsync() != "")
                    continue;
                await stream.WriteAsync("HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\ncut"u8.ToArray());
            }), "ended prematurely");

    private static async Task<string> Failure(string scheme, Func<NetworkStream, Task> serve)
    {
        using var scratch = new Scratch();
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        var entry = new CatalogueEntry("f.csv", $"{scheme}://{server.LocalEndpoint}/f", "", "", "");
        var fetching = new Downloader(scratch.Folder, TimeSpan.FromSeconds(60)).Fetch(entry, null);
        using var client = await server.AcceptTcpClientAsync().WaitAsync(TimeSpan.FromSeconds(60));
        await serve(client.GetStream());
        return (await Assert.ThrowsAsync<IOException>(() => fetching)).Message;
    }
}
