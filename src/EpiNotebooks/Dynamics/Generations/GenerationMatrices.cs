using System.Numerics;

namespace EpiNotebooks;

/// <summary>
/// F and V at one moment. With new infections divided by R, the infected system has a root at 0 where V − F/R is
/// singular, whatever its delays. So the edge of stability is an eigenvalue of FV⁻¹.
/// </summary>
internal sealed class GenerationMatrices
{
    // Other exits that take a smaller share than this in a fixed duration are lost in the rounding of its survival.
    private const double NoExit = 1e-8;
    private const double SingularPivot = 1e-14;
    private const double Tie = 1e-6;

    public GenerationMatrices(InfectionSlopes slopes, double[] values, double[] delays)
    {
        Slopes = slopes;
        Values = values;
        Copies = new Copies(slopes, values, delays);
        var size = slopes.Equations.Infected.Length;
        F = new double[size, size];
        V = new double[size, size];
        var isRead = new bool[size, size];
        var infects = new bool[size];
        foreach (var (entry, row, column, sign) in Gains())
        {
            var gain = sign * values[entry] * RowFactor(row, Copies.DelayOf(entry));
            F[row, column] += Copies.Divided[entry] * gain;
            V[row, column] -= (1 - Copies.Divided[entry]) * gain;
            isRead[row, column] = true;
            infects[column] |= Copies.Divided[entry] != 0;
        }
        foreach (var row in Enumerable.Range(0, size).Where(IsDelayLine))
            V[row, row] += 1 / StayIn(row);
        Live = Upstream(infects, isRead);
    }

    public InfectionSlopes Slopes { get; }
    public double[] Values { get; }
    public Copies Copies { get; }
    public double[,] F { get; }
    public double[,] V { get; }

    /// <summary>The states that can lead to a new infection. How long someone stays in another is no matter.</summary>
    public int[] Live { get; }

    /// <summary>Whether two parts of the model have the largest eigenvalue, which then has no derivative.</summary>
    public bool IsTied =>
        Spectra.Eigenvalues(Core()) is [var first, var second, ..] && (first - second).Magnitude <= Tie * first.Real;

    private Lu<double> Transitions => field ??= FactorTransitions();

    /// <summary>Each entry that is not zero, under each state that it adds to (sign 1) or takes from (−1).</summary>
    public IEnumerable<(int Entry, int Row, int Column, int Sign)> Gains()
    {
        for (var entry = 0; entry < Values.Length; entry++)
        {
            if (Values[entry] == 0)
                continue;
            var (term, column, _) = Slopes.Entries[entry];
            if (Slopes.Terms[term].To is { } to)
                yield return (entry, to, column, 1);
            if (Slopes.Terms[term].From is { } from)
                yield return (entry, from, column, -1);
        }
    }

    /// <summary>
    /// Whether a state is a fixed duration with no other exit. Its equation is then 0 = 0 at rest, which is the
    /// spurious root, and gives way to its integral: the state holds what came in during the last τ.
    /// </summary>
    public bool IsDelayLine(int row) =>
        Copies.Durations[row] is { } stay && Math.Abs(Copies.ExitRates[row] * stay) < NoExit;

    /// <summary>What an entry at this delay is multiplied by in a row.</summary>
    public double RowFactor(int row, double delay)
    {
        if (IsDelayLine(row))
            return -delay / StayIn(row);
        var growsForAFixedTime = Copies.Durations[row] is not null && Copies.ExitRates[row] < 0;
        return growsForAFixedTime ? -1 : 1;
    }

    /// <summary>The largest real eigenvalue of FV⁻¹, or 0. It is not yet checked.</summary>
    public double Radius() => Spectra.LargestReal(Core());

    /// <summary>FV⁻¹.</summary>
    public double[,] Product()
    {
        var all = Enumerable.Range(0, F.GetLength(0)).ToArray();
        return Product(all, all);
    }

    /// <summary>The vector, over all infected states, that F − R·V sends to zero from the right or the left.</summary>
    public double[] Mode(double radius, bool left)
    {
        const double ShiftShare = 1e-13;
        var shift =
            ShiftShare * radius * Live.Select(i => Math.Abs(V[i, i])).Where(rate => rate > 0).DefaultIfEmpty(1).Min();
        var found = Spectra.NullVector(Live.Length, (i, j) => left ? Entry(j, i) : Entry(i, j), shift);
        var mode = new double[F.GetLength(0)];
        foreach (var (place, state) in Live.Index())
            mode[state] = found[place].Real;
        return mode;

        Complex Entry(int i, int j) => F[Live[i], Live[j]] - radius * V[Live[i], Live[j]];
    }

    private double StayIn(int row) => Copies.Durations[row] is > 0 and var stay ? stay : 1;

    /// <summary>FV⁻¹ for the states that infections enter, which has all its eigenvalues other than 0.</summary>
    private double[,] Core()
    {
        _ = Transitions;
        var entered = Array.FindAll(Live, row => Array.Exists(Live, column => F[row, column] != 0));
        return Product(entered, entered);
    }

    private double[,] Product(int[] rows, int[] columns)
    {
        var product = new double[rows.Length, columns.Length];
        var infecting = Array.ConvertAll(rows, row => Array.ConvertAll(Live, state => F[row, state]));
        foreach (var (j, start) in columns.Index())
        {
            var timeSpent = Array.ConvertAll(Live, state => state == start ? 1.0 : 0);
            Transitions.Solve(timeSpent);
            for (var i = 0; i < rows.Length; i++)
                product[i, j] = infecting[i].Dot(timeSpent);
        }
        return product;
    }

    private Lu<double> FactorTransitions()
    {
        var factors = new Lu<double>(Live.Length);
        return factors.Factor((i, j) => V[Live[i], Live[j]]) && factors.SmallestPivot >= SingularPivot
            ? factors
            : throw new AnalysisException(
                "the reproduction number is infinite: the infected never leave the infected states, so V has no inverse"
            );
    }

    private static int[] Upstream(bool[] seeds, bool[,] isRead)
    {
        var all = Enumerable.Range(0, seeds.Length).ToArray();
        bool[] isReached = [.. seeds];
        var pending = new Stack<int>(all.Where(state => seeds[state]));
        while (pending.TryPop(out var row))
        {
            foreach (var column in all)
            {
                if (isReached[column] || !isRead[row, column])
                    continue;
                isReached[column] = true;
                pending.Push(column);
            }
        }
        return Array.FindAll(all, state => isReached[state]);
    }
}
