namespace EpiNotebooks;

/// <summary>Opens a user's file, with a plain message for each way in which that fails.</summary>
internal static class InputFile
{
    /// <summary>Reads no further than the limit, so an endless stream is refused too.</summary>
    public static byte[] ReadData(string path)
    {
        using var stream = Open(path, "data file");
        var tooLarge = new InputException($"{path} passes the limit of 200 MB");
        if (stream.CanSeek && stream.Length > Limits.DataBytes)
            throw tooLarge;
        using var copy = new MemoryStream(stream.CanSeek ? (int)stream.Length : 0);
        var buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0; copy.Write(buffer, 0, read))
        {
            if (copy.Length + read > Limits.DataBytes)
                throw tooLarge;
        }

        return copy.Length == copy.Capacity ? copy.GetBuffer() : copy.ToArray();
    }

    /// <summary>Any fault that the reading finds starts with the file's name.</summary>
    public static T Naming<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (!error.Message.StartsWith(name + " ", StringComparison.Ordinal))
        {
            throw new InputException($"{name}: {error.Message}");
        }
    }

    public static FileStream Open(string path, string kind)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder, not a {kind}");
        if (!File.Exists(path))
            throw new InputException($"the {kind} {path} does not exist");
        try
        {
            // A spreadsheet program may still have it open.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot read {path}: {error.Message}");
        }
    }
}
