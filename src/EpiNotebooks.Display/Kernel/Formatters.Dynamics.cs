namespace EpiNotebooks;

// How the kernel shows R0, equilibria, branches and orbits.
internal static partial class Formatters
{
    private static void RegisterDynamics()
    {
        Draw<HopfCurve>(curve => curve.Plot());
        Draw<StabilityMap>(map => map.Plot());
        Draw<RootPaths>(roots => roots.Plot());
        Tabulate<NextGeneration>(ResultViews.Of);
        Tabulate<BifurcationDiagram>(ResultViews.Of);
        Tabulate<Branch>(ResultViews.Of);
        TabulateEach<Equilibrium>(ResultViews.Of);
        TabulateEach<HopfPoint>(ResultViews.Of);
        Tabulate<OrbitDiagram>(diagram => OrbitViews.Of(diagram.Branches));
        TabulateEach<OrbitBranch>(OrbitViews.Of);
        TabulateEach<Orbit>(OrbitViews.Of);
        TabulateEach<RootPoint>(points => points.ToTable());
        TabulateEach<BranchPoint>(ResultViews.Of);
        TabulateEach<HopfCurvePoint>(points => points.ToTable());
        Tabulate<IEnumerable<Branch>>(branches => branches.Select(branch => new { branch }).ToTable());
    }
}
