namespace EpiNotebooks.Cli;

internal enum Health
{
    Ok,

    /// <summary>The doctor has just repaired it.</summary>
    Fixed,

    /// <summary>Something is missing that not everyone needs.</summary>
    Note,

    Problem,
}

/// <summary>The state of one thing, and what to do about it.</summary>
internal sealed record Finding(Health Health, string Subject, string State, string? Advice = null)
{
    private const int Margin = 9;

    public IEnumerable<string> Lines()
    {
        yield return $"{Health.ToString().ToLowerInvariant().PadRight(Margin)}{Subject}: {State}";
        if (Advice is not null)
            yield return new string(' ', Margin) + Advice;
    }
}
