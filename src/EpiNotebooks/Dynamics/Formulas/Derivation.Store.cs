namespace EpiNotebooks;

// Each part is worked out once, within its allowance, and a part that fails keeps its reason.
public sealed partial class Derivation
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, object> _parts = [];

    internal static T? OrNull<T>(Func<T> part)
        where T : class
    {
        try
        {
            return part();
        }
        catch (AnalysisException)
        {
            return null;
        }
    }

    internal static string OrReason(Func<string> part)
    {
        try
        {
            return part();
        }
        catch (AnalysisException missing)
        {
            return char.ToUpperInvariant(missing.Message[0]) + missing.Message[1..];
        }
    }

    internal Formula Formula(Rational value) => new(value, this);

    /// <summary>Any algebra that a user asks for has the same bound on its work.</summary>
    internal T Worked<T>(Func<T> work)
    {
        lock (_lock)
            return Allowance.Within(Allowance.Full, work);
    }

    private static T Checked<T>(T found, Action<T> check)
    {
        check(found);
        return found;
    }

    /// <summary>Keeps a part, or else the reason why there is none.</summary>
    private T Once<T>(string name, Func<T> derive)
        where T : class
    {
        const string Lead = "there is no formula for ";
        lock (_lock)
        {
            if (!_parts.TryGetValue(name, out var part))
            {
                try
                {
                    part = Worked(derive);
                }
                catch (AnalysisException missing)
                {
                    part = new AnalysisException(
                        missing.Message.StartsWith(Lead, StringComparison.Ordinal)
                            ? missing.Message
                            : $"{Lead}{name}: {missing.Message}"
                    );
                }
                _parts[name] = part;
            }
            return part as T ?? throw new AnalysisException(((Exception)part).Message);
        }
    }
}
