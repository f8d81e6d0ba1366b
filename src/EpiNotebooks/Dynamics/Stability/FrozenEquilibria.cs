namespace EpiNotebooks;

/// <summary>The equilibria of the rates as they are at t = 0.</summary>
internal static class FrozenEquilibria
{
    public static Equilibrium[] Of(Model model) => model.Cached(Find);

    private static Equilibrium[] Find(Model model)
    {
        EquilibriumSearch.RequireAffordable(model);
        var system = SteadySystem.Of(model);
        var infected = model.Equations.Infected;
        var found = new EquilibriumSearch(system).Run(infected.Length == 0 ? null : DiseaseFree.Of(model).State);
        return
        [
            .. found
                .OrderBy(each => infected.Length == 0 ? each.State[0] : infected.Sum(state => each.State[state]))
                .Select(each => new Equilibrium(system, each.State, each.IsIsolated)),
        ];
    }
}
