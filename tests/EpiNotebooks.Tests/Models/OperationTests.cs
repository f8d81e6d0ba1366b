using static EpiNotebooks.Tests.EachFunction;

namespace EpiNotebooks.Tests;

/// <summary>Each face of each entry in the table agrees with its value.</summary>
public class OperationTests
{
    // From mpmath, at 50 digits.
    [Theory]
    [InlineData("erf(1e-9)", 1.1283791670955127e-9)]
    [InlineData("erf(0.5)", 0.52049987781304652)]
    [InlineData("erf(-2)", -0.99532226501895271)]
    [InlineData("erf(5)", 0.99999999999846256)]
    [InlineData("lambertw(-0.367879)", -0.99845210378074756)]
    [InlineData("lambertw(-0.3)", -0.48940222718021492)]
    [InlineData("lambertw(-1e-12)", -1.000000000001e-12)]
    [InlineData("lambertw(1)", 0.56714329040978384)]
    [InlineData("lambertw(1e5)", 9.2845714286221082)]
    [InlineData("lambertw(1e300)", 684.24720862976085)]
    [InlineData("lambertw(-exp(-1))", -1)]
    [InlineData("tan(pi/3)^2", 3)]
    [InlineData("sign(-0.3) + 10*sign(0) + 100*sign(1e-200)", 99)]
    public void Values_are_right(string formula, double expected) =>
        Close(expected, M($"state x = {formula}; x' = 0").InitialState["x"], 2e-13);

    [Fact]
    public void The_final_size_by_lambertw_is_that_of_a_run()
    {
        var model = M("param R = 2.5; state S = 1, I = 1e-12; S -> I : R*S*I; I -> : I");
        var run = model.Simulate(200);
        Close(run["-lambertw(-R*exp(-R))/R", 0], run.Final["S"]);
        Rejected(() => M("state x = lambertw(-0.37); x' = 0").Simulate(1), "NaN");
    }

    [Fact]
    public void An_operation_that_is_not_in_the_table_is_refused()
    {
        var x = new ExprGraph().Input(Op.State, 0);
        var unknown = x.Apply(Op.PowerOfTwo);
        Assert.Throws<InvalidOperationException>(() => Value(unknown, 1));
        Assert.Throws<InvalidOperationException>(() => Derivatives.By([unknown], x));
        Assert.Throws<InvalidOperationException>(() => Interval.Of(new([unknown]), default, [new(0, 1)], [], []));
        Assert.Throws<InvalidOperationException>(() => JavaScript.Function([unknown]));
    }

    [Fact]
    public void Slopes_match_differences()
    {
        const double Shift = 1e-6;
        foreach (var (name, node) in Applied(Op.State))
        {
            var tried = 0;
            foreach (var at in Boxes(40).Select(box => Array.ConvertAll(box, side => side.Low)))
            {
                for (var input = 0; input < at.Length && double.IsFinite(Value(node, at)); input++)
                {
                    double[] above = [.. at],
                        below = [.. at];
                    above[input] += Shift;
                    below[input] -= Shift;
                    var expected = (Value(node, above) - Value(node, below)) / (2 * Shift);
                    var slope = Value(Derivatives.By([node], node.Graph.Input(Op.State, input))[0], at);
                    Assert.True(Math.Abs(slope - expected) <= 1e-6 * (1 + Math.Abs(expected)), $"{name} at {at[0]}");
                    tried++;
                }
            }
            Assert.True(tried > 30, name);
        }
    }

    [Fact]
    public void Bounds_hold_every_value_and_are_mostly_finite()
    {
        var random = new Random(2);
        foreach (var (name, node) in Applied(Op.State))
        {
            var (routine, finite) = (new Routine([node]), 0);
            foreach (var box in Boxes(200))
            {
                var (low, high) = Interval.Of(routine, default, box, [], []);
                finite += double.IsFinite(high - low) ? 1 : 0;
                for (var trial = 0; trial < 20; trial++)
                {
                    var at = Array.ConvertAll(box, side => double.Lerp(side.Low, side.High, random.NextDouble()));
                    var value = routine.Evaluate(0, at, [], [])[0];
                    Assert.False(value < low || value > high, $"{name} is {value} at {at[0]}, outside {low} to {high}");
                }
            }
            Assert.True(finite > 70, name);
        }
    }

    [Fact]
    public void Machine_code_and_lanes_give_the_value()
    {
        foreach (var (name, node) in Applied(Op.Extra))
        {
            var native = NativeCompiler.Compile(new Routine([node]));
            foreach (var vector in VectorType.All)
            {
                var kernel = LaneCompiler.Compile(vector, [(3, node)]);
                foreach (var second in new[] { -1.37, 0.71, 3 })
                {
                    var memory = new LaneMemory(4);
                    Points.CopyTo(memory[0]);
                    memory[1].Fill(second);
                    memory[2].Fill(9);
                    kernel(ref memory[0, 0], ref memory[0, 0]);
                    foreach (var (lane, first) in Points.Index())
                    {
                        var (expected, compiled) = (Value(node, first, second, 9), new double[1]);
                        native(0, [], [], [first, second, 9], compiled);
                        Assert.Equal(expected, compiled[0]);

                        // Lanes leave a power of a negative number, or a negative one of zero, to the scalar solver.
                        if (node.Op != Op.Power || first > 0)
                            RequireSame(expected, memory[3, lane], 1e-13, $"{name}({first}) in lanes");
                    }
                }
            }
        }
    }

    [Fact]
    public void Shapes_tell_the_truth()
    {
        foreach (var (name, node) in Applied(Op.State).Where(each => each.Node.B is null))
        {
            var isDefined = Points.All(x => !double.IsNaN(Value(node, x)));
            Assert.True(isDefined == node.Shape.IsDefinedEverywhere, name);
            if (node.Shape.Period is { } period)
                Close(Value(node, 0.3), Value(node, 0.3 + period), 1e-13);
            if (node.Shape.Landmark(node) is { } level && !node.Shape.IsSmooth)
                Assert.Equal(0, Value(level, 0));
        }
    }

    [Theory]
    [MemberData(nameof(EachFunction.Names), MemberType = typeof(EachFunction))]
    public void A_function_is_in_the_manual_and_counts_its_arguments(string name)
    {
        var manual = File.ReadAllText(Repository.PathOf("docs/language.md"));
        Assert.Contains(name, manual.Split("the functions `")[1].Split('`')[0].Split());
        var wrong = Functions.Find(name).Arity == 1 ? "1, 2" : "1";
        Rejected(() => M($"state x = 1; x' = {name}({wrong})"), $"{name} takes", "argument");
    }

    [Fact]
    public void A_model_may_declare_the_name_of_any_later_function()
    {
        foreach (var name in Functions.Names.Where(name => !ReservedWords.Has(name)))
            Close(1.5, M($"state {name} = 1; {name}' = {name}(t - 1)/2").Simulate(1).Final[name]);
    }

    private static double Value(Expr node, params double[] at) => new Routine([node]).Evaluate(0, at, [], at)[0];
}
