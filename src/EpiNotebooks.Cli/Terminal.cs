namespace EpiNotebooks.Cli;

/// <summary>Where a verb writes.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors)
{
    private readonly bool _isLive = errors == Console.Error && !Console.IsErrorRedirected;

    public TextWriter Output { get; } = output;

    public TextWriter Errors { get; } = TextWriter.Synchronized(errors);

    /// <summary>Shows the progress of long work. Ctrl+C ends the process, so there is nothing to cancel.</summary>
    public Watcher Watcher => new(text => Progress(text ?? ""), CancellationToken.None);

    /// <summary>On a screen, the next line replaces this one.</summary>
    public void Progress(string text)
    {
        if (_isLive)
            Errors.Write($"\r{text}\e[K");
        else if (text != "")
            Errors.Write(text + Errors.NewLine);
    }

    public void Note(string text) => Errors.WriteLine(_isLive ? $"\r{text}\e[K" : text);

    public void Warn(string text) => Note($"warning: {text}");

    public void Error(string text) => Note($"error: {text}");
}
