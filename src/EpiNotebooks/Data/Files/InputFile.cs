namespace EpiNotebooks;

/// <summary>Opens a user's file, with a plain message for each way in which that fails.</summary>
internal static class InputFile
{
    public static FileStream Open(string path, string kind)
    {
        if (Directory.Exists(path)) throw new InputException($"{path} is a folder, not a {kind}");
        if (!File.Exists(path)) throw new InputException($"the {kind} {path} does not exist");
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
