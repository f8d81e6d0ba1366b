namespace EpiNotebooks.Benchmarks;

/// <summary>Exact algebra.</summary>
internal static class FormulaReports
{
    /// <summary>Every part, checked and typeset. The first includes compiling the library.</summary>
    public static void Formulas()
    {
        (string Name, Model Model)[] papers =
        [
            ("Pawelek", Papers.Pawelek2014),
            ("Huo", Papers.Huo2016),
            ("Song", Papers.Song2018),
            ("Zhang", Papers.ZhangSeriv),
            ("Qin", Papers.Qin2023),
        ];
        foreach (var (name, model) in papers)
        {
            var pass = Pass.Of(() => [DerivationView.Of(model.Derive()).Length]);
            Console.WriteLine($"{name}: {pass.Microseconds / 1e6:F2} s for {pass.Results[0]} characters");
        }
    }
}
