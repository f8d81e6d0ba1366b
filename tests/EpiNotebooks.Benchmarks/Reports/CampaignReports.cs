namespace EpiNotebooks.Benchmarks;

/// <summary>Best plans whose costs are known.</summary>
internal static class CampaignReports
{
    private const string Sir = "param u = 0; state S = 0.99, I = 0.01; S -> I : 0.5*(1 - u)*S*I; I -> : 0.25*I";

    // From a search over the start of one block, and from riding the cap until herd immunity.
    private const double FewestInfections = 0.594903;
    private const double LeastEffort = 8.676126;

    private static readonly WorkOptions OneThread = new() { Threads = 1 };

    public static void Campaigns()
    {
        var steered = Parse("param u = 0; state x = 1; x' = u");
        Report("Quadratic", Math.Tanh(1), () =>
            steered.OptimalControl(("u", -5, 5), 1, "x^2 + u^2", options: OneThread)
        );
        Report("Budget", FewestInfections, () => WithBudget(Parse(Sir)));
        Report("Cap", LeastEffort, () =>
            Parse(Sir).OptimalControl(("u", 0, 0.6), 100, "u", cap: ("I", 0.05), options: OneThread)
        );
        foreach (var groups in new[] { 16, 32 })
            Report($"Budget, {2 * groups} states", FewestInfections, () => WithBudget(InGroups(groups)));
    }

    private static Model Parse(string text) => Model.Parse(text.Replace(';', '\n'));

    private static Model InGroups(int groups) =>
        Parse(
            $"index g = 1..{groups}; param u = 0; state S[g] = 0.99/{groups}, I[g] = 0.01/{groups};"
                + "S[g] -> I[g] : 0.5*(1 - u)*S[g]*sum(b in g, I[b]); I[g] -> : 0.25*I[g]"
        );

    private static Plan WithBudget(Model model) =>
        model.OptimalControl(("u", 0, 0.5), 100, "S -> I", budget: ("u", 10), options: OneThread);

    private static void Report(string name, double known, Func<Plan> search)
    {
        var before = Environment.CpuUsage.TotalTime;
        var plan = search();
        var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        Console.WriteLine(
            $"{name}: cost {plan.Cost:G7} against {known:G7}, {plan.Steps.Count} steps, {seconds:F1} s of CPU"
        );
    }
}
