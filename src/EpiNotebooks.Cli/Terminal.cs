namespace EpiNotebooks.Cli;

/// <summary>Where a verb writes.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors)
{
    /// <summary>Whether a person is watching the errors, where a line can be replaced.</summary>
    public bool IsScreen { get; } = errors == Console.Error && !Console.IsErrorRedirected;

    public TextWriter Output { get; } = output;

    public TextWriter Errors { get; } = TextWriter.Synchronized(errors);

    /// <summary>Shows the progress of long work. Ctrl+C ends the process, so there is nothing to cancel.</summary>
    public Watcher Watcher => new(text => Progress(text ?? ""), CancellationToken.None);

    /// <summary>On a screen, the next line replaces this one.</summary>
    public void Progress(string text)
    {
        if (IsScreen)
            Errors.Write($"\r{text}\e[K");
        else if (text != "")
            Errors.Write(text + Errors.NewLine);
    }

    public void Note(string text) => Errors.WriteLine(IsScreen ? $"\r{text}\e[K" : text);

    public void Warn(string text) => Note($"warning: {text}");

    public void Error(string text) => Note($"error: {text}");
}
