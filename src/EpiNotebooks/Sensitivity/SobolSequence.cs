using System.Globalization;

namespace EpiNotebooks;

/// <summary>
/// Sobol's sequence with Joe and Kuo's direction numbers, scrambled by a random triangular matrix and a random shift.
/// </summary>
internal static class SobolSequence
{
    private const int Bits = 32;

    private static readonly uint[][] Directions =
    [
        [.. Enumerable.Range(0, Bits).Select(bit => 1u << (Bits - 1 - bit))],
        .. Table().Select(Extended),
    ];

    public static double[][] Columns(int dimensions, int count, int seed)
    {
        if (dimensions > Directions.Length)
        {
            throw new InputException(
                $"Sobol sampling has a limit of {Directions.Length} inputs, and Sobol indices of half as many"
            );
        }

        var random = new Random(seed);
        return
        [
            .. Directions
                .Take(dimensions)
                .Select(directions => Column(Scrambled(directions, random), (uint)random.NextInt64(1L << Bits), count)),
        ];
    }

    private static double[] Column(uint[] directions, uint point, int count)
    {
        var column = new double[count];
        for (var i = 0; i < count; i++)
        {
            column[i] = (point + 0.5) / (1L << Bits);

            // In Gray code order, the next point differs by one direction number.
            point ^= directions[int.TrailingZeroCount(i + 1)];
        }
        return column;
    }

    /// <summary>Each bit is added to a random choice of the bits below it.</summary>
    private static uint[] Scrambled(uint[] directions, Random random)
    {
        var images = Enumerable.Range(0, Bits).Select(bit => 1u << bit | (uint)random.NextInt64(1L << bit)).ToArray();
        return Array.ConvertAll(directions, direction =>
            images.Where((_, bit) => (direction >> bit & 1) == 1).Aggregate(0u, (sum, image) => sum ^ image)
        );
    }

    /// <summary>
    /// A line of the table is a polynomial and the first direction numbers. Its recurrence gives the rest.
    /// </summary>
    private static uint[] Extended(uint[] line)
    {
        var polynomial = line[0];
        var degree = line.Length - 1;
        var directions = new uint[Bits];
        for (var k = 0; k < degree; k++)
            directions[k] = line[k + 1] << (Bits - 1 - k);
        for (var k = degree; k < Bits; k++)
        {
            directions[k] = directions[k - degree] >> degree;
            for (var back = 1; back <= degree; back++)
                directions[k] ^= (polynomial >> (degree - back) & 1) * directions[k - back];
        }
        return directions;
    }

    private static uint[][] Table() =>
        [
            .. Resources
                .Text("directions.txt")
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line =>
                    line.Split(' ').Select(number => uint.Parse(number, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];
}
