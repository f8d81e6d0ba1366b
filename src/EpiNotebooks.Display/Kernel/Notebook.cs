using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace EpiNotebooks;

/// <summary>What a notebook needs from its kernel. Use it with <c>using static</c>.</summary>
public static class Notebook
{
    private static int _started;

    /// <summary>Registers the displays. <c>setup.csx</c> calls it, and calling it again does no harm.</summary>
    /// <param name="show">
    /// Shows a value in the running cell under an id; if told so, in place of the earlier one with that id.
    /// </param>
    /// <param name="cancellation">The token that stops the running cell.</param>
    public static void Init(Action<object, string, bool> show, Func<CancellationToken> cancellation)
    {
        if (Interlocked.Exchange(ref _started, 1) == 0)
            AssemblyLoadContext.Default.Resolving += KeepOneCopy;
        Register(value => show(value, Guid.NewGuid().ToString(), false));
        Job.Watch = () =>
        {
            var (id, reports) = (Guid.NewGuid().ToString(), 0);
            return new Watcher(text => show(new Sentence(text ?? ""), id, reports++ > 0), cancellation());
        };
    }

    /// <summary>
    /// A sentence with computed values in it. Numbers are rounded to six digits unless they have a format.
    /// </summary>
    public static Sentence Say(FormattableString text) => new(text.ToString(ReadableNumbers.Instance));

    // This runs before the script loader, so a second copy that a NuGet package brings along is never used: its types
    // would not match ours. Plotly.NET asks for a newer FSharp.Core than the kernel has, and works with the kernel's.
    private static Assembly? KeepOneCopy(AssemblyLoadContext kernel, AssemblyName wanted) =>
        wanted switch
        {
            { Name: "FSharp.Core", Version: not null } => kernel.LoadFromAssemblyName(new("FSharp.Core")),
            {
                Name: "Plotly.NET"
                    or "Plotly.NET.CSharp"
                    or "DynamicObj"
                    or "Giraffe.ViewEngine"
                    or "Fable.Core"
                    or "MathNet.Numerics"
            } => Array.Find(AppDomain.CurrentDomain.GetAssemblies(), loaded => loaded.GetName().Name == wanted.Name),
            _ => null,
        };

    // Apart, so that Plotly.NET is not loaded before the handler above is in place.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Register(Action<object> display) => Formatters.Register(display);
}

/// <summary>Text that a notebook shows as prose.</summary>
public sealed record Sentence(string Text)
{
    public override string ToString() => Text;
}
