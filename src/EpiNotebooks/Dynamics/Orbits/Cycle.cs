namespace EpiNotebooks;

/// <summary>
/// A closed curve on a mesh, or a direction in which one changes. The unknowns are the coordinates at each node, a
/// drift for each conserved sum or tally, the logarithm of the period, and the parameter.
/// </summary>
internal sealed record Cycle(Mesh Mesh, int States, double[] Unknowns)
{
    public int ProfileLength => Mesh.Nodes * States;

    /// <summary>Where the logarithm of the period stands among the unknowns. Only the parameter follows it.</summary>
    public int PeriodIndex => Unknowns.Length - 2;

    public double Period => Math.Exp(Unknowns[PeriodIndex]);

    public double Parameter => Unknowns[^1];

    public double this[int node, int state] => Unknowns[IndexOf(node, state)];

    public int IndexOf(int node, int state) => node * States + state;

    /// <summary>The time that the interval of a node takes.</summary>
    public double Duration(int node) => Mesh.Width(node) * Period;

    public double At(Stencil stencil, int state)
    {
        var sum = 0.0;
        var node = Mesh.Wrapped(stencil.First);
        foreach (var weight in stencil.Weights)
        {
            sum += weight * this[node, state];
            node = node + 1 == Mesh.Nodes ? 0 : node + 1;
        }
        return sum;
    }

    public IEnumerable<double> Values(int state) => Enumerable.Range(0, Mesh.Nodes).Select(node => this[node, state]);

    public double Spread(int state) => Values(state).Max() - Values(state).Min();

    public Cycle On(Mesh mesh)
    {
        if (mesh == Mesh)
            return this;
        var stencils = Enumerable.Range(0, mesh.Nodes).Select(node => Mesh.At(mesh.Position(node)));
        var profile = stencils.SelectMany(stencil => Enumerable.Range(0, States).Select(state => At(stencil, state)));
        return new Cycle(mesh, States, [.. profile, .. Unknowns.AsSpan(ProfileLength)]);
    }

    public Cycle Plus(double factor, Cycle other) =>
        this with
        {
            Unknowns = Unknowns.Plus(factor, other.On(Mesh).Unknowns),
        };

    public Cycle Times(double factor) => this with { Unknowns = Array.ConvertAll(Unknowns, value => factor * value) };

    public Cycle Moved(Index unknown, double by)
    {
        double[] moved = [.. Unknowns];
        moved[unknown] += by;
        return this with { Unknowns = moved };
    }

    /// <summary>The curve less its mean, with the other unknowns zero.</summary>
    public Cycle Swing()
    {
        var means = Enumerable
            .Range(0, States)
            .Select(state => Values(state).Select((value, node) => value * Mesh.Weight(node)).Sum())
            .ToArray();
        return this with
        {
            Unknowns = [.. Unknowns.Select((value, i) => i < ProfileLength ? value - means[i % States] : 0)],
        };
    }
}
