using System.Globalization;
using BenchmarkDotNet.Running;
using EpiNotebooks.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var reports = new Dictionary<string, Action>
{
    ["solve"] = Reports.Solve,
    ["sweep"] = Reports.Sweep,
    ["million"] = Reports.Million,
    ["micro"] = () => BenchmarkRunner.Run<SweepBenchmarks>(),
    ["delay"] = Reports.Delay,
    ["orbits"] = Reports.Orbits,
    ["refits"] = Reports.Refits,
    ["reading"] = Reports.Reading,
    ["coverage"] = Reports.Coverage,
    ["sliders"] = Reports.Sliders,
    ["notebooks"] = Reports.Notebooks,
};
if (args.Length == 0 || !args.All(reports.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more of: {string.Join(", ", reports.Keys)}");
    return 2;
}
foreach (var name in args) reports[name]();
return 0;
