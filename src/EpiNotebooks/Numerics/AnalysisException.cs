namespace EpiNotebooks;

/// <summary>
/// A valid model for which the result that was asked for does not exist, or could not be found. The message says why.
/// </summary>
public sealed class AnalysisException : Exception
{
    internal AnalysisException(string message)
        : base(message) { }
}
