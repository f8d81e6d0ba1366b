using System.Globalization;
using System.Reflection;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

// A report is a public method, without arguments, of a class whose name ends in "Reports".
var reports = Assembly
    .GetExecutingAssembly()
    .GetTypes()
    .Where(type => type.Name.EndsWith("Reports", StringComparison.Ordinal))
    .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
    .Where(method => method.ReturnType == typeof(void) && method.GetParameters().Length == 0)
    .ToDictionary(method => method.Name.ToLowerInvariant(), method => method.CreateDelegate<Action>());
if (args.Length == 0 || !args.All(reports.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more of: {string.Join(", ", reports.Keys.Order())}");
    return 2;
}
foreach (var name in args)
    reports[name]();
return 0;
