using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace EpiNotebooks;

/// <summary>
/// One thing that is made from an owner when it is first needed, and lives as long as the owner. Thread-safe.
/// </summary>
internal sealed class Memo<TOwner, TValue>(Func<TOwner, TValue> make)
    where TOwner : class
{
    private readonly ConditionalWeakTable<TOwner, Lazy<TValue>> _made = [];

    public TValue Of(TOwner owner) =>
        (_made.TryGetValue(owner, out var made) ? made : _made.GetValue(owner, each => new(() => make(each)))).Value;
}

/// <summary>The same, with one for each key.</summary>
internal sealed class Memo<TOwner, TKey, TValue>
    where TOwner : class
    where TKey : notnull
{
    private readonly Memo<TOwner, ConcurrentDictionary<TKey, Lazy<TValue>>> _tables = new(_ => new());

    public TValue Of(TOwner owner, TKey key, Func<TValue> make) =>
        _tables.Of(owner).GetOrAdd(key, static (_, make) => new(make), make).Value;
}
