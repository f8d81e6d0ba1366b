namespace EpiNotebooks;

/// <summary>Which names change during a run, directly or through the names that they are defined from.</summary>
internal sealed class Variability
{
    private readonly HashSet<string> _varying = ["t"];

    /// <param name="syntax">The model.</param>
    /// <param name="withEvents">Whether a parameter that an event sets counts too.</param>
    public Variability(ModelSyntax syntax, bool withEvents)
    {
        var sources = syntax.Declarations.Where(each => each.Kind is NameKind.State or NameKind.Input);
        _varying.UnionWith(sources.Select(each => each.Name.Text));
        if (withEvents)
            _varying.UnionWith(syntax.Events.SelectMany(each => each.Assignments).Select(each => each.Name.Text));

        var users = syntax
            .Declarations.SelectMany(each => each.Value.Names().Select(used => (Used: used.Text, User: each.Name.Text)))
            .ToLookup(use => use.Used, use => use.User);
        var pending = new Stack<string>(_varying);
        while (pending.TryPop(out var name))
        {
            foreach (var user in users[name].Where(_varying.Add))
                pending.Push(user);
        }
    }

    public bool Varies(Syntax syntax) => syntax.Names().Any(name => _varying.Contains(name.Text));
}
