using System.Numerics;

namespace EpiNotebooks;

/// <summary>
/// The first Lyapunov coefficient at a Hopf point, from exact second and third derivatives. One formula serves with and
/// without delays.
/// </summary>
internal static class NormalForm
{
    /// <summary>Re(c1)/ω with an eigenvector of unit length. NaN at a resonance, where it is undefined.</summary>
    public static double FirstLyapunovCoefficient(Linearization system, double frequency, bool hasZeroRoots)
    {
        var root = new Complex(0, frequency);
        var right = system.Mode(root);
        var left = system.Mode(root, left: true);
        var wave = system.Inputs(root, right);
        var mirror = Array.ConvertAll(wave, Complex.Conjugate);

        // Just right of 0 the response is defined even with a conserved sum, and leaves that sum as it is.
        var mean = Response(hasZeroRoots ? 1e-8 * frequency : 0, Form(system, wave, mirror));
        var overtone = Response(2 * root, Form(system, wave, wave));
        if (mean is null || overtone is null)
            return double.NaN;

        var cubic =
            Project(Form(system, wave, wave, mirror))
            + Project(Form(system, mirror, overtone))
            + 2 * Project(Form(system, wave, mean));
        return (cubic / Project(system.Slope(root, right))).Real / (2 * frequency);

        Complex Project(Complex[] vector) => left.Zip(vector, Complex.Multiply).Aggregate(Complex.Add);

        Complex[]? Response(Complex rate, Complex[] forcing)
        {
            var matrix = system.Characteristic(rate);
            var factors = new Lu<Complex>(system.Count);
            if (!factors.Factor((i, j) => matrix[i, j]))
                return null;
            factors.Solve(forcing);
            return system.Inputs(rate, forcing);
        }
    }

    /// <summary>
    /// The derivative of the rates along two or three complex directions, summed over their real and imaginary parts.
    /// </summary>
    private static Complex[] Form(Linearization system, params Complex[][] directions)
    {
        var equations = system.Model.Equations;
        var routine = Differentiated(equations, directions.Length);
        var sum = new Complex[system.Count];
        // Bit k of the parts says whether direction k gives its imaginary part.
        for (var parts = 0; parts < 1 << directions.Length; parts++)
        {
            var real = directions.SelectMany(
                (direction, k) => direction.Select(value => (parts >> k & 1) == 0 ? value.Real : value.Imaginary)
            );
            var values = routine.Evaluate(0, equations.AtRest(system.State), system.Model.ParameterValues, [.. real]);
            var unit = Enumerable
                .Repeat(Complex.ImaginaryOne, int.PopCount(parts))
                .Aggregate(Complex.One, Complex.Multiply);
            for (var i = 0; i < sum.Length; i++)
                sum[i] += unit * values[i];
        }
        return sum;
    }

    private static Routine Differentiated(Equations equations, int times)
    {
        var rates = equations.Rates;
        for (var k = 0; k < times; k++)
        {
            // Each direction has its own block of the extra inputs.
            var first = k * equations.Inputs.Length;
            rates = Derivatives.Along(rates, input =>
                input.DependsOn(Uses.Solution) ? equations.Graph.Input(Op.Extra, first + input.Index) : null
            );
        }
        return new Routine(rates);
    }
}
