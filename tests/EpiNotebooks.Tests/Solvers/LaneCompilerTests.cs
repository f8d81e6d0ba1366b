using static EpiNotebooks.LaneCompiler;

namespace EpiNotebooks.Tests;

/// <summary>
/// However a kernel is ordered, it gives what its formulas say of the slots before it ran.
/// </summary>
public class LaneCompilerTests
{
    private const int Slots = 12;

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    [InlineData(25)]
    [InlineData(150)]
    [InlineData(2500)]
    public void A_kernel_may_write_the_slots_that_it_reads(int operations)
    {
        var random = new Random(operations);
        foreach (var vector in VectorType.All)
        {
            for (var trial = 0; trial < (operations < 100 ? 12 : 2); trial++)
                RequireSameAsInterpreted(vector, RandomFormulas(random, operations), random);
        }
    }

    [Fact]
    public void Exp_in_lanes_is_right_to_rounding_over_its_whole_range()
    {
        var kernel = Compile(VectorType.Widest, [(0, new ExprGraph().Input(Op.Extra, 0).Apply(Op.Exp))]);
        var memory = new LaneMemory(1);
        foreach (var powers in Enumerable.Range(-1900, 3800).Select(step => step * 0.37).Chunk(Lanes))
        {
            powers.CopyTo(memory[0]);
            kernel(ref memory[0, 0], ref memory[0, 0]);
            foreach (var (lane, power) in powers.Index())
                Assert.Equal(1, memory[0, lane] / Math.Exp(power), 1e-14 + 1e-16 * Math.Abs(power));
        }
    }

    private static void RequireSameAsInterpreted(VectorType vector, Expr[] formulas, Random random)
    {
        var memory = new LaneMemory(Slots);
        var expected = new double[Lanes][];
        var routine = new Routine(formulas);
        for (var lane = 0; lane < Lanes; lane++)
        {
            double[] inputs = [.. Enumerable.Range(0, Slots).Select(slot => memory[slot, lane] = random.NextDouble())];
            expected[lane] = routine.Evaluate(0, [], [], inputs);
        }

        Compile(vector, [.. formulas.Index()])(ref memory[0, 0], ref memory[0, 0]);

        for (var lane = 0; lane < Lanes; lane++)
        {
            for (var slot = 0; slot < formulas.Length; slot++)
                Assert.Equal(expected[lane][slot], memory[slot, lane], 1e-11);
        }
    }

    /// <summary>Every value stays between 0 and 1, so that rounding does not grow.</summary>
    private static Expr[] RandomFormulas(Random random, int operations)
    {
        var graph = new ExprGraph();
        List<Expr> values = [.. Enumerable.Range(0, Slots).Select(slot => graph.Input(Op.Extra, slot))];
        for (var count = 0; count < operations; count++)
        {
            var (last, other, share) = (values[^1], values[random.Next(values.Count)], random.NextDouble());
            values.Add(
                random.Next(4) switch
                {
                    0 => last * share + other * (1 - share),
                    1 => 1 - last * other * share,
                    2 => last / (other + 1),
                    _ => last.Apply(Op.Max, other * share),
                }
            );
        }
        return [values[^1], .. random.GetItems<Expr>([.. values], random.Next(Slots))];
    }
}
