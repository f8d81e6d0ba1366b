namespace EpiNotebooks;

/// <summary>Linear algebra on rational functions. A matrix is an array of its rows.</summary>
internal static class ExactMatrices
{
    public static Rational[][] Of(int rows, int columns, Func<int, int, Rational> entry) =>
        [
            .. Enumerable
                .Range(0, rows)
                .Select(row => Enumerable.Range(0, columns).Select(column => entry(row, column)).ToArray()),
        ];

    public static Rational[][] Among(this Rational[][] matrix, int[] rows, int[] columns) =>
        Of(rows.Length, columns.Length, (row, column) => matrix[rows[row]][columns[column]]);

    public static Rational Dot(this IEnumerable<Rational> left, IEnumerable<Rational> right) =>
        Rational.Sum(left.Zip(right, (a, b) => a * b));

    public static IEnumerable<Rational> Column(this Rational[][] matrix, int column) =>
        matrix.Select(row => row[column]);

    /// <summary>x times the identity, less the matrix.</summary>
    public static Rational[][] TakenFrom(this Rational[][] matrix, Rational x) =>
        Of(matrix.Length, matrix.Length, (row, column) => (row == column ? x : 0) - matrix[row][column]);

    /// <summary>
    /// By minors, each worked out once. That needs no division, and skips the zeros that models are full of.
    /// </summary>
    public static Rational Determinant(this Rational[][] matrix)
    {
        var minors = new Dictionary<long, Rational>();
        return Minor(0, used: 0);

        Rational Minor(int row, long used)
        {
            if (row == matrix.Length)
                return 1;
            if (minors.TryGetValue(used, out var known))
                return known;
            var terms =
                from free in Enumerable.Range(0, matrix.Length).Where(column => (used >> column & 1) == 0).Index()
                where !matrix[row][free.Item].IsZero
                select (free.Index % 2 == 0 ? 1 : -1) * matrix[row][free.Item] * Minor(row + 1, used | 1L << free.Item);
            Allowance.Spend(matrix.Length);
            return minors[used] = Rational.Sum(terms);
        }
    }

    public static Rational Cofactor(this Rational[][] matrix, int row, int column)
    {
        var all = Enumerable.Range(0, matrix.Length);
        var minor = matrix.Among([.. all.Where(each => each != row)], [.. all.Where(each => each != column)]);
        return ((row + column) % 2 == 0 ? 1 : -1) * minor.Determinant();
    }

    /// <summary>Null if it is singular.</summary>
    public static Rational[][]? Inverse(this Rational[][] matrix)
    {
        var size = matrix.Length;
        var pivots = Reduced(Of(size, 2 * size, (row, column) => column < size ? matrix[row][column]
                : row + size == column ? 1
                : 0), size);
        return pivots.Count < size ? null : [.. pivots.Values.Select(row => row[size..])];
    }

    /// <summary>A basis of the vectors that it sends to zero.</summary>
    public static Rational[][] NullSpace(this Rational[][] matrix, int columns)
    {
        var pivots = Reduced(matrix, columns);
        int[] free = [.. Enumerable.Range(0, columns).Except(pivots.Keys)];
        return Of(free.Length, columns, (vector, column) => pivots.TryGetValue(column, out var row) ? -row[free[vector]]
            : column == free[vector] ? 1
            : 0);
    }

    /// <summary>
    /// Gauss and Jordan's elimination in the first columns. Gives the row of each column that has a pivot.
    /// </summary>
    public static SortedList<int, Rational[]> Reduced(Rational[][] matrix, int columns)
    {
        List<Rational[]> left = [.. matrix.Select(row => row.ToArray())];
        var pivots = new SortedList<int, Rational[]>();
        for (var column = 0; column < columns; column++)
        {
            if (left.Where(row => !row[column].IsZero).MinBy(row => row.Sum(Length)) is not { } chosen)
                continue;
            left.Remove(chosen);
            var pivot = Array.ConvertAll(chosen, entry => entry / chosen[column]);
            foreach (var row in left.Concat(pivots.Values).Where(row => !row[column].IsZero))
            {
                var multiple = row[column];
                foreach (var (place, entry) in pivot.Index().Where(each => !each.Item.IsZero))
                    row[place] -= multiple * entry;
            }
            pivots[column] = pivot;
        }
        return pivots;

        static int Length(Rational entry) => entry.Factors.Sum(each => each.Base.Terms.Length);
    }

    /// <summary>
    /// The places that these lead to, themselves included. A column leads to each row in which it is not zero.
    /// </summary>
    public static HashSet<int> Reached(this Rational[][] matrix, IEnumerable<int> starts)
    {
        var (reached, pending) = (new HashSet<int>(), new Queue<int>(starts));
        while (pending.TryDequeue(out var column))
        {
            if (!reached.Add(column))
                continue;
            foreach (var row in Enumerable.Range(0, matrix.Length).Where(row => !matrix[row][column].IsZero))
                pending.Enqueue(row);
        }
        return reached;
    }

    /// <summary>
    /// The groups of places that lead to each other. The eigenvalues of a matrix are those of these blocks.
    /// </summary>
    public static int[][] Blocks(this Rational[][] matrix)
    {
        var reached = matrix.Select((_, place) => matrix.Reached([place])).ToArray();
        return
        [
            .. Enumerable
                .Range(0, matrix.Length)
                .GroupBy(place => reached[place].Where(other => reached[other].Contains(place)).Min())
                .Select(block => block.ToArray()),
        ];
    }
}
