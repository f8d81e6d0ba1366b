namespace EpiNotebooks.Cli;

/// <summary>
/// Brings catalogue files into the cache. This is the only code in the product that opens a network connection.
/// </summary>
internal sealed class Downloader(string cache, TimeSpan limit)
{
    private const int MostBytes = 20_000_000;

    /// <summary>
    /// Returns the file's path. Nothing is written unless it arrives whole, in time, and with the right checksum.
    /// </summary>
    public async Task<string> Fetch(CatalogueEntry entry, string? folder)
    {
        var path = Path.Combine(cache, entry.File);
        if (folder is null && File.Exists(path) && entry.Matches(InputFile.ReadData(path)))
            return path;
        var origin = folder is null ? entry.Address : Path.Combine(folder, entry.File);
        var bytes = folder is null ? await Download(origin) : InputFile.ReadData(origin);
        if (!entry.Matches(bytes))
            throw new IOException($"{origin} has the wrong checksum, so it was not kept");
        AtomicFile.Write(path, stream => stream.Write(bytes));
        return path;
    }

    private async Task<byte[]> Download(string address)
    {
        using var client = new HttpClient { Timeout = limit, MaxResponseContentBufferSize = MostBytes };
        try
        {
            using var response = await client.GetAsync(new Uri(address));
            return await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync();
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
        {
            var cause =
                error is TaskCanceledException
                    ? $"it passed the time limit of {Numbers.Text(limit.TotalSeconds)} s."
                    : Causes(error);
            throw new IOException($"cannot download {address}: {cause} With no network, use --from DIR");
        }
    }

    /// <summary>
    /// The outer message says only which step failed. The cause, such as a bad certificate, is within.
    /// </summary>
    private static string Causes(Exception error)
    {
        var message = error.Message.Replace(", see inner exception", "").TrimEnd('.');
        var isComplete = error.InnerException is null || message.Contains(error.InnerException.Message.TrimEnd('.'));
        return isComplete ? $"{message}." : $"{message}: {Causes(error.InnerException!)}";
    }
}
