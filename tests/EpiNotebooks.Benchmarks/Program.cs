using System.Globalization;
using BenchmarkDotNet.Running;
using EpiNotebooks.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var reports = new Dictionary<string, Action>
{
    ["solve"] = SolverReports.Solve,
    ["sweep"] = SolverReports.Sweep,
    ["million"] = SolverReports.Million,
    ["micro"] = () => BenchmarkRunner.Run<SweepBenchmarks>(),
    ["delay"] = SolverReports.Delay,
    ["orbits"] = SolverReports.Orbits,
    ["refits"] = FitReports.Refits,
    ["reading"] = FitReports.Reading,
    ["coverage"] = FitReports.Coverage,
    ["sliders"] = PageReports.Sliders,
    ["notebooks"] = PageReports.Notebooks,
};
if (args.Length == 0 || !args.All(reports.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more of: {string.Join(", ", reports.Keys)}");
    return 2;
}
foreach (var name in args)
    reports[name]();
return 0;
