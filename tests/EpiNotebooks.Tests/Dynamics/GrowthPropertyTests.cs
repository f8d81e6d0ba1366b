using static System.FormattableString;

namespace EpiNotebooks.Tests;

/// <summary>R0's definition, tried by simulation on random models.</summary>
public class GrowthPropertyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Infections_divided_by_R0_neither_grow_nor_fade(int seed)
    {
        var model = Model.Parse(new RandomModel(new Random(seed)).Text);
        var r0 = model.R0();
        Near(0, Growth(model.With(("k", 1 / r0))), 2e-6);
        Assert.InRange(Growth(model.With(("k", 1.02 / r0))), 1e-4, 1);
        Assert.InRange(Growth(model.With(("k", 0.98 / r0))), -1, -1e-4);
    }

    /// <summary>Per day, once the first generations have blurred.</summary>
    private static double Growth(Model model)
    {
        var run = model.Simulate(900, tolerance: 1e-9);
        return Math.Log(run.Infections(750, 900) / run.Infections(600, 750)) / 150;
    }

    /// <summary>
    /// Hosts, and perhaps vectors, who pass through stages of random kinds. The factor k scales all new infections. A
    /// passing visitor P starts the outbreak, so that every stage begins empty.
    /// </summary>
    private sealed class RandomModel
    {
        private readonly Random _random;
        private readonly List<string> _lines =
        [
            "param k = 1",
            "state P = 1e-16",
            "history P = 0",
            "P -> : P",
            "infected P",
        ];

        public RandomModel(Random random)
        {
            _random = random;
            var hasVectors = OneIn(2);
            Species("H", infectedBy: hasVectors ? "V" : "H");
            if (hasVectors)
                Species("V", infectedBy: "H");
        }

        public string Text => string.Join('\n', _lines);

        private void Species(string name, string infectedBy)
        {
            var deaths = OneIn(3) ? 0 : Draw(0.01, 0.1);
            var stages = Enumerable.Range(0, _random.Next(1, 4)).Select(stage => $"{name}{stage}").ToArray();
            var infectious = stages.Where(stage => stage == stages[^1] || OneIn(2));
            var size = Draw(0.5, 3);
            var living = OneIn(2) ? Invariant($"{size}") : $"({name} + {string.Join(" + ", stages)})";
            Add($"state {name} = {size}");
            Add($"-> {name} : {deaths}*({size} - {name})");
            var weighted = infectious.Select(stage => Invariant($"{Draw(0.2, 1)}*{stage}"));
            Add($"let from{name} = {string.Join(" + ", weighted)}");
            Add($"let late{name} = from{infectedBy}{(OneIn(4) ? "(t - 1.5)" : "")}");
            Add($"let into{stages[0]} = k*{name}*(late{name} + P)/{living}");
            Add($"{name} -> {stages[0]} : into{stages[0]}");
            foreach (var (index, stage) in stages.Index())
                Stage(stage, stages.ElementAtOrDefault(index + 1), deaths);
        }

        private void Stage(string stage, string next, double deaths)
        {
            var stay = Draw(2, 6);
            var isFixed = OneIn(2);
            var outflow = isFixed
                ? Invariant($"exp(-{deaths}*{stay})*into{stage}(t - {stay})")
                : Invariant($"{stage}/{stay}");
            Add($"state {stage} = 0");
            Add($"infected {stage}");
            Add($"{stage} -> : {deaths}*{stage}");
            Add($"{stage} -> {next} : {outflow}");
            if (next is not null)
                Add($"let into{next} = {outflow}");
        }

        private void Add(FormattableString line) => _lines.Add(Invariant(line));

        private bool OneIn(int chances) => _random.Next(chances) == 0;

        private double Draw(double low, double high) => Math.Round(low + (high - low) * _random.NextDouble(), 2);
    }
}
