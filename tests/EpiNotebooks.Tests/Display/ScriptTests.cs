using System.Globalization;
using static EpiNotebooks.Tests.EachFunction;

namespace EpiNotebooks.Tests;

/// <summary>In a browser, each entry of the table has the library's value and bounds, and is typeset.</summary>
public class ScriptTests
{
    [ChromiumFact]
    public async Task Sliders_have_each_value_and_each_range()
    {
        await using var tab = await Tab.Open();
        var helpers = File.ReadAllText(Repository.PathOf("src/EpiNotebooks.Display/Explorer/arithmetic.js"));
        double[] firsts = [.. Points, -1 / Math.E, double.NaN, double.PositiveInfinity, double.NegativeInfinity];
        double[][] points = [.. firsts.SelectMany(first => new double[][] { [first, -1.3, 9], [first, 3, 9] })];
        var boxes = Boxes(60).ToArray();
        foreach (var (name, node) in Applied(Op.State))
        {
            var routine = new Routine([node]);
            var values = await Results(JavaScript.Function(routine), points.Select(List));
            foreach (var (at, value) in points.Zip(values))
                RequireSame(routine.Evaluate(0, at, [], [])[0], value, 1e-14, $"{name}({at[0]})");

            var sides = boxes.Select(box => JavaScript.List(box.Select(side => List([side.Low, side.High]))));
            var ranges = await Results(JavaScript.Range(routine), sides);
            foreach (var (box, range) in boxes.Zip(ranges.Chunk(2), (box, range) => (box, range)))
            {
                var expected = Interval.Of(routine, default, box, [], []);
                RequireSame(expected.Low, range[0], 1e-13, $"the least of {name} over {box[0]}");
                RequireSame(expected.High, range[1], 1e-13, $"the most of {name} over {box[0]}");
            }
        }

        async Task<double[]> Results(string function, IEnumerable<string> inputs)
        {
            var texts = await tab.Page.EvaluateExpressionAsync<string[]>(
                $"(() => {{ {helpers};"
                    + $"return {JavaScript.List(inputs)}.flatMap(y => ({function})(0, y)).map(String) }})()"
            );
            return Array.ConvertAll(texts, text => double.Parse(text, CultureInfo.InvariantCulture));
        }
    }

    [ChromiumFact]
    public async Task Each_function_is_typeset()
    {
        await using var tab = await Tab.Open();
        await tab.Page.EvaluateExpressionAsync(File.ReadAllText(Repository.PathOf("third_party/katex/katex.min.js")));
        foreach (var name in Functions.Names)
        {
            var formula = M($"state x = 1; x' = {Call(name, "7", "2")}").ToLatex();
            var html = await tab.Page.EvaluateFunctionAsync<string>(
                "formula => katex.renderToString(formula, { displayMode: true })",
                formula
            );
            Mentions(html, "<mn>7</mn>");
            Assert.DoesNotContain(@"\mathit", formula);
        }
    }

    private static string List(double[] numbers) =>
        JavaScript.List(numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)));
}
