using static System.Math;

namespace EpiNotebooks.Tests;

/// <summary>
/// A seeded model that mixes the forms of the language. Each part is made twice, as text and as plain C#, and the
/// second is solved by the midpoint rule in fixed steps, which shares nothing with the library.
/// </summary>
internal sealed class MixedModel
{
    public const double End = 40;
    private const int StepsPerUnit = 1024;

    private static readonly double[] NewsTimes = [0, 7, 14, 21, 40];
    private static readonly double[] NewsValues = [0.1, 0.9, 0.3, 0.7, 0.2];
    private static readonly double[,] Contacts =
    {
        { 1, 0.3 },
        { 0.2, 0.7 },
    };

    private readonly Random _random;
    private readonly int _groups;
    private readonly int _stages;
    private readonly bool _isNewsInSteps;
    private readonly double _beta;
    private readonly double _latency;
    private readonly double _delay;
    private readonly Part[] _factors;
    private readonly Part _recovery;
    private readonly (string Text, Func<Moment, bool> IsDue)? _event;

    public MixedModel(int seed)
    {
        _random = new Random(seed);
        _groups = _random.Next(4) == 0 ? 2 : 1;

        // No stages is a fixed duration.
        _stages = _random.GetItems([1, 1, 1, 3, 0], 1)[0];
        _isNewsInSteps = _random.Next(2) == 0;
        (_beta, _latency, _delay) = (Between(0.6, 1.2), OnGrid(1, 3), OnGrid(0.5, 6));
        _factors = [.. Enumerable.Range(0, _random.Next(1, 3)).Select(_ => Factor())];
        _recovery = Recovery();
        _event = Event();
        (Tracked, Unmodelled) = (Feature(), Feature());
        Model = Model.Parse(Text()).With("news", NewsTimes, NewsValues);
    }

    public Model Model { get; }

    /// <summary>The rate of the state D.</summary>
    public Part Tracked { get; }

    /// <summary>A quantity that no rate holds.</summary>
    public Part Unmodelled { get; }

    /// <summary>Whether something jumps at a time that the fixed steps do not land on.</summary>
    public bool JumpsOffGrid { get; private set; }

    public Outcome Solve()
    {
        const double Length = 1.0 / StepsPerUnit;
        var own = 2 + Max(_stages, 1);

        // For each group S, I and the stages of E; then M, D, the integral of the other quantity, and the infections.
        var state = new double[_groups * own + 4];
        for (var group = 0; group < _groups; group++)
            (state[group * own], state[group * own + 1]) = (0.99 / _groups, 0.01 / _groups);
        var (media, inflows) = (new List<double>(), new List<double[]>());
        var (beta, peak, held) = (_beta, 0.01, false);
        for (var step = 0; step < End * StepsPerUnit; step++)
        {
            var time = step * Length;
            media.Add(state[^4]);
            var isDue = _event?.IsDue(At(time, state, step, 0)) == true;
            beta *= isDue && !held ? 0.8 : 1;
            held = isDue;
            var first = Rates(At(time + 1e-9, state, step, 0), state, step, out _);
            var half = Moved(state, first, Length / 2);
            var second = Rates(At(time + Length / 2, half, step, 0.5), half, step, out var inflow);
            inflows.Add(inflow);
            state = Moved(state, second, Length);
            peak = Max(peak, Infected(state));
        }
        return new(Infected(state), state[^3], state[^2], state[^1], peak);

        double Infected(double[] y) => y[1] + (_groups == 2 ? y[own + 1] : 0);

        Moment At(double time, double[] y, int step, double share)
        {
            var back = step - (int)(_delay * StepsPerUnit);
            var earlier = back < 0 ? 0 : double.Lerp(media[back], media[back + 1], share);
            return new(time, Infected(y), y[^4], earlier, News(time));
        }

        double[] Rates(Moment now, double[] y, int step, out double[] inflow)
        {
            var rates = new double[y.Length];
            var contact = _factors.Aggregate(beta, (product, factor) => product * factor.Value(now));
            var back = step - (int)(_latency * StepsPerUnit);
            inflow = new double[_groups];
            for (var group = 0; group < _groups; group++)
            {
                var at = group * own;
                var met = _groups == 1 ? y[1] : Contacts[group, 0] * y[1] + Contacts[group, 1] * y[own + 1];
                var passing = inflow[group] = contact * y[at] * met;
                var recovering = _recovery.Value(now) * y[at + 1];
                rates[at] = recovering / 4 - passing;
                rates[^1] += passing;
                for (var stage = at + 2; stage < at + own; stage++)
                {
                    var leaving =
                        _stages > 0 ? y[stage] * _stages / _latency
                        : back < 0 ? 0
                        : inflows[back][group];
                    (rates[stage], passing) = (passing - leaving, leaving);
                }
                rates[at + 1] = passing - recovering;
            }
            (rates[^4], rates[^3], rates[^2]) = ((now.I - now.M) / 2, Tracked.Value(now), Unmodelled.Value(now));
            return rates;
        }
    }

    private static double[] Moved(double[] state, double[] rates, double length)
    {
        var moved = new double[state.Length];
        for (var i = 0; i < moved.Length; i++)
            moved[i] = state[i] + length * rates[i];
        return moved;
    }

    private double News(double time)
    {
        var last = Min(NewsTimes.Count(each => each <= time), NewsTimes.Length - 1) - 1;
        var share = _isNewsInSteps ? 0 : (time - NewsTimes[last]) / (NewsTimes[last + 1] - NewsTimes[last]);
        return double.Lerp(NewsValues[last], NewsValues[last + 1], share);
    }

    private string Text()
    {
        var g = _groups == 1 ? "" : "[g]";
        var groups = _groups == 1 ? "" : "index g = 1..2\nparam C[g, g] = [[1, 0.3], [0.2, 0.7]]";
        var met = _groups == 1 ? "I" : "sum(b in g, C[g, b]*I[b])";
        var stay = _stages switch
        {
            0 => $"after {_latency}",
            1 => $"E{g}/{_latency}",
            _ => $"after {_latency} in {_stages} stages",
        };
        return $"""
            {groups}
            param β = {_beta}
            input news{(_isNewsInSteps ? " as steps" : "")}
            state S{g} = 0.99/{_groups}, E{g} = 0, I{g} = 0.01/{_groups}, M = 0, age = 0, D = 0
            infected E, I
            let contact = β*{string.Join('*', _factors.Select(factor => $"({factor.Text})"))}
            let other = {Unmodelled.Text}
            let recovery = {_recovery.Text}
            S{g} -> E{g} : contact*S{g}*{met}
            E{g} -> I{g} : {stay}
            I{g} -> S{g} : recovery*I{g}/4
            I{g} -> : 0.75*recovery*I{g}
            M' = (I - M)/2
            age' = 1
            D' = {Tracked.Text}
            {(_event is var (trigger, _) ? $"{trigger} : β = 0.8*β" : "")}
            """;
    }

    private double Between(double low, double high) => Round(double.Lerp(low, high, _random.NextDouble()), 4);

    private double OnGrid(double low, double high) => Round(4 * Between(low, high)) / 4;

    private T Pick<T>(params Func<T>[] makers) => makers[_random.Next(makers.Length)]();

    private T OffGrid<T>(T part)
    {
        JumpsOffGrid = true;
        return part;
    }

    private Part Factor()
    {
        var (level, time, width) = (Between(0.02, 0.15), OnGrid(3, 30), Between(0.1, 0.6));
        return Pick<Part>(
            () => new("exp(-3*M)", now => Exp(-3 * now.M)),
            () => new("1/(1 + (M/0.2)^2)", now => 1 / (1 + Pow(now.M / 0.2, 2))),
            () => new($"1/(1 + 4*M(t - {_delay}))", now => 1 / (1 + 4 * now.Earlier)),
            () => new("1 + 0.5*sin(t)", now => 1 + 0.5 * Sin(now.Time)),
            () => new("1 - news/2", now => 1 - now.News / 2),
            () =>
                new($"if({time} < t <= {time + 0.25}, 6, 1)", now =>
                    now.Time > time && now.Time <= time + 0.25 ? 6 : 1
                ),
            () => new("if(mod(t, 7) < 5, 1, 0.4)", now => now.Time % 7 < 5 ? 1 : 0.4),
            () => OffGrid<Part>(new($"if(I > {level}, 0.5, 1)", now => now.I > level ? 0.5 : 1)),
            () => new($"max(0.4, 1 - M/{level})", now => Max(0.4, 1 - now.M / level)),
            () => new($"1 - 0.5/(1 + exp(-300*(I - {level})))", now => 1 - 0.5 / (1 + Exp(-300 * (now.I - level)))),
            () =>
                new($"1 + 5*exp(-((age - {time})/{width})^2)", now => 1 + 5 * Exp(-Pow((now.Time - time) / width, 2))),
            () =>
                new($"1 + 5*max(0, 1 - abs(age - {time})/{width})", now =>
                    1 + 5 * Max(0, 1 - Abs(now.Time - time) / width)
                )
        );
    }

    private Part Recovery()
    {
        var cap = Between(0.005, 0.03);
        return Pick<Part>(
            () => new("0.25", _ => 0.25),
            () => new($"0.15 + min(0.2, {cap}/I)", now => 0.15 + Min(0.2, cap / now.I))
        );
    }

    private (string, Func<Moment, bool>)? Event()
    {
        var (level, time) = (Between(0.02, 0.15), OnGrid(3, 30));
        return Pick<(string, Func<Moment, bool>)?>(
            () => null,
            () => null,
            () => ($"at {time}", now => now.Time == time),
            () => ($"at {time} every 4.5", now => now.Time >= time && (now.Time - time) % 4.5 == 0),
            () => ($"when t >= {time} and t <= {time}", now => now.Time == time),
            () => ("when mod(t, 13) <= 0", now => now.Time % 13 == 0),
            () => OffGrid<(string, Func<Moment, bool>)>(($"when M > {level}", now => now.M > level))
        );
    }

    private Part Feature()
    {
        var (level, time, width) = (Between(0.02, 0.3), Between(3, 37), Between(0.05, 0.3));
        return Pick<Part>(
            () => new($"max(0, I - {level})", now => Max(0, now.I - level)),
            () => new("abs(I - M)", now => Abs(now.I - now.M)),
            () => new($"max(0, M(t - {_delay}) - {level})", now => Max(0, now.Earlier - level)),
            () => new($"exp(-((M - {level})/0.003)^2)", now => Exp(-Pow((now.M - level) / 0.003, 2))),
            () => new($"1/(1 + ((age - {time})/{width})^2)^4", now => Pow(1 + Pow((now.Time - time) / width, 2), -4)),
            () => new($"exp(400*(cos(t/2 - {time}) - 1))", now => Exp(400 * (Cos(now.Time / 2 - time) - 1))),
            () => new($"max(0, sin(age) - 0.98)", now => Max(0, Sin(now.Time) - 0.98)),
            () =>
                new($"tanh(40*(age - {time})) - tanh(40*(age - {time} - {width}))", now =>
                    Tanh(40 * (now.Time - time)) - Tanh(40 * (now.Time - time - width))
                )
        );
    }

    internal readonly record struct Moment(double Time, double I, double M, double Earlier, double News);

    internal sealed record Part(string Text, Func<Moment, double> Value);

    internal sealed record Outcome(double Infected, double Tracked, double Unmodelled, double Infections, double Peak);
}
